// What outlives a config-reload, which unloads the hook and loads it again.
#pragma once

#include "files/live_wiremap.h"
#include "table/unknown_list.h"

namespace geoconf {

struct State {
  LiveWiremap wiremap;
  UnknownList unknown;
};

}  // namespace geoconf
