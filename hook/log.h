// The log messages. docs/log-messages.md has a paragraph on each.
//
// Above debug level no message carries coordinates or a civic address. Text from a packet is always
// a message's last argument, because Kea would expand a "%2" inside an earlier one.
#pragma once

#include <log/log_dbglevels.h>
#include <log/logger.h>
#include <log/macros.h>

namespace geoconf {

isc::log::Logger& logger();

/// The debug level of messages about single packets.
constexpr int kDebugPackets = 40;

struct Message {
  isc::log::MessageID id;
  const char* text;
};

inline constexpr Message kAfterHa{
    "GEOCONF_AFTER_HA",
    "list this hook before libdhcp_ha.so, or the HA partner will not hear when a device moves"};
inline constexpr Message kBadParameter{"GEOCONF_BAD_PARAMETER",
                                       "a mistake in the hook's parameters: %1"};
inline constexpr Message kCalloutFailed{"GEOCONF_CALLOUT_FAILED",
                                        "a packet goes on without a location: %1"};
inline constexpr Message kCivicTooLarge{
    "GEOCONF_CIVIC_TOO_LARGE",
    "a civic address of %1 bytes does not fit the reply and is %2; its entry is at %3"};
inline constexpr Message kGarbled{
    "GEOCONF_GARBLED",
    "identifiers through relay %1 are ignored because they are %2; %3. They were %4"};
inline constexpr Message kLocated{"GEOCONF_LOCATED", "%1: the %2 rule at %3 gives place %4"};
inline constexpr Message kNotLocated{"GEOCONF_NOT_LOCATED", "%1: no location for %2"};
inline constexpr Message kNoWiremap{"GEOCONF_NO_WIREMAP", "%1"};
inline constexpr Message kParametersIgnored{"GEOCONF_PARAMETERS_IGNORED", "%1"};
inline constexpr Message kUnknownCircuit{"GEOCONF_UNKNOWN_CIRCUIT", "no port matches %1"};
inline constexpr Message kUnrelayed{
    "GEOCONF_UNRELAYED",
    "option 82 from %1 is ignored, since no relay forwarded it; if a snooping switch on this "
    "server's own VLAN wrote it, set accept-unrelayed"};
inline constexpr Message kUntrustedRelay{
    "GEOCONF_UNTRUSTED_RELAY",
    "no location through relay %1, sent from %2; see trusted-relays and trusted-sources"};
inline constexpr Message kWiremapDetail{"GEOCONF_WIREMAP_DETAIL", "%1"};
inline constexpr Message kWiremapError{"GEOCONF_WIREMAP_ERROR", "%1"};
inline constexpr Message kWiremapKept{"GEOCONF_WIREMAP_KEPT", "%1"};
inline constexpr Message kWiremapLoaded{"GEOCONF_WIREMAP_LOADED", "%1; SHA-256 %2"};
inline constexpr Message kWiremapShrank{"GEOCONF_WIREMAP_SHRANK", "%1"};
inline constexpr Message kWiremapWarning{"GEOCONF_WIREMAP_WARNING", "%1"};

}  // namespace geoconf
