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

inline constexpr Message kBadParameter{"GEOCONF_BAD_PARAMETER", "the hook cannot load: %1"};
inline constexpr Message kCalloutFailed{"GEOCONF_CALLOUT_FAILED",
                                        "a packet goes on without a location: %1"};
inline constexpr Message kCivicTooLarge{
    "GEOCONF_CIVIC_TOO_LARGE",
    "the civic address of %1 bytes for the entry at %2 does not fit the reply; left out"};
inline constexpr Message kLocated{"GEOCONF_LOCATED", "%1: the %2 rule at %3 gives place %4"};
inline constexpr Message kNoWiremap{
    "GEOCONF_NO_WIREMAP", "%1 has %2; serving addresses without location until a reload mends it"};
inline constexpr Message kWiremapDetail{"GEOCONF_WIREMAP_DETAIL", "%1"};
inline constexpr Message kWiremapError{"GEOCONF_WIREMAP_ERROR", "%1"};
inline constexpr Message kWiremapLoaded{"GEOCONF_WIREMAP_LOADED", "serving %1: %2, SHA-256 %3"};

}  // namespace geoconf
