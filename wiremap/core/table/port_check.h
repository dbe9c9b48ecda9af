// Finds listed ports that no identifier leads to, or that several ports of the switch lead to.
#pragma once

#include <span>

#include "core/table/table.h"

namespace geoconf {

struct ListedPort {
  uint32_t entry;
  Source source;
};

/// Warns once of each of the two, since one mistake in a switch's entry affects all its ports.
void check_ports(const Table& table, const KeyIndex& keys, SwitchId id,
                 std::span<const ListedPort> ports, Diagnostics& diagnostics);

}  // namespace geoconf
