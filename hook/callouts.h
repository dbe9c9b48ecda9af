// The hook's part in answering packets.
#pragma once

#include <hooks/library_handle.h>

#include "hook/parameters.h"
#include "hook/state.h"

namespace geoconf {

/// `parameters` and `state` must last until stop_callouts().
void start_callouts(isc::hooks::LibraryHandle& library, Protocol protocol,
                    const Parameters& parameters, State& state);
void stop_callouts();

}  // namespace geoconf
