// What did not join.
#pragma once

#include <set>

#include "core/table/compile.h"
#include "import/drafts.h"

namespace geoconf {

/// Warns of the rooms of lists that got no coordinates of their own although there are plans, and
/// returns the names of their places.
std::set<std::string> report_lost_rooms(const Drafts& drafts, Diagnostics& diagnostics);

struct JackCounts {
  size_t room = 0;
  size_t building = 0;
  size_t nothing = 0;
};

/// What the ports and circuits got. One in a `lost` room counts as having its building.
JackCounts count_jacks(const CheckedWiremap& wiremap, const std::set<std::string>& lost);

}  // namespace geoconf
