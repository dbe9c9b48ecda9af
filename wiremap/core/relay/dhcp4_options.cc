#include "core/relay/dhcp4_options.h"

#include <optional>

namespace geoconf {
namespace {

constexpr uint8_t kCircuitId = 1;
constexpr uint8_t kRemoteId = 2;
constexpr uint8_t kLinkSelection = 5;
constexpr uint8_t kSubscriberId = 6;

// False if `id` was given before, with another value.
bool take_once(ByteView& id, ByteView value) {
  if (id.data() != nullptr && id != value) return false;
  id = value;
  return true;
}

AgentInformation read_suboptions(ByteView bytes) {
  ByteView circuit;
  ByteView remote;
  ByteView subscriber;
  ByteView link;
  bool one_subscriber = true;
  while (!bytes.empty()) {
    if (bytes.size() < 2 || byte_at(bytes, 1) > bytes.size() - 2) return {.flaw = Flaw::kMalformed};
    const uint8_t code = byte_at(bytes, 0);
    const ByteView value = bytes.substr(2, byte_at(bytes, 1));
    if (code == kCircuitId || code == kRemoteId) {
      if (!take_once(code == kCircuitId ? circuit : remote, value)) {
        return {.flaw = Flaw::kRepeated};
      }
    } else if (code == kSubscriberId) {
      one_subscriber &= take_once(subscriber, value);
    } else if (code == kLinkSelection && value.size() == 4 && link.empty()) {
      link = value;
    }
    bytes.remove_prefix(2 + value.size());
  }
  return {Bytes(circuit), Bytes(remote),
          one_subscriber && !subscriber.empty() ? Bytes(subscriber) : Bytes(),
          link.empty() ? std::nullopt : std::optional(Address(link)),
          one_subscriber ? std::nullopt : std::optional(Flaw::kRepeated)};
}

}  // namespace

Bytes dhcp4_option(ByteView message, uint8_t code) {
  Bytes joined;
  each_dhcp4_option(message, [&](uint8_t found, ByteView value) {
    if (found == code) joined += value;
  });
  return joined;
}

AgentInformation read_agent_information(ByteView message) {
  ByteView last;
  size_t parts = 0;
  each_dhcp4_option(message, [&](uint8_t code, ByteView value) {
    if (code != kAgentInformationOption) return;
    last = value;
    ++parts;
  });
  if (parts <= 1) return read_suboptions(last);  // The usual case needs no copy.
  return read_suboptions(dhcp4_option(message, kAgentInformationOption));
}

}  // namespace geoconf
