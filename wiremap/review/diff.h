// What a change of wiremap means for the clients.
#pragma once

#include "core/table/compile.h"

namespace geoconf {

/// An entry whose clients would be told something else. Its views point into the wiremaps.
struct Difference {
  /// The entry in each wiremap. One of them may be missing.
  std::optional<Answer> before;
  std::optional<Answer> after;
  /// For a port that only one wiremap lists: the switch's own place in the other, if it has one.
  std::optional<Answer> fallback{};
  /// How far the middle moves, if there are coordinates on both sides.
  std::optional<Meters> distance{};
  /// Of "position", "extent", "altitude", "datum", "civic" and "elin".
  std::vector<std::string> aspects{};

  const Answer& entry() const { return after ? *after : *before; }
};

struct WiremapDiff {
  std::vector<Difference> entries;
  /// Switches that both have, but know by other identifiers or formats.
  std::vector<std::string> switches;

  bool empty() const { return entries.empty() && switches.empty(); }
};

/// A place that is only renamed, and a jack that is only relabelled, make no difference.
WiremapDiff compare(const CheckedWiremap& before, const CheckedWiremap& after);

}  // namespace geoconf
