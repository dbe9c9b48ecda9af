// Takes holes out of a polygon, however they overlap it and each other.
#pragma once

#include <optional>
#include <set>

#include "geometry/planar.h"

namespace geoconf {

/// `rings` is the exterior and then the holes, all counter-clockwise. Those at the positions in
/// `islands` are land again. Nothing if no sound polygons with the right region could be made.
std::optional<planar::Faces> carve(const std::vector<planar::Ring>& rings,
                                   const std::set<size_t>& islands);

}  // namespace geoconf
