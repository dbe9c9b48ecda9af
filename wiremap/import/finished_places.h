#pragma once

#include "import/drafts.h"

namespace geoconf {

/// The joined drafts as a wiremap's places: with `defaults` where they have nothing, and with what
/// they share moved into parents.
std::vector<Place> finished_places(Drafts& drafts, const Place& defaults, Diagnostics& diagnostics);

}  // namespace geoconf
