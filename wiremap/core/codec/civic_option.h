// The value of DHCPv4 option 99 and DHCPv6 option 36 (RFC 4776).
#pragma once

#include "core/location/civic.h"
#include "core/text/bytes.h"

namespace geoconf {

/// The location of the client: `what` = 2. Each rendition begins with its language and script.
/// Throws InputError if the address has no country.
Bytes encode_civic(const CivicAddress& address);

}  // namespace geoconf
