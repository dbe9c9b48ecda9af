#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace geoconf {

/// For a code in capitals that ISO 3166 does not assign: a phrase that says so, and what to write.
std::optional<std::string> fault_of_country(std::string_view code);

}  // namespace geoconf
