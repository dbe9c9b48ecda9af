// NetBox's devices as a wiremap's switches: a stack is one, and names and Remote-IDs are unique.
#pragma once

#include "core/text/diagnostics.h"
#include "netbox/tracer.h"

namespace geoconf::netbox {

/// It may have only one member.
struct Stack {
  std::string name;
  std::vector<Id> members;
  /// Empty if its name is all that is known of it.
  std::vector<std::string> remote_ids{};
};

/// Warns, by the device's id as a line of `devices`, of those that it leaves out.
std::vector<Stack> find_stacks(const Inventory& inventory, const Tracer& tracer, FileId devices,
                               Diagnostics& diagnostics);

}  // namespace geoconf::netbox
