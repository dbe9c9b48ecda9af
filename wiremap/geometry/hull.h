#pragma once

#include "core/location/shape.h"

namespace geoconf {

/// A shape that holds one or more points: their convex hull, or a circle if they lie on a line.
Shape hull_of(const std::vector<Point>& points);

}  // namespace geoconf
