#include "core/model/model.h"

#include <algorithm>

#include "core/codec/geo_uri.h"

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

void Place::take_uri(std::string text) {
  const Location location = parse_geo_uri(text);
  uri = {std::move(text), location.altitude && !altitude};
  take_position(location);
}

}  // namespace geoconf
