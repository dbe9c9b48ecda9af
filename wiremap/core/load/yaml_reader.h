// One YAML file of a wiremap.
#pragma once

#include <set>

#include "core/model/model.h"

namespace geoconf {

constexpr int kWiremapVersion = 1;

struct YamlFileHeader {
  std::vector<Name> includes;
  std::set<std::string> keys;  ///< Those of the top level.
};

/// Adds the entries of `text` to `wiremap` and reports each bad one. Throws TextError where
/// reading cannot go on.
YamlFileHeader read_yaml(std::string_view text, FileId file, Wiremap& wiremap,
                         Diagnostics& diagnostics);

}  // namespace geoconf
