// The table that is being served.
#pragma once

#include <memory>
#include <string>

#include "table/table.h"

namespace geoconf {

/// Null, with the errors logged, if the wiremap is broken or missing.
std::shared_ptr<const Table> load_table(const std::string& path);

}  // namespace geoconf
