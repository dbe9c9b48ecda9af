// Polygon::contains() for many points. The outline is cut into strips from north to south, and a
// point is tested only against the edges that enter its strip.
#pragma once

#include <cstdint>

#include "core/location/shape.h"

namespace geoconf {

class OutlineIndex {
 public:
  explicit OutlineIndex(Polygon polygon);

  bool contains(Point point) const;

 private:
  size_t strip_of(double longitude) const;

  Polygon polygon_;
  /// Each edge by its first vertex. There are no strips if the outline spans all longitudes.
  std::vector<std::vector<uint32_t>> strips_;
};

}  // namespace geoconf
