#include "geometry/area_index.h"

#include "geometry/planar.h"
// After planar.h, which sets Boost's options.
#include <boost/geometry/index/rtree.hpp>

namespace geoconf {
namespace bgi = boost::geometry::index;

struct BoundaryEdge {
  planar::Vertex from;
  planar::Vertex to;
  size_t area;
};

namespace {

// The part of an edge that lies within a rectangle, as fractions of its length; empty if low >
// high.
Range clipped(const BoundaryEdge& edge, const planar::Rectangle& box) {
  Range part{0, 1};
  const auto clip = [&](double from, double to, double low, double high) {
    if (from == to) return;  // The index has found that it lies between them.
    const auto [enter, leave] =
        std::minmax({(low - from) / (to - from), (high - from) / (to - from)});
    part = {std::max(part.low, enter), std::min(part.high, leave)};
  };
  clip(edge.from.x(), edge.to.x(), box.min_corner().x(), box.max_corner().x());
  clip(edge.from.y(), edge.to.y(), box.min_corner().y(), box.max_corner().y());
  return part;
}

}  // namespace

// One R-tree of all edges. A query costs what is near it, however long a boundary is.
struct AreaIndex::Edges {
  using Entry = std::pair<planar::Rectangle, size_t>;

  std::vector<BoundaryEdge> edges;
  std::vector<size_t> boundary_of_area;
  bgi::rtree<Entry, bgi::linear<16>> tree;

  // Longitudes run on past 180, so a rectangle is looked for a turn to each side too.
  template <typename Visit>
  void each_near(const Bounds& bounds, Visit visit) const {
    for (const double turn : {-360, 0, 360}) {
      const planar::Rectangle box{{bounds.longitude.low + turn, bounds.latitude.low},
                                  {bounds.longitude.high + turn, bounds.latitude.high}};
      std::vector<Entry> found;
      tree.query(bgi::intersects(box), std::back_inserter(found));
      for (const auto& entry : found) visit(edges[entry.second], box);
    }
  }
};

AreaIndex::AreaIndex(const std::vector<const ServiceBoundary*>& boundaries)
    : edges_(std::make_unique<Edges>()) {
  std::vector<Edges::Entry> entries;
  for (size_t boundary = 0; boundary < boundaries.size(); ++boundary) {
    for (const auto& area : boundaries[boundary]->areas) {
      for (const auto& points : area) {
        const auto ring = planar::ring_of(points);
        for (size_t i = 1; i < ring.size(); ++i) {
          const auto [west, east] = std::minmax(ring[i - 1].x(), ring[i].x());
          const auto [south, north] = std::minmax(ring[i - 1].y(), ring[i].y());
          entries.push_back({{{west, south}, {east, north}}, edges_->edges.size()});
          edges_->edges.push_back({ring[i - 1], ring[i], edges_->boundary_of_area.size()});
        }
      }
      edges_->boundary_of_area.push_back(boundary);
    }
  }
  edges_->tree = {entries.begin(), entries.end()};
}

AreaIndex::~AreaIndex() = default;

// A point lies within an area if an odd number of its edges pass north of it. One on an edge counts
// for one side only, so neighbours never both hold it.
AreaIndex::Regions AreaIndex::at(Point point) const {
  std::set<size_t> odd;
  edges_->each_near(
      {{point.latitude(), 90}, {point.longitude(), point.longitude()}},
      [&](const BoundaryEdge& edge, const planar::Rectangle& ray) {
        const double x = ray.min_corner().x();
        const auto [west, east] = edge.from.x() < edge.to.x() ? std::pair(edge.from, edge.to)
                                                              : std::pair(edge.to, edge.from);
        if (x < west.x() || x >= east.x()) return;
        const double y = std::lerp(west.y(), east.y(), (x - west.x()) / (east.x() - west.x()));
        if (y > point.latitude() && odd.erase(edge.area) == 0) odd.insert(edge.area);
      });
  Boundaries found;
  for (const size_t area : odd) found.insert(edges_->boundary_of_area[area]);
  return found;
}

// Every piece borders on some edge, so a look to both sides of each edge finds them.
std::set<AreaIndex::Regions> AreaIndex::pieces_of(const Bounds& region) const {
  constexpr double kStep = 1e-8;  // A millimeter.
  std::set<Boundaries> pieces;
  edges_->each_near(region, [&](const BoundaryEdge& edge, const planar::Rectangle& box) {
    const Range part = clipped(edge, box);
    const double dx = edge.to.x() - edge.from.x();
    const double dy = edge.to.y() - edge.from.y();
    const double length = std::hypot(dx, dy);
    if (part.size() <= 0 || length == 0) return;
    for (const double along : {0.05, 0.5, 0.95}) {
      const double t = std::lerp(part.low, part.high, along);
      for (const double side : {-kStep / length, kStep / length}) {
        const planar::Vertex beside{edge.from.x() + t * dx - side * dy,
                                    edge.from.y() + t * dy + side * dx};
        if (boost::geometry::within(beside, box)) pieces.insert(at(planar::point_of(beside)));
      }
    }
  });
  return pieces;
}

}  // namespace geoconf
