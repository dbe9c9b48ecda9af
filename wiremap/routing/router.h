// Where the emergency calls from each place would go.
#pragma once

#include "core/table/compile.h"
#include "routing/service_boundary.h"

namespace geoconf {

/// From the best to the worst.
enum class Coverage : uint8_t { kOk, kCrosses, kOverlap, kUncovered };

std::string_view name_of(Coverage coverage);

/// One place and one service. It points into the list of boundaries.
struct Route {
  PlaceId place;
  std::string_view service;
  Coverage coverage;
  /// The boundaries that hold the point sent to clients, one for each answering point.
  std::vector<const ServiceBoundary*> at_point{};
  /// Those that hold other parts of the region sent. A null stands for a part that none holds.
  std::vector<const ServiceBoundary*> elsewhere{};
};

/// For each place that has coordinates or that an entry leads to, in the order of the wiremap.
/// `format` is that of option 123.
std::vector<Route> route(const CheckedWiremap& wiremap,
                         const std::vector<ServiceBoundary>& boundaries, Format format);

/// "Inner Area Police <sip:pd@example.com>", or the name alone.
std::string describe(const ServiceBoundary& boundary);
/// What is wrong; empty for Coverage::kOk.
std::string problem_of(const Route& route);

}  // namespace geoconf
