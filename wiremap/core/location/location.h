#pragma once

#include <optional>

#include "core/location/altitude.h"
#include "core/location/civic.h"
#include "core/location/shape.h"

namespace geoconf {

/// All that is known of where something is. Each part may be missing.
struct Location {
  std::optional<Shape> shape{};
  std::optional<Altitude> altitude{};
  Datum datum = Datum::kWgs84;
  CivicAddress civic{};
  std::string elin{};

  bool empty() const { return !shape && civic.empty(); }
  friend bool operator==(const Location&, const Location&) = default;
};

}  // namespace geoconf
