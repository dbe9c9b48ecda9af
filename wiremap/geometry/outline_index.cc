#include "geometry/outline_index.h"

#include <cmath>

namespace geoconf {

OutlineIndex::OutlineIndex(Polygon polygon) : polygon_(std::move(polygon)) {
  const auto& vertices = polygon_.vertices();
  const double width = polygon_.bounds().longitude.size();
  if (width == 0 || width >= 360) return;
  const auto longitudes = continuous_longitudes(vertices);
  const auto span_of = [&](size_t edge) {
    return Range::around(longitudes[edge], 0).with(longitudes[(edge + 1) % vertices.size()]);
  };
  // Long edges enter many strips, so there are only as many as keep the index linear in size.
  double spans = 0;
  for (size_t edge = 0; edge < vertices.size(); ++edge) spans += span_of(edge).size();
  strips_.resize(static_cast<size_t>(2 * static_cast<double>(vertices.size()) * width / spans) + 1);
  for (uint32_t edge = 0; edge < vertices.size(); ++edge) {
    constexpr double kRounding = 1e-12;
    const Range span = span_of(edge);
    const size_t last = strip_of(span.high + kRounding);
    for (size_t strip = strip_of(span.low - kRounding); strip <= last; ++strip) {
      strips_[strip].push_back(edge);
    }
  }
}

size_t OutlineIndex::strip_of(double longitude) const {
  const Range all = polygon_.bounds().longitude;
  const double part =
      (shifted_near({longitude, longitude}, all.middle()).low - all.low) / all.size();
  const auto count = static_cast<double>(strips_.size());
  return static_cast<size_t>(std::clamp(part * count, 0.0, count - 1));
}

bool OutlineIndex::contains(Point point) const {
  if (strips_.empty()) return polygon_.contains(point);
  if (!polygon_.bounds().contains(bounds_of(point))) return false;
  const auto& vertices = polygon_.vertices();
  bool inside = false;
  for (const uint32_t edge : strips_[strip_of(point.longitude())]) {
    if (passes_north_of(point, vertices[edge], vertices[(edge + 1) % vertices.size()])) {
      inside = !inside;
    }
  }
  return inside;
}

}  // namespace geoconf
