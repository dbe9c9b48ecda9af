// Debian's kea-dev 2.2.0 lacks this header, without which Kea's own subnet.h does not compile. The
// build uses this stand-in only where the real one is missing.
//
// It declares the names that Kea's inline functions mention. The numbers are not Kea's, so the
// functions are left undefined: code that would read a global parameter through them fails to link.
#pragma once

#include <cc/data.h>

namespace isc::dhcp {

class CfgGlobals {
 public:
  enum : int {
    AUTHORITATIVE,
    BOOT_FILE_NAME,
    CACHE_MAX_AGE,
    CACHE_THRESHOLD,
    CALCULATE_TEE_TIMES,
    DDNS_GENERATED_PREFIX,
    DDNS_OVERRIDE_CLIENT_UPDATE,
    DDNS_OVERRIDE_NO_UPDATE,
    DDNS_QUALIFYING_SUFFIX,
    DDNS_REPLACE_CLIENT_NAME,
    DDNS_SEND_UPDATES,
    DDNS_UPDATE_ON_RENEW,
    DDNS_USE_CONFLICT_RESOLUTION,
    HOSTNAME_CHAR_REPLACEMENT,
    HOSTNAME_CHAR_SET,
    MATCH_CLIENT_ID,
    MAX_PREFERRED_LIFETIME,
    MAX_VALID_LIFETIME,
    MIN_PREFERRED_LIFETIME,
    MIN_VALID_LIFETIME,
    NEXT_SERVER,
    PREFERRED_LIFETIME,
    REBIND_TIMER,
    RENEW_TIMER,
    RESERVATIONS_GLOBAL,
    RESERVATIONS_IN_SUBNET,
    RESERVATIONS_OUT_OF_POOL,
    SERVER_HOSTNAME,
    STORE_EXTENDED_INFO,
    T1_PERCENT,
    T2_PERCENT,
    VALID_LIFETIME
  };

  data::ConstElementPtr get(long index) const;
  data::ConstElementPtr get(const std::string& name) const;
  void set(const std::string& name, const data::ConstElementPtr& value);
  void clear();
};

using CfgGlobalsPtr = boost::shared_ptr<CfgGlobals>;
using ConstCfgGlobalsPtr = boost::shared_ptr<const CfgGlobals>;

}  // namespace isc::dhcp
