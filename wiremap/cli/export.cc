#include "cli/support/flags.h"
#include "cli/support/forms.h"
#include "cli/support/report.h"
#include "files/import/import.h"
#include "table/diff.h"
#include "text/text.h"

namespace geoconf {
namespace {

// Imports the text again, which finds every loss, also one that nobody foresaw.
void warn_of_losses(const CheckedWiremap& wiremap, const std::string& text) {
  Import import({});
  import.add_bytes("the export", text);
  const auto again = import.finish();
  if (!again) {
    for (const auto& diagnostic : import.diagnostics().sorted()) {
      if (diagnostic.severity != Severity::kError) continue;
      print_warning("this form cannot hold all of the wiremap: " +
                    import.diagnostics().format(diagnostic));
    }
    return;
  }
  const auto diff = compare(wiremap, *again);
  for (const auto& difference : diff.entries) {
    print_warning(fmt::format("this form cannot hold {}; an import would give another answer",
                              escape(describe(difference.entry()))));
  }
  for (const auto& name : diff.switches) {
    print_warning(fmt::format("this form cannot hold the identifiers of switch {}", quote(name)));
  }
  for (const auto& entry : wiremap.model().switches) {
    if (!again->table().switches().id_of(entry.name.text)) {
      print_warning(fmt::format("this form cannot hold switch {}", quote(entry.name.text)));
    }
  }
}

class Export : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("WIREMAP", path_, "The wiremap's YAML file");
    declare_form(arguments, form_);
    arguments.optional("--place NAME", place_, "Only this place, with what it inherits");
    output_.declare(arguments);
    arguments.examples(
        {"wiremap.yaml --as csv -o ports.csv", "wiremap.yaml --as pidf-lo --place opera"});
  }

  Status run() override {
    if (!form_) throw UsageError("say which form to write, such as --as csv");
    const auto wiremap = load_or_fail(path_);
    if (place_) {
      output_.write(
          write_location(*form_, *place_, {wiremap.places().location(find_place(wiremap))}));
      return Status::kYes;
    }
    const auto text = write_wiremap(*form_, wiremap);
    output_.write(text);
    if (form_ == Form::kCsv || form_ == Form::kGeojson) warn_of_losses(wiremap, text);
    return Status::kYes;
  }

 private:
  PlaceId find_place(const CheckedWiremap& wiremap) const {
    Diagnostics diagnostics;
    if (const auto id = wiremap.places().resolve({*place_}, diagnostics)) return *id;
    throw InputError("{}", diagnostics.sorted().front().message);
  }

  std::string path_;
  std::optional<Form> form_;
  std::optional<std::string> place_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> make_export() {
  return std::make_unique<Export>();
}

}  // namespace geoconf
