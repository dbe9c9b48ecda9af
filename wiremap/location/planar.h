// Boost.Geometry's types, with longitude as x and latitude as y. Edges are straight in that plane,
// as GeoJSON defines them. Boost.Geometry is slow to compile: include this in few files.
#pragma once

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost 1.74 includes some of its own.
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/multi_point.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>

#include "location/shape.h"

namespace geoconf::planar {

using Vertex = boost::geometry::model::d2::point_xy<double>;
using Rectangle = boost::geometry::model::box<Vertex>;
/// Closed, with the exterior counter-clockwise.
using Face = boost::geometry::model::polygon<Vertex, false>;
using Ring = Face::ring_type;
using Faces = boost::geometry::model::multi_polygon<Face>;

/// With its longitude within 180 degrees of `meridian`.
inline Vertex vertex_near(Point point, double meridian) {
  return {shifted_near({point.longitude(), point.longitude()}, meridian).low, point.latitude()};
}

inline Point point_of(const Vertex& vertex) {
  return {Latitude{vertex.y()}, Longitude{wrap_longitude(vertex.x())}};
}

}  // namespace geoconf::planar
