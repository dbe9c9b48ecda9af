#pragma once

#include "review/lint.h"

namespace geoconf {

/// The cities of the system's time zone database; empty where that is not installed.
Gazetteer read_system_gazetteer();

}  // namespace geoconf
