#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/support/audit_report.h"
#include "cli/support/device_flags.h"
#include "cli/support/report.h"
#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

struct Requirement {
  Grade grade;
  double percent;
  std::string only;  ///< "ports" or "devices", or empty for both.

  explicit Requirement(std::string_view text) {
    const std::string_view whole = text;
    if (text.starts_with("ports:") || text.starts_with("devices:")) {
      only = text.substr(0, text.find(':'));
      text.remove_prefix(only.size() + 1);
    }
    if (text.ends_with('%')) text.remove_suffix(1);
    const auto parts = split(text, '=');
    const auto found =
        std::ranges::find_if(kGrades, [&](Grade one) { return name_of(one) == parts.front(); });
    percent = parts.size() == 2 ? to_number(parts.back()).value_or(-1) : -1;
    if (found == kGrades.end() || *found == Grade::kNone || percent < 0 || percent > 100) {
      throw UsageError(
          fmt::format("--require takes room, building or coordinates with a percentage, such as "
                      "room=95, and not {}",
                      quote(whole)));
    }
    grade = *found;
  }

  // Nothing to count is a failure too: a mistyped filter must not look like success.
  bool is_met(const Tally& tally, std::string_view plural) const {
    if (!only.empty() && only != plural) return true;
    const size_t good = tally.at_least(grade), all = tally.total();
    if (all == 0) {
      fmt::print(stderr, "there are no {} to grade\n", plural);
      return false;
    }
    if (100 * static_cast<double>(good) / static_cast<double>(all) >= percent) return true;
    fmt::print(stderr, "only {} of {} {} reach the grade {}, and {}% must\n", good, all, plural,
               name_of(grade), format_number(percent));
    return false;
  }
};

class AuditCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("WIREMAP", path_, "The wiremap's YAML file");
    devices_.declare(arguments);
    arguments.list("--require GRADE=PERCENT", requirements_,
                   "Fail if fewer ports or devices reach this grade; repeatable");
    arguments.flag("--all", all_, "Show every building, switch and finding");
    arguments.flag("--csv", csv_, "Print CSV");
    arguments.json(json_);
    arguments.examples({"wiremap.yaml",
                        "/etc/kea/wiremap.yaml --socket /run/kea/kea4-ctrl-socket --mac 00:00:5e "
                        "--require room=95"});
  }

  Status run() override {
    if (json_ && csv_) throw UsageError("give --json or --csv, not both");
    const std::vector<Requirement> requirements(requirements_.begin(), requirements_.end());
    const auto loaded = load_whole_or_fail(path_);
    Audit audit(*loaded.wiremap, loaded.diagnostics.files());
    const auto served = devices_.add_to(audit, loaded.digest);
    if (!served && std::ranges::count(requirements, "devices", &Requirement::only) > 0) {
      throw UsageError("a requirement for devices needs --socket");
    }
    const AuditReport report{audit, *loaded.wiremap, loaded.diagnostics};
    if (json_) {
      Json json = report.json();
      if (served) json["served"] = served == DeviceFlags::Served::kThisWiremap;
      print_json(json);
    } else if (csv_) {
      fmt::print("{}", report.csv());
    } else {
      report.print(all_);
    }
    std::fflush(stdout);
    const Audit::Group& whole = audit.whole();
    bool is_good = requirements.empty() || served != DeviceFlags::Served::kNothing;
    for (const auto& requirement : requirements) {
      if (!served || whole.ports.total() > 0 || !requirement.only.empty()) {
        is_good &= requirement.is_met(whole.ports, "ports");
      }
      if (served) is_good &= requirement.is_met(whole.devices, "devices");
    }
    return is_good ? Status::kYes : Status::kNo;
  }

 private:
  std::string path_;
  DeviceFlags devices_;
  std::vector<std::string> requirements_;
  bool all_ = false, csv_ = false, json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_audit() {
  return std::make_unique<AuditCommand>();
}

}  // namespace geoconf
