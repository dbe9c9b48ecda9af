#include "hook/lease_finder.h"

#include "hook/kea_versions.h"

namespace geoconf {

LeasePointer find_lease(const Address& address) {
  const auto& leases = isc::dhcp::LeaseMgrFactory::instance();
  const isc::asiolink::IOAddress wanted(to_string(address));
  if (wanted.isV4()) return leases.getLease4(wanted);
  return leases.getLease6(isc::dhcp::Lease::TYPE_NA, wanted);
}

LeasePointer find_lease_by_mac(ByteView mac) {
  const isc::dhcp::HWAddr wanted(std::vector<uint8_t>(mac.begin(), mac.end()),
                                 isc::dhcp::HTYPE_ETHER);
  LeasePointer latest;
  for (const auto& lease : isc::dhcp::LeaseMgrFactory::instance().getLease4(wanted)) {
    if (!latest || lease->cltt_ > latest->cltt_) latest = lease;
  }
  return latest;
}

}  // namespace geoconf
