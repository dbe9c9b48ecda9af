// An Emergency Location Identification Number: the number that an answering point calls back.
#pragma once

#include <string>
#include <string_view>

namespace geoconf {

/// Its digits, without the spaces and punctuation of a telephone number. Throws InputError.
std::string parse_elin(std::string_view text);

}  // namespace geoconf
