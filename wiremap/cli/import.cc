#include "import/import.h"

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "cli/support/flags.h"
#include "cli/support/report.h"
#include "core/load/load.h"
#include "core/text/text.h"
#include "export/yaml_writer.h"
#include "review/diff.h"
#include "review/gazetteer.h"

namespace geoconf {
namespace {

// One line that is written over, on a terminal only.
void show_progress(std::string_view text) {
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r\x1b[K{}", text);
}

class ImportCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("FILE", files_,
                   "CSV or TSV lists, GeoJSON plans and YAML wiremaps, to be joined");
    output_.declare(arguments);
    arguments.list("--column HEADING=FIELD", columns_, "What a column holds, or `ignore`");
    arguments.list("--set FIELD=VALUE", defaults_, "A value for where the files have none");
    arguments.optional("--country CODE", country_, "Short for --set country=CODE");
    arguments.flag("--shorten-ports,--shorten", options_.rows.shorten_ports,
                   "Write GigabitEthernet1/0/1 as Gi1/0/1");
    arguments.parsed(
        "--encoding NAME", [this](const auto& name) { options_.encoding = name; },
        "Of files that are not Unicode; default WINDOWS-1252");
    arguments.flag("--json", json_, "With -o: print the messages and counts as JSON");
    arguments.examples({"ports.csv floor-2.geojson --country AU -o wiremap.yaml",
                        "cabling.csv --column 'Patch panel=jack' --set radius=10 --shorten-ports"});
  }

  Status run() override {
    read_flags();
    options_.progress = [](size_t rows) { show_progress(fmt::format("read {} rows", rows)); };
    Import import(options_);
    for (const auto& file : files_) import.add_file(file);
    show_progress(fmt::format("checking {}", count_of(import.rows(), "row")));
    const auto wiremap = import.finish();
    Diagnostics& diagnostics = import.diagnostics();
    std::string yaml;
    if (wiremap) {
      for (const auto& [place, message] : find_likely_mistakes(*wiremap, read_system_gazetteer())) {
        diagnostics.add(Severity::kWarning, wiremap->places()[place].name.source, message);
      }
      yaml = checked_yaml(*wiremap, diagnostics);
    }
    show_progress("");
    if (!json_) print_diagnostics(diagnostics);
    if (!diagnostics.failed()) output_.write(yaml);
    if (json_) {
      Json json{{"ok", !diagnostics.failed()}, {"rows", import.rows()}};
      json.update(diagnostics_json(diagnostics));
      if (wiremap) json["counts"] = counts_json(wiremap->table().counts());
      print_json(json);
    } else {
      fmt::print(stderr, "{}: {}\n", count_of(import.rows(), "row"),
                 diagnostics.failed() ? count_of(diagnostics.count(Severity::kError), "error") +
                                            "; nothing was written"
                                      : describe(wiremap->table().counts()));
    }
    return diagnostics.failed() ? Status::kNo : Status::kYes;
  }

 private:
  void read_flags() {
    if (files_.empty()) throw UsageError("name the files to import");
    if (json_ && !output_.is_file()) throw UsageError("--json needs -o, for the wiremap");
    if (country_) defaults_.push_back("country=" + *country_);
    try {
      for (const std::string_view text : columns_) {
        const size_t equals = text.rfind('=');
        if (equals == std::string_view::npos) throw InputError("write --column HEADING=FIELD");
        options_.headings.assign(text.substr(0, equals), text.substr(equals + 1));
      }
      for (const std::string_view text : defaults_) {
        const size_t equals = text.find('=');
        if (equals == std::string_view::npos) throw InputError("write --set FIELD=VALUE");
        const Column column = Headings::parse_field(text.substr(0, equals));
        for (const Field own :
             {Field::kPort, Field::kCircuit, Field::kSubnet, Field::kJack, Field::kPlace}) {
          if (column.field == own) {
            throw InputError("each row needs its own {}, so --set cannot give it",
                             heading_of(column));
          }
        }
        options_.rows.defaults.set(column, text.substr(equals + 1));
      }
      options_.rows.defaults.place();
    } catch (const InputError& error) {
      throw UsageError(error.what());
    }
  }

  // What is written must load, and must give the very answers that were checked.
  static std::string checked_yaml(const CheckedWiremap& wiremap, Diagnostics& diagnostics) {
    const auto& counts = wiremap.table().counts();
    if (counts.places + counts.switches == 0) diagnostics.error({}, "there is nothing to import");
    auto yaml = write_yaml(wiremap.model());
    const auto again = parse_wiremap("the output", yaml);
    if (!again.wiremap) {
      diagnostics.error({}, "the result would not load: {}",
                        again.diagnostics.format(again.diagnostics.sorted().front()));
    } else if (!compare(wiremap, *again.wiremap).empty()) {
      diagnostics.error({}, "the result would not give the same answers once written as YAML");
    }
    return yaml;
  }

  std::vector<std::string> files_, columns_, defaults_;
  std::optional<std::string> country_;
  Import::Options options_;
  OutputFlags output_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_import() {
  return std::make_unique<ImportCommand>();
}

}  // namespace geoconf
