#include <nlohmann/json.hpp>

#include "cli/support/flags.h"
#include "cli/support/option_report.h"
#include "cli/support/report.h"
#include "core/text/text.h"
#include "edit/move.h"
#include "review/missed_port.h"

namespace geoconf {
namespace {

class Lookup : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("WIREMAP", path_, "The wiremap's YAML file");
    flags_.declare(arguments);
    arguments.optional("--jack LABEL", jack_, "Look up a jack instead");
    arguments.optional("--switch NAME", switch_, "With --jack: only on this switch");
    declare_format(arguments, format_);
    arguments.json(json_);
    arguments.examples({"wiremap.yaml --circuit-id Gi1/0/1 --remote-id sw1",
                        "wiremap.yaml --circuit-id 0x000400640001 --remote-id 00:1b:54:aa:bb:01"});
  }

  Status run() override {
    const Origin origin = flags_.origin();
    const bool has_origin = origin != Origin{origin.protocol} || flags_.client();
    if ((jack_ && has_origin) || (switch_ && !jack_)) {
      throw UsageError("--jack goes alone, or with --switch");
    }
    if (!has_origin && !jack_) {
      throw UsageError(
          "say what to look up, with --jack, --circuit-id, --remote-id, --subscriber-id, --relay "
          "or --address");
    }
    const auto wiremap = load_or_fail(path_);
    const auto answer = jack_
                            ? wiremap.table()[only_entry_of_jack(wiremap.table(), *jack_, switch_)]
                            : wiremap.table().lookup(origin, flags_.client());
    Json json = answer_json(answer, all_options(format_));
    const auto elin = answer ? wiremap.places().location(answer->place_id).elin : "";
    if (!elin.empty()) json["elin"] = elin;
    if (json_) {
      print_json(json);
    } else if (answer) {
      print_answer(json, format_);
      print_row("elin", elin);
    }
    if (!answer) fmt::print(stderr, "no location: no rule matches\n");
    if (!answer || !answer->is_exact()) explain_miss(origin, wiremap.table());
    return answer ? Status::kYes : Status::kNo;
  }

 private:
  static void explain_miss(const Origin& origin, const Table& table) {
    if (origin.has_identifiers()) fmt::print(stderr, "no port: {}\n", why_no_port(origin, table));
  }

  std::string path_;
  std::optional<std::string> jack_, switch_;
  OriginFlags flags_;
  Format format_ = Format::kDefault;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lookup() {
  return std::make_unique<Lookup>();
}

}  // namespace geoconf
