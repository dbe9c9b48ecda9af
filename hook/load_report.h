// The outcome of a load, for the log and for commands.
#pragma once

#include "files/answer_json.h"
#include "files/live_wiremap.h"

namespace geoconf {

void log_load(const LiveWiremap::Status& status);
/// One line: what is being served, and whether the latest load failed.
std::string summary_of(const LiveWiremap::Status& status);
Json status_json(const LiveWiremap::Status& status);

}  // namespace geoconf
