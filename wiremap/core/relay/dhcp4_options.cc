#include "core/relay/dhcp4_options.h"

#include <optional>

namespace geoconf {
namespace {

constexpr uint8_t kAgentInformation = 82;
constexpr uint8_t kCircuitId = 1;
constexpr uint8_t kRemoteId = 2;
constexpr uint8_t kLinkSelection = 5;

AgentInformation read_suboptions(ByteView bytes) {
  AgentInformation found;
  while (!bytes.empty()) {
    if (bytes.size() < 2 || byte_at(bytes, 1) > bytes.size() - 2) return {.garbled = true};
    const uint8_t code = byte_at(bytes, 0);
    const ByteView value = bytes.substr(2, byte_at(bytes, 1));
    if (code == kCircuitId || code == kRemoteId) {
      ByteView& id = code == kCircuitId ? found.circuit_id : found.remote_id;
      if (id.data() != nullptr && id != value) return {.garbled = true};
      id = value;
    } else if (code == kLinkSelection && value.size() == 4) {
      found.link_selection = value;
    }
    bytes.remove_prefix(2 + value.size());
  }
  return found;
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
  // The instances are not joined. If they differ, one may be the client's, and no rule says which.
  std::optional<AgentInformation> first;
  each_dhcp4_option(message, [&](uint8_t code, ByteView value) {
    if (code != kAgentInformation || value.empty()) return;
    const auto next = read_suboptions(value);
    if (!first) {
      first = next;
    } else if (next.garbled || next.circuit_id != first->circuit_id ||
               next.remote_id != first->remote_id) {
      first = {.garbled = true};
    }
  });
  return first.value_or(AgentInformation{});
}

}  // namespace geoconf
