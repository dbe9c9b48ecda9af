#include "hook/lease_memory.h"

#include <dhcp/dhcp6.h>
#include <dhcp/option6_ia.h>

#include <algorithm>

#include "hook/kea_versions.h"
#include "hook/lease_entry_json.h"

namespace geoconf {
namespace {

using namespace isc::dhcp;

std::optional<Evidence> recall(const Lease& lease, Protocol protocol) {
  auto entry = entry_of(lease, protocol);
  return entry ? std::optional(std::move(entry->evidence)) : std::nullopt;
}

bool differs(const Lease& lease, const std::optional<Evidence>& stored,
             const std::optional<LeaseEntry>& entry) {
  return entry ? stored != entry->evidence : has_entry(lease);
}

// The times of the stored lease; the others have already been extended.
bool had_expired(const Lease& lease) {
  return lease.current_valid_lft_ != Lease::INFINITY_LFT &&
         lease.current_cltt_ + lease.current_valid_lft_ < std::time(nullptr);
}

void update(const Lease4Ptr& lease) {
  LeaseMgrFactory::instance().updateLease4(lease);
}

void update(const Lease6Ptr& lease) {
  LeaseMgrFactory::instance().updateLease6(lease);
}

// The current leases of the query's associations that Kea has not written.
Lease6Collection unwritten_leases(const Pkt6& query, const Lease6Collection& written) {
  Lease6Collection unwritten;
  for (const auto& [code, option] : query.options_) {
    const auto* ia = dynamic_cast<const Option6IA*>(option.get());
    if (ia == nullptr || (code != D6O_IA_NA && code != D6O_IA_PD)) continue;
    const auto type = code == D6O_IA_NA ? Lease::TYPE_NA : Lease::TYPE_PD;
    const auto is_own = [&](const Lease6Ptr& lease) {
      return lease->type_ == type && lease->iaid_ == ia->getIAID();
    };
    if (std::any_of(written.begin(), written.end(), is_own)) continue;
    const auto duid = query.getClientId();
    if (!duid) break;
    for (const auto& lease : LeaseMgrFactory::instance().getLeases6(type, *duid, ia->getIAID())) {
      if (!lease->expired()) unwritten.push_back(lease);
    }
  }
  return unwritten;
}

}  // namespace

// Turned off, it still erases: an old entry could be wrong by the time it is turned on again.
std::optional<LeaseEntry> LeaseMemory::entry_for(const Evidence& evidence) const {
  if (!enabled_ || (!evidence.origin.relay && !evidence.origin.has_identifiers())) {
    return std::nullopt;
  }
  return LeaseEntry{evidence, std::time(nullptr)};
}

void LeaseMemory::assign(const Arrival& arrival, Lease& lease) const {
  store_entry(lease, entry_for(trust_.weigh(arrival, std::nullopt)));
}

void LeaseMemory::extend(const Arrival& arrival, Lease& lease, Recollection& recollection) const {
  const Protocol protocol = arrival.origin.protocol;
  const auto stored = enabled_ && !had_expired(lease) ? recall(lease, protocol) : std::nullopt;
  const Evidence evidence = trust_.weigh(arrival, stored);
  const auto entry = entry_for(evidence);
  const bool changed = differs(lease, stored, entry);
  const bool recalled = Trust::needs_memory(arrival);
  if (recalled) {
    const bool agrees = !recollection.evidence || recollection.evidence == evidence;
    recollection.evidence = agrees ? evidence : Evidence{{protocol}};
  }
  if (changed) {
    lease.reuseable_valid_lft_ = 0;  // Or Kea's cache would not store the move.
    recollection.changed = true;
  }
  // A fresh time is not worth a write of its own.
  if (changed || (!recalled && lease.reuseable_valid_lft_ == 0)) store_entry(lease, entry);
}

bool LeaseMemory::amend(const Arrival& arrival, Lease& lease) const {
  const auto stored = recall(lease, arrival.origin.protocol);
  const auto entry = entry_for(trust_.weigh(arrival, stored));
  if (!differs(lease, stored, entry)) return false;
  store_entry(lease, entry);
  return true;
}

template <typename LeasePtr>
bool LeaseMemory::rewrite(const Arrival& arrival, const LeasePtr& lease) const {
  if (!amend(arrival, *lease)) return false;
  ++lease->cltt_;  // An HA partner that catches up takes only leases that are newer than its own.
  update(lease);
  return true;
}

void LeaseMemory::catch_up(const Pkt6& query, Lease6Collection& written, bool changed) const {
  const auto type = query.getType();
  const bool extended = type == DHCPV6_RENEW || type == DHCPV6_REBIND;
  if (extended ? !changed : type != DHCPV6_REQUEST && type != DHCPV6_SOLICIT) return;
  const Arrival arrival = arrival_of(query);
  for (const auto& lease : written) {
    if (amend(arrival, *lease)) update(lease);
  }
  for (const auto& lease : unwritten_leases(query, written)) {
    if (rewrite(arrival, lease)) written.push_back(lease);
  }
}

void LeaseMemory::notice_move(const Pkt4& query) const {
  if (!enabled_ || query.getCiaddr().isV4Zero() || !query.isRelayed() ||
      query.getType() != DHCPINFORM) {
    return;
  }
  const Arrival arrival = arrival_of(query);
  if (!arrival.origin.has_identifiers()) return;
  const auto lease = LeaseMgrFactory::instance().getLease4(query.getCiaddr());
  const bool is_own = lease && lease->hwaddr_ && *lease->hwaddr_ == *query.getHWAddr();
  if (is_own && !lease->expired()) rewrite(arrival, lease);
}

void LeaseMemory::notice_move(const Pkt6& query) const {
  if (!enabled_ || query.getType() != DHCPV6_CONFIRM) return;
  const Arrival arrival = arrival_of(query);
  for (const auto& lease : unwritten_leases(query, {})) rewrite(arrival, lease);
}

void LeaseMemory::erase(const Lease4Ptr& lease) {
  if (!has_entry(*lease)) return;
  store_entry(*lease, std::nullopt);
  update(lease);
}

void LeaseMemory::offer_again(Lease& lease) {
  if (had_expired(lease)) store_entry(lease, std::nullopt);
}

}  // namespace geoconf
