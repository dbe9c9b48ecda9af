// What an unknown circuit could mean. The bytes never say who wrote them, so these are only hints.
#pragma once

#include <string>
#include <vector>

#include "core/relay/identifier.h"

namespace geoconf {

/// A named format that can read a circuit.
struct FormatFit {
  std::string format;
  std::string port;
  std::string switch_name{};  ///< If the format has {switch}.
  bool from_remote_id = false;
};

/// It leaves out readings that no switch means, such as the letters of a name taken for numbers.
std::vector<FormatFit> formats_that_fit(const Origin& origin);
/// One item for each different reading: "1/3 (vlan-mod-port)".
std::vector<std::string> describe(const std::vector<FormatFit>& fits);

/// Keys for a switch's entry by which a circuit gives a known port.
struct FormatProposal {
  std::string format;
  std::string port_name{};  ///< Empty if none is needed.
  std::string switch_name{};
  uint64_t distance = 0;  ///< The sum of the offsets.
};

/// The smallest offsets first.
std::vector<FormatProposal> propose_formats(const Origin& origin, std::string_view port);

}  // namespace geoconf
