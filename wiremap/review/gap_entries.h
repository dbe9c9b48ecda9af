// Wiremap entries for unknown circuits, for an administrator to fill in.
#pragma once

#include <span>
#include <string>

#include "core/relay/unknown_list.h"

namespace geoconf {

struct Gap {
  UnknownCircuit circuit;
  std::string switch_name{};  ///< If the wiremap has the switch.
  std::string port{};         ///< If it can also read the port.
};

/// YAML. An entry that could give one switch's jack to another is written as a comment.
std::string write_gap_entries(std::span<const Gap> gaps);

}  // namespace geoconf
