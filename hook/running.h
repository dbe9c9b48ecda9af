#pragma once

namespace geoconf {

/// While hooks are loaded: whether this is a reconfiguration, and not a start or a test with -T.
bool kea_is_running();

}  // namespace geoconf
