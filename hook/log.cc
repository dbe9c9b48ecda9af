#include "hook/log.h"

#include <log/message_initializer.h>

#include <vector>

namespace geoconf {
namespace {

// Kea's form of a catalogue: ID, text, ID, text, ..., null. Debian 12 has no kea-msg-compiler.
std::vector<const char*> flatten(std::initializer_list<Message> messages) {
  std::vector<const char*> values;
  for (const auto [id, text] : messages) values.insert(values.end(), {id, text});
  values.push_back(nullptr);
  return values;
}

std::vector<const char*> catalogue = flatten({
    kAfterHa,
    kBadParameter,
    kCalloutFailed,
    kCivicTooLarge,
    kGarbled,
    kLocated,
    kNotLocated,
    kNoWiremap,
    kParametersIgnored,
    kUnknownCircuit,
    kUnrelayed,
    kUntrustedRelay,
    kWiremapDetail,
    kWiremapError,
    kWiremapKept,
    kWiremapLoaded,
    kWiremapShrank,
    kWiremapWarning,
});
const isc::log::MessageInitializer kInitializer(catalogue.data());

}  // namespace

isc::log::Logger& logger() {
  static isc::log::Logger instance("geoconf-hooks");
  return instance;
}

}  // namespace geoconf
