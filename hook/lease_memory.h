// Keeps the relay's identifiers in the lease, for the renewals that pass no relay.
// Safe to call from many threads.
#pragma once

#include <dhcpsrv/lease.h>

#include "hook/trust.h"

namespace geoconf {

/// What the lease callouts of one packet hand to its later callouts.
struct Recollection {
  /// For a packet that needs memory: what its leases say. Empty if they disagree.
  std::optional<Evidence> evidence{};
  bool changed = false;  ///< Whether a lease now names another jack.
};

class LeaseMemory {
 public:
  explicit LeaseMemory(const Parameters& parameters)
      : enabled_(parameters.remember_in_lease), trust_(parameters) {}

  /// The lease is new to this client, so nothing in it is recalled.
  void assign(const Arrival& arrival, isc::dhcp::Lease& lease) const;
  /// The lease was this client's already.
  void extend(const Arrival& arrival, isc::dhcp::Lease& lease, Recollection& recollection) const;

  /// DHCPv6 has no callout for a Request on an existing lease, and decides on its cache after the
  /// others. This stores what Kea left unwritten, and adds it to `written` for the HA hook.
  void catch_up(const isc::dhcp::Pkt6& query, isc::dhcp::Lease6Collection& written,
                bool changed) const;

 private:
  std::optional<LeaseEntry> entry_for(const Evidence& evidence) const;

  bool enabled_;
  Trust trust_;
};

}  // namespace geoconf
