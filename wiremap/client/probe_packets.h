// The messages of a probe: a relayed INFORM or Information-request, which take no lease.
#pragma once

#include <map>

#include "core/relay/identifier.h"

namespace geoconf {

struct ProbeQuestion {
  Origin origin;                  ///< With a relay.
  std::optional<Address> client;  ///< For the subnet rule.
  /// DHCPv4: where the reply must go, if the relay's address is not this machine's.
  std::optional<Address> reply_to;
  uint32_t transaction;
};

Bytes probe_request(const ProbeQuestion& question);
/// The location options of a reply; nothing if the datagram does not answer this question.
std::optional<std::map<OptionCode, Bytes>> read_probe_reply(const ProbeQuestion& question,
                                                            ByteView reply);

}  // namespace geoconf
