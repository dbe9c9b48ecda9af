#include "hook/lease_finder.h"

#include <algorithm>

#include "hook/kea_versions.h"

namespace geoconf {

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
  std::stable_sort(leases.begin(), leases.end(),
                   [](const auto& a, const auto& b) { return a->cltt_ > b->cltt_; });
  return {leases.begin(), leases.end()};
}

}  // namespace geoconf
