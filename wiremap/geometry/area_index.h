// Which service boundaries hold a point, and which reach into a rectangle.
#pragma once

#include <memory>
#include <set>

#include "core/location/shape.h"
#include "routing/service_boundary.h"

namespace geoconf {

class AreaIndex {
 public:
  /// Positions in the list that the index was made from.
  using Boundaries = std::set<size_t>;

  explicit AreaIndex(const std::vector<const ServiceBoundary*>& boundaries);
  ~AreaIndex();

  Boundaries at(Point point) const;
  /// What holds each of the pieces into which boundaries cut `region`; nothing if it is not cut.
  std::set<Boundaries> pieces_of(const Bounds& region) const;

 private:
  struct Edges;
  std::unique_ptr<Edges> edges_;
};

}  // namespace geoconf
