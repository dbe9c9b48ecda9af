#pragma once

#include "core/model/model.h"

namespace geoconf {

/// Moves what several places repeat into new ones for their address, building and floor, from
/// which they then inherit. No place's location changes.
void group_places(std::vector<Place>& places);

}  // namespace geoconf
