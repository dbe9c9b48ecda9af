#pragma once

#include <vector>

#include "core/location/point.h"

namespace geoconf {

/// A polygon's rings: the exterior, then the holes. Edges are straight in latitude and longitude,
/// and take the short way round the Earth.
using Area = std::vector<std::vector<Point>>;

}  // namespace geoconf
