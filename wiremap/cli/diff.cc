#include "review/diff.h"

#include <nlohmann/json.hpp>

#include "cli/command.h"
#include "cli/support/report.h"
#include "core/codec/geo_uri.h"
#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

std::string kind_of(const Difference& difference) {
  return !difference.before ? "gained" : !difference.after ? "lost" : "changed";
}

Json difference_json(const Difference& difference) {
  const Answer& entry = difference.entry();
  const auto place = [](const std::optional<Answer>& answer) {
    return answer ? Json(answer->place) : Json();
  };
  Json json{{"change", kind_of(difference)}, {"rule", name_of(entry.rule)}};
  if (entry.switch_id) json["switch"] = entry.switch_name;
  if (entry.rule != Rule::kSwitch) json[std::string(name_of(entry.rule))] = entry.label();
  if (!entry.jack.empty()) json["jack"] = entry.jack;
  json.update(
      {{"old", place(difference.before)},
       {"new", place(difference.after)},
       {"fallback", place(difference.fallback)},
       {"meters",
        difference.distance ? Json(std::round(difference.distance->value * 100) / 100) : Json()},
       {"aspects", difference.aspects}});
  return json;
}

std::vector<std::string> difference_row(const Difference& difference) {
  const auto place = [&](const std::optional<Answer>& answer) {
    if (answer) return std::string(answer->place);
    return difference.fallback ? fmt::format("the switch's {}", difference.fallback->place)
                               : "no entry";
  };
  return {kind_of(difference), describe(difference.entry()),
          place(difference.before) + " -> " + place(difference.after),
          difference.distance ? format_number(difference.distance->value, 1) + " m" : "",
          join(difference.aspects, ", ")};
}

class Diff : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("OLD", old_path_,
                       "The wiremap that is live; or a geo URI, to compare with another");
    arguments.required("NEW", new_path_, "The one that would replace it");
    arguments.json(json_);
    arguments.examples({"/etc/kea/wiremap.yaml wiremap.yaml", "geo:QXHZ2DWG geo:qxhz2dwg"});
  }

  Status run() override {
    if (is_geo_uri(old_path_)) return compare_uris();
    const auto before = load_or_fail(old_path_);
    const auto after = load_or_fail(new_path_);
    const auto diff = compare(before, after);
    if (json_) {
      Json changes = Json::array();
      for (const auto& difference : diff.entries) changes.push_back(difference_json(difference));
      print_json({{"changes", std::move(changes)}, {"switches", diff.switches}});
    } else {
      print(diff);
    }
    return diff.empty() ? Status::kYes : Status::kNo;
  }

 private:
  Status compare_uris() const {
    const bool same = same_geo_uri(old_path_, new_path_);
    if (json_) {
      print_json({{"same", same}});
    } else {
      fmt::print("{}\n", same ? "same" : "different");
    }
    return same ? Status::kYes : Status::kNo;
  }

  static void print(const WiremapDiff& diff) {
    std::vector<std::vector<std::string>> rows;
    std::map<std::string, size_t> counts;
    Meters farthest{0};
    for (const auto& difference : diff.entries) {
      rows.push_back(difference_row(difference));
      ++counts[kind_of(difference)];
      farthest = std::max(farthest, difference.distance.value_or(farthest));
    }
    print_table(rows);
    for (const auto& name : diff.switches) {
      fmt::print(
          "switch {} has another remote-id, relay or circuit-format, which affects all its ports\n",
          escape(name));
    }
    fmt::print(stderr, "{} gained, {} lost, {} changed{}; the farthest move is {} m\n",
               counts["gained"], counts["lost"], counts["changed"],
               diff.switches.empty()
                   ? ""
                   : ", and every port of " + count_of(diff.switches.size(), "switch"),
               format_number(farthest.value, 1));
  }

  std::string old_path_;
  std::string new_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_diff() {
  return std::make_unique<Diff>();
}

}  // namespace geoconf
