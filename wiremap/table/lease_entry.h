// What the hook keeps in a lease's user context, so that a unicast renewal can be located:
//
//   "geoconf": {"version": 1, "circuit-id": "0x4769312f302f31", "remote-id": "0x737731",
//               "relay": "192.0.2.1", "seen": 1797850000}
//
// It holds identifiers and never a location, so it follows changes of the wiremap. This form is
// stored in users' databases: every later release must read it.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "table/identifier.h"

namespace geoconf {

inline const std::string kLeaseEntryKey = "geoconf";

/// What is known of where a client is plugged in.
struct Evidence {
  Origin origin;
  /// If not, the client is told nothing, and the origin has no identifiers.
  bool trusted = true;

  friend bool operator==(const Evidence&, const Evidence&) = default;
};

struct LeaseEntry {
  Evidence evidence;
  int64_t seen = 0;  ///< When a packet last carried the identifiers, in seconds since 1970.
};

/// A member of the JSON map, in a form that Kea's JSON and the tool's both convert to.
struct LeaseField {
  std::string key;
  std::variant<std::string, int64_t, bool> value;
};

std::vector<LeaseField> write_lease_entry(const LeaseEntry& entry);
/// Nothing if the entry is damaged, or of a later version.
std::optional<LeaseEntry> read_lease_entry(const std::vector<LeaseField>& fields,
                                           Protocol protocol);

}  // namespace geoconf
