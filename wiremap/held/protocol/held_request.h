// A HELD locationRequest (RFC 5985), with the device that it may name (RFC 6155).
#pragma once

#include <variant>
#include <vector>

#include "held/common/device.h"

namespace geoconf::held {

constexpr std::string_view kHeldNamespace = "urn:ietf:params:xml:ns:geopriv:held";
constexpr std::string_view kIdentityNamespace = "urn:ietf:params:xml:ns:geopriv:held:id";

enum class LocationType : uint8_t { kGeodetic, kCivic, kUri };

struct HeldError {
  std::string_view code;
  std::string message;
};

struct Identifier {
  Device device;
  std::string uri{};  ///< If it was the host of this.
};

struct HeldRequest {
  std::vector<LocationType> types{};  ///< In the order asked for. None means any.
  bool exact = false;
  /// Those that we can look up.
  std::vector<Identifier> identifiers{};
  /// Of a kind that we cannot look up, such as a host name.
  bool has_foreign_identifier = false;
  bool has_malformed_identifier = false;

  bool names_device() const {
    return !identifiers.empty() || has_foreign_identifier || has_malformed_identifier;
  }
};

/// Unknown elements are passed over, as the RFC demands.
std::variant<HeldRequest, HeldError> read_held_request(std::string_view body);

}  // namespace geoconf::held
