#include "table/model.h"

#include <algorithm>

namespace geoconf {

void Place::take_position(const Location& location) {
  if (!altitude) altitude = location.altitude;
  shape = location.shape;
  if (!location.shape) return;
  if (const auto* circle = std::get_if<Circle>(&*location.shape)) {
    shape = circle->center;
    radius = std::max(circle->radius, radius.value_or(circle->radius));
  } else if (const auto* box = std::get_if<Box>(&*location.shape)) {
    shape = outline_of(*box);
  }
}

}  // namespace geoconf
