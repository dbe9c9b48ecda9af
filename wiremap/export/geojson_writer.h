#pragma once

#include "core/table/answer_json.h"
#include "core/table/compile.h"

namespace geoconf {

/// RFC 7946: a feature a place, with all that it inherits and a list of its "ports". A circle is a
/// Point with a "radius".
std::string write_geojson(const CheckedWiremap& wiremap);

}  // namespace geoconf
