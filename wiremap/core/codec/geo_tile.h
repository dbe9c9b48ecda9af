// The base32 tile identifiers of draft-mayrhofer-geo-uri-02, such as the QXHZ2DWG of geo:QXHZ2DWG.
//
// The bits halve the Earth in turn by longitude (0 is west) and latitude (0 is north). The last
// character holds the count of padding bits and a parity bit for each axis.
#pragma once

#include <string>
#include <string_view>

#include "core/location/shape.h"

namespace geoconf {

/// The smallest tile that holds `region`, down to about a millimeter. Throws InputError if it spans
/// Greenwich or the 180th meridian, as no tile does.
std::string encode_tile(const Bounds& region);

/// In capitals, with 0, 1 and 8 repaired to O, I and B.
std::string repair_tile(std::string_view id);
/// Throws InputError.
Bounds decode_tile(std::string_view id);

}  // namespace geoconf
