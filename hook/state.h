// What outlives a config-reload, which unloads the hook and loads it again.
#pragma once

#include "files/live_wiremap.h"
#include "hook/parameters.h"
#include "table/unknown_list.h"

namespace geoconf {

struct State {
  LiveWiremap wiremap;
  UnknownList unknown;
  std::optional<Parameters> last_good_parameters;
  std::optional<std::string> parameter_error;  ///< Why those in Kea's configuration are not in use.
};

}  // namespace geoconf
