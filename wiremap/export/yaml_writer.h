// A wiremap as YAML that a person would edit.
#pragma once

#include "core/model/model.h"

namespace geoconf {

/// One file, in a stable order: each place after its parent, and runs of ports as ranges. The
/// places must have no cycle.
std::string write_yaml(const Wiremap& wiremap);

/// In quotes wherever some YAML reader would take it for anything but this text. A key of a block
/// map needs them less often.
std::string yaml_text(std::string_view text, bool is_block_key = false);

}  // namespace geoconf
