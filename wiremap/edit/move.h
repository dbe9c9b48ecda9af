// Moves one port of a wiremap to another place.
#pragma once

#include "core/load/load.h"

namespace geoconf {

/// The port or circuit with this jack, in that very spelling or else in any letter case. Throws
/// InputError if there is none, or several.
uint32_t only_entry_of_jack(const Table& table, std::string_view label,
                            const std::optional<std::string>& switch_name);

struct Edit {
  std::filesystem::path file;
  Bytes text;
};

/// The new text of the file that holds the entry. It has been loaded with all the other files, and
/// gives the same answers except for this entry. Throws InputError.
Edit move_entry(const std::filesystem::path& path, const LoadedWiremap& loaded, uint32_t entry,
                const std::string& place);

}  // namespace geoconf
