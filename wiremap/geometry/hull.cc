#include "geometry/hull.h"

#include "geometry/planar.h"

namespace geoconf {

Shape hull_of(const std::vector<Point>& points) {
  const auto path = planar::ring_of(points);
  const boost::geometry::model::multi_point<planar::Vertex> vertices(path.begin(), path.end());
  planar::Ring ring;
  boost::geometry::convex_hull(vertices, ring);
  std::vector<Point> corners;
  for (const auto& vertex : ring) {
    const Point corner = planar::point_of(vertex);
    if (corners.empty() || (corner != corners.back() && corner != corners.front())) {
      corners.push_back(corner);
    }
  }
  if (corners.size() >= 3) return Polygon(std::move(corners));
  if (corners.size() < 2) return points.front();
  const Circle around = enclosing_circle(Polygon({corners[0], corners[1], corners[1]}));
  return Circle{around.center, checked_radius(std::ceil(around.radius.value * 100) / 100)};
}

}  // namespace geoconf
