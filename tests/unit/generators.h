// Random locations for RapidCheck properties. Call these inside a property.
#pragma once

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>

#include "tests/unit/support.h"

namespace geoconf {

inline int any_index(int count) {
  return *rc::gen::resize(100, rc::gen::inRange(0, count));
}

inline double any_between(double low, double high) {
  constexpr int kSteps = 1'000'000'007;
  return low + (high - low) * any_index(kSteps) / kSteps;
}

/// Spread evenly over the orders of magnitude.
inline double any_size(double least, double most) {
  return std::exp(any_between(std::log(least), std::log(most)));
}

/// Often where implementations fail: between -1 and 0, or close to `limit`.
inline double any_coordinate(double limit) {
  switch (any_index(5)) {
    case 0:
      return any_between(-1, 0);
    case 1:
      return (any_index(2) == 0 ? 1 : -1) * (limit - any_size(1e-7, 1));
    case 2:
      return any_between(-1e-4, 1e-4);
    default:
      return any_between(-limit, limit);
  }
}

inline Point any_point(double highest_latitude = 90) {
  const double latitude = any_coordinate(highest_latitude);
  return at(latitude, any_coordinate(180));
}

/// Star-shaped, so it does not cross itself.
inline Polygon any_polygon(double highest_latitude = 90, double largest_degrees = 10) {
  const Point center = any_point(highest_latitude);
  const double size = any_size(1e-6, largest_degrees);
  const int count = 4 + any_index(6);
  std::vector<Point> vertices;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * M_PI * i / count;
    const double reach = size * any_between(0.3, 1);
    vertices.push_back(at(std::clamp(center.latitude() + reach * std::sin(angle), -90.0, 90.0),
                          wrap_longitude(center.longitude() + reach * std::cos(angle))));
  }
  return Polygon(vertices);
}

inline Altitude any_altitude_range() {
  const double low = any_between(-500, 500);
  return Altitude::meters(Range{low, low + any_size(0.001, 5000)});
}

/// The vertices of a polygon, the corners of a box, or points around a circle.
inline std::vector<Point> points_around(const Shape& shape) {
  if (const auto* polygon = std::get_if<Polygon>(&shape)) return polygon->vertices();
  const auto* circle = std::get_if<Circle>(&shape);
  if (circle == nullptr) return bounds_of(shape).corners();
  std::vector<Point> points;
  for (int azimuth = 0; azimuth < 360; azimuth += 5) {
    points.push_back(circle->center.moved(azimuth, circle->radius));
  }
  return points;
}

}  // namespace geoconf
