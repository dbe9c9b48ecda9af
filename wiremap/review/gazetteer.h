#pragma once

#include "review/lint.h"

namespace geoconf {

/// The cities of the system's time zone database; empty where that is not installed.
Gazetteer read_system_gazetteer();

/// The ISO 3166 code for a country's English name, from the same database; or else `text`.
std::string country_code(std::string_view text);

}  // namespace geoconf
