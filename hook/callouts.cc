// Kea's calls for a packet. Each unpacks its arguments, calls one object, and lets no exception
// out.

#include "hook/callouts.h"

#include <dhcp/dhcp4.h>
#include <hooks/hooks.h>

#include "hook/lease_entry_json.h"
#include "hook/lease_memory.h"
#include "hook/log.h"
#include "hook/responder.h"

namespace {

using namespace geoconf;
using namespace isc::dhcp;
using isc::hooks::CalloutHandle;

struct Hook {
  Responder responder;
  LeaseMemory memory;
};

// Set and reset while no packet is being processed.
std::unique_ptr<Hook> hook;

template <typename Value>
Value argument(const CalloutHandle& handle, const std::string& name) {
  Value value{};
  handle.getArgument(name, value);
  return value;
}

const std::string kRecollection = "recollection";

Recollection recollection_of(CalloutHandle& handle) {
  Recollection recollection;
  handle.deleteContext("");  // Makes this library's context, without which the next call throws.
  if (!handle.getContextNames().empty()) handle.getContext(kRecollection, recollection);
  return recollection;
}

template <typename Step>
int guarded(CalloutHandle& handle, Step step) {
  static LogThrottle throttle(10);
  try {
    if (handle.getStatus() != CalloutHandle::NEXT_STEP_DROP) step();
  } catch (const std::exception& error) {
    if (throttle.admit()) {
      LOG_ERROR(logger(), kCalloutFailed.id).arg(error.what());
    }
  }
  return 0;
}

template <typename Exchange, typename Packet>
int send(CalloutHandle& handle, const std::string& query, const std::string& response) {
  return guarded(handle, [&] {
    const auto packet = argument<Packet>(handle, query);
    hook->responder.respond(Exchange(*packet, *argument<Packet>(handle, response)),
                            [&] { return recollection_of(handle).evidence; });
    hook->memory.notice_move(*packet);
  });
}

template <typename Packet, typename LeasePtr>
int assign(CalloutHandle& handle, const std::string& query, const std::string& lease) {
  return guarded(handle, [&] {
    const auto selected = argument<LeasePtr>(handle, lease);
    if (argument<bool>(handle, "fake_allocation")) {
      store_entry(*selected, std::nullopt);  // With `offer-lifetime`, Kea stores an offer too.
    } else {
      hook->memory.assign(arrival_of(*argument<Packet>(handle, query)), *selected);
    }
  });
}

// Kea spends more on calling these than the hook does on a whole answer, and calls them for every
// offer. So they are registered only if leases are to remember.
void register_select(isc::hooks::LibraryHandle& library, Protocol protocol) {
  if (protocol == Protocol::kDhcp4) {
    library.registerCallout("lease4_select", [](CalloutHandle& handle) {
      return assign<Pkt4Ptr, Lease4Ptr>(handle, "query4", "lease4");
    });
  } else {
    library.registerCallout("lease6_select", [](CalloutHandle& handle) {
      return assign<Pkt6Ptr, Lease6Ptr>(handle, "query6", "lease6");
    });
  }
}

// Without the select callout, an address would pass to another client with its old entry. DHCPv6
// has leases6_committed in any case.
void register_erase(isc::hooks::LibraryHandle& library, Protocol protocol) {
  if (protocol != Protocol::kDhcp4) return;
  library.registerCallout("leases4_committed", [](CalloutHandle& handle) {
    return guarded(handle, [&] {
      const auto leases = argument<Lease4CollectionPtr>(handle, "leases4");
      std::for_each(leases->begin(), leases->end(), LeaseMemory::erase);
    });
  });
}

void extend(CalloutHandle& handle, const Arrival& arrival, Lease& lease) {
  Recollection recollection = recollection_of(handle);
  hook->memory.extend(arrival, lease, recollection);
  if (recollection.evidence || recollection.changed) handle.setContext(kRecollection, recollection);
}

int extend6(CalloutHandle& handle) {
  return guarded(handle, [&] {
    extend(handle, arrival_of(*argument<Pkt6Ptr>(handle, "query6")),
           *argument<Lease6Ptr>(handle, "lease6"));
  });
}

}  // namespace

void geoconf::start_callouts(isc::hooks::LibraryHandle& library, Protocol protocol,
                             const Parameters& parameters, State& state) {
  hook.reset(new Hook{{parameters, state}, LeaseMemory(parameters)});
  if (parameters.remember_in_lease) {
    register_select(library, protocol);
  } else {
    register_erase(library, protocol);
  }
}

void geoconf::stop_callouts() {
  hook.reset();
}

extern "C" {

int pkt4_send(CalloutHandle& handle) {
  return send<Exchange4, Pkt4Ptr>(handle, "query4", "response4");
}

int pkt6_send(CalloutHandle& handle) {
  return send<Exchange6, Pkt6Ptr>(handle, "query6", "response6");
}

int lease4_renew(CalloutHandle& handle) {
  return guarded(handle, [&] {
    const auto query = argument<Pkt4Ptr>(handle, "query4");
    const auto lease = argument<Lease4Ptr>(handle, "lease4");
    if (query->getType() == DHCPDISCOVER) return LeaseMemory::offer_again(*lease);
    const Arrival arrival = arrival_of(*query);
    // The reply goes to ciaddr, so it may tell only what the lease of that address remembers.
    if (Trust::needs_memory(arrival) && lease->addr_ != query->getCiaddr()) return;
    extend(handle, arrival, *lease);
  });
}

int lease6_renew(CalloutHandle& handle) {
  return extend6(handle);
}

int lease6_rebind(CalloutHandle& handle) {
  return extend6(handle);
}

int leases6_committed(CalloutHandle& handle) {
  return guarded(handle, [&] {
    hook->memory.catch_up(*argument<Pkt6Ptr>(handle, "query6"),
                          *argument<Lease6CollectionPtr>(handle, "leases6"),
                          recollection_of(handle).changed);
  });
}

}  // extern "C"
