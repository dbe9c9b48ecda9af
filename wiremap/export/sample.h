// A small wiremap that an export and an import treat as they would a large one.
#pragma once

#include "core/table/compile.h"

namespace geoconf {

/// Every switch, and one of each set of entries and places that differ only in their digits. Each
/// place holds all that it inherited.
Wiremap sample_of(const CheckedWiremap& wiremap);

}  // namespace geoconf
