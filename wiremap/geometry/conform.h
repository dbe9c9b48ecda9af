// The rules of RFC 5964 for the holes in a service boundary.
#pragma once

#include <string>

#include "geometry/area.h"

namespace geoconf {

struct RingFault {
  size_t ring;  ///< 0 is the exterior.
  std::string message;
  bool is_fatal = false;  ///< What was meant cannot be told.
};

struct ConformedArea {
  std::vector<RingFault> faults;
  /// The same region with holes merged, inlets opened, parts split and rings turned.
  std::vector<Area> areas;
};

/// `written` has the rings as in the file, with their closing points.
ConformedArea conform(const Area& written);

}  // namespace geoconf
