#pragma once

#include "core/table/table.h"

namespace geoconf {

/// Why these identifiers lead to no listed port: at which step they were lost, and what was read.
std::string why_no_port(const Origin& origin, const Table& table);

}  // namespace geoconf
