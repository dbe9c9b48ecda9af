// Boost.Geometry's types, with longitude as x and latitude as y. Edges are straight in that plane,
// as GeoJSON defines them. Boost.Geometry is slow to compile: include this in few files.
#pragma once

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost 1.74 includes some of its own.
#include <boost/geometry.hpp>

#include "core/location/shape.h"

namespace geoconf {
namespace bg = boost::geometry;
}  // namespace geoconf

namespace geoconf::planar {

using Vertex = boost::geometry::model::d2::point_xy<double>;
using Rectangle = boost::geometry::model::box<Vertex>;
/// Closed, with the exterior counter-clockwise.
using Face = boost::geometry::model::polygon<Vertex, false>;
using Ring = Face::ring_type;
using Faces = boost::geometry::model::multi_polygon<Face>;

/// Closed, with longitudes that run on past 180 where it crosses that line.
inline Ring ring_of(const std::vector<Point>& points) {
  Ring ring;
  const auto longitudes = continuous_longitudes(points);
  for (size_t i = 0; i < points.size(); ++i) ring.emplace_back(longitudes[i], points[i].latitude());
  if (!ring.empty()) ring.push_back(Vertex(ring.front()));
  return ring;
}

inline Point point_of(const Vertex& vertex) {
  return {Latitude{std::clamp(vertex.y(), -90.0, 90.0)}, Longitude{wrap_longitude(vertex.x())}};
}

}  // namespace geoconf::planar
