// The value of DHCPv4 option 99 and DHCPv6 option 36 (RFC 4776).
#pragma once

#include <functional>

#include "location/civic.h"
#include "text/bytes.h"

namespace geoconf {

/// Calls `visit` for each element but the country, in the order that RFC 4776, 3.4 recommends: a
/// language and its script, then its fields by number.
void for_each_civic_element(const CivicAddress& address,
                            const std::function<void(CivicType, std::string_view)>& visit);

/// Builds an address from elements in the order of the wire, where a language tag labels what
/// follows it.
class CivicCollector {
 public:
  /// Throws InputError.
  void add(CivicType type, std::string_view value);
  const CivicAddress& address() const { return address_; }

 private:
  CivicAddress address_;
  std::string translation_;
  bool begun_ = false;
};

/// The location of the client: `what` = 2. Throws InputError if the address has no country.
Bytes encode_civic(const CivicAddress& address);

struct DecodedCivic {
  int what;  ///< 0 the DHCP server, 1 the network element nearest the client, 2 the client.
  CivicAddress address;
};

/// Throws InputError.
DecodedCivic decode_civic(ByteView bytes);

}  // namespace geoconf
