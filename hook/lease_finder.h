// From a device's address to its lease.
#pragma once

#include <dhcpsrv/lease.h>

#include "table/address.h"

namespace geoconf {

using LeasePointer = boost::shared_ptr<isc::dhcp::Lease>;

/// None or one.
std::vector<LeasePointer> find_leases(const Address& address);
/// DHCPv4 only. A device that moved between subnets has several; the latest comes first.
std::vector<LeasePointer> find_leases_by_mac(ByteView mac);

}  // namespace geoconf
