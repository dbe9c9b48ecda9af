// From a device's address to its lease.
#pragma once

#include <dhcpsrv/lease.h>

#include "table/address.h"

namespace geoconf {

using LeasePointer = boost::shared_ptr<isc::dhcp::Lease>;

/// Null if there is none.
LeasePointer find_lease(const Address& address);
/// DHCPv4 only. A device that moved between subnets has several; this is the latest.
LeasePointer find_lease_by_mac(ByteView mac);

}  // namespace geoconf
