#pragma once

#include <filesystem>
#include <string_view>

namespace geoconf {

/// A reader sees the old file or all of the new one, also after a crash. A file that is replaced
/// keeps its owner and mode. Throws InputError, also if the file exists and `overwrite` is false.
void write_atomically(const std::filesystem::path& path, std::string_view text, bool overwrite);

}  // namespace geoconf
