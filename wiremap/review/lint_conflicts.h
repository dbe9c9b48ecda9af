// Tells each conflict of inheritance once, at the place that causes it, however many it reaches.
#pragma once

#include <map>
#include <set>

#include "core/model/inheritance.h"

namespace geoconf {

class ConflictReport {
 public:
  /// The places of all calls must lie in one array.
  void add(const std::vector<Conflict>& conflicts);
  /// Each with a sentence that goes on from its name and says what to write.
  std::vector<std::pair<const Place*, std::string>> problems() const;

 private:
  struct Keys {
    std::set<std::string> civic;
    std::set<std::string> others;
  };

  std::map<std::pair<const Place*, std::string>, Keys> by_cause_;
};

}  // namespace geoconf
