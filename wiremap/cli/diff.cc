#include <nlohmann/json.hpp>

#include "cli/command.h"
#include "cli/support/diff_report.h"
#include "cli/support/report.h"
#include "core/codec/geo_uri.h"

namespace geoconf {
namespace {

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
      print_json(diff_json(diff));
    } else {
      print_diff(diff, stdout);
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

  std::string old_path_;
  std::string new_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_diff() {
  return std::make_unique<Diff>();
}

}  // namespace geoconf
