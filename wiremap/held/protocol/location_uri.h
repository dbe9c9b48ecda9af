// The last part of a location URI (RFC 6753): a device and an expiry, sealed with the secret. It
// holds no state, so it outlives a restart and works on the other server of a pair.
#pragma once

#include "held/common/device.h"

namespace geoconf::held {

/// What follows the server's URL, before the token.
constexpr std::string_view kUriPath = "/uri/";

std::string make_token(ByteView secret, const Device& device, int64_t expires);
/// Nothing if it is forged, damaged or has expired.
std::optional<Device> read_token(ByteView secret, std::string_view token, int64_t now);

}  // namespace geoconf::held
