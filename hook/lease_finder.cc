#include "hook/lease_finder.h"

#include <dhcpsrv/lease_mgr_factory.h>

#include <algorithm>
#include <atomic>

#include "hook/exchange.h"

namespace geoconf {
namespace {

// The IPv4 address that a MAC address was last given. Devices share a slot, which loses only a
// tie-break: another device's address is none of this one's leases.
std::atomic<uint32_t>& latest_address(ByteView mac) {
  static std::array<std::atomic<uint32_t>, 4096> slots;
  return slots[std::hash<ByteView>()(mac) % slots.size()];
}

}  // namespace

bool is_current(const isc::dhcp::Lease& lease) {
  return lease.state_ == isc::dhcp::Lease::STATE_DEFAULT && lease.valid_lft_ > 0 &&
         !lease.expired();
}

std::vector<LeasePointer> find_leases(const Address& address) {
  const auto& leases = isc::dhcp::LeaseMgrFactory::instance();
  const isc::asiolink::IOAddress wanted(to_string(address));
  const auto lease = wanted.isV4() ? LeasePointer(leases.getLease4(wanted))
                                   : leases.getLease6(isc::dhcp::Lease::TYPE_NA, wanted);
  return lease ? std::vector{lease} : std::vector<LeasePointer>{};
}

std::vector<LeasePointer> find_leases_by_mac(ByteView mac) {
  const isc::dhcp::HWAddr wanted(std::vector<uint8_t>(mac.begin(), mac.end()),
                                 isc::dhcp::HTYPE_ETHER);
  auto leases = isc::dhcp::LeaseMgrFactory::instance().getLease4(wanted);
  const uint32_t latest = latest_address(mac).load(std::memory_order_relaxed);
  std::ranges::stable_sort(leases, std::greater(), [&](const auto& lease) {
    return std::pair(lease->cltt_, lease->addr_.toUint32() == latest);
  });
  return {leases.begin(), leases.end()};
}

void note_latest(const isc::dhcp::Lease4& lease) {
  if (!lease.hwaddr_) return;
  latest_address(view_of(lease.hwaddr_->hwaddr_))
      .store(lease.addr_.toUint32(), std::memory_order_relaxed);
}

}  // namespace geoconf
