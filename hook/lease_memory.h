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

  /// An INFORM or a Confirm touches no lease in Kea, yet may show that its sender has moved.
  void notice_move(const isc::dhcp::Pkt4& query) const;
  void notice_move(const isc::dhcp::Pkt6& query) const;

  /// Erases an entry from a lease that Kea has already written.
  static void erase(const isc::dhcp::Lease4Ptr& lease);
  /// With `offer-lifetime`, Kea stores an offer, which makes an expired lease current again.
  static void offer_again(isc::dhcp::Lease& lease);

 private:
  /// Brings the entry up to date. False if it already was.
  bool amend(const Arrival& arrival, isc::dhcp::Lease& lease) const;
  /// The same, and writes a lease that Kea leaves unwritten.
  template <typename LeasePtr>
  bool rewrite(const Arrival& arrival, const LeasePtr& lease) const;
  std::optional<LeaseEntry> entry_for(const Evidence& evidence) const;

  bool enabled_;
  Trust trust_;
};

}  // namespace geoconf
