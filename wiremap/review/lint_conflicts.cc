#include "review/lint_conflicts.h"

#include "core/text/text.h"

namespace geoconf {

void ConflictReport::add(const std::vector<Conflict>& conflicts) {
  for (const auto& [place, fact, cause, key] : conflicts) {
    Keys& keys = by_cause_[{place, cause}];
    if (key) (std::holds_alternative<CivicType>(fact) ? keys.civic : keys.others).insert(*key);
  }
}

std::vector<std::pair<const Place*, std::string>> ConflictReport::problems() const {
  std::vector<std::pair<const Place*, std::string>> problems;
  for (const auto& [origin, keys] : by_cause_) {
    std::string& problem = problems.emplace_back(origin).second;
    std::vector<std::string> lost;
    for (const auto& key : keys.others) lost.push_back(fmt::format("`{}`", key));
    for (const auto& key : keys.civic) lost.push_back(fmt::format("`{}`", key));
    if (lost.empty()) continue;
    problem += fmt::format(", so it does not inherit {}; write its own", join(lost, ", "));
    if (!keys.civic.empty()) {
      problem += fmt::format(", or `{}: \"\"` if it has none", *keys.civic.begin());
    }
  }
  return problems;
}

}  // namespace geoconf
