// A large YAML file on two threads. yaml-cpp's scanner takes two thirds of a load.
#pragma once

#include "files/yaml_reader.h"

namespace geoconf {

/// Adds to `wiremap` what read_yaml() would, reading `switches` and the rest at the same time.
/// Nothing, and no change, for a small file, or if there is anything to report: read_yaml() then
/// has the whole file to judge by.
std::optional<YamlFileHeader> read_yaml_in_halves(std::string_view text, FileId file,
                                                  Wiremap& wiremap);

}  // namespace geoconf
