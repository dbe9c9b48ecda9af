#include "held/protocol/held_request.h"

#include <utf8.h>

#include <algorithm>

#include "core/text/text.h"
#include "forms/call_info.h"
#include "forms/xml.h"

namespace geoconf::held {
namespace {

void read_types(XmlNode node, HeldRequest& request) {
  const auto exact = trim(node.attribute("exact").as_string("false"));
  request.exact = exact == "true" || exact == "1";
  if (!request.exact && exact != "false" && exact != "0") {
    throw InputError("exact must be true or false");
  }
  const std::string list = token_of(node);
  bool any = false;
  for (const auto word : words(list)) {
    any |= word == "any";
    if (word == "any") continue;
    if (word != "geodetic" && word != "civic" && word != "locationURI") {
      throw InputError("a locationType is any, geodetic, civic or locationURI");
    }
    const auto type = word == "civic"      ? LocationType::kCivic
                      : word == "geodetic" ? LocationType::kGeodetic
                                           : LocationType::kUri;
    if (std::ranges::count(request.types, type) == 0) request.types.push_back(type);
  }
  if (any) request.types.clear();
}

void read_identifier(XmlNode node, HeldRequest& request) {
  // Phones add elements of their own, such as the name of their switch port.
  if (namespace_of(node) != kIdentityNamespace) return;
  const auto name = local_name(node);
  const std::string text = token_of(node);
  if (name == "udpport" || name == "tcpport" || name == "sctpport" || name == "dccpport") return;
  if (name == "ip" || name == "mac" || name == "duid") {
    const auto device = Device::parse(name == "ip"    ? Device::Kind::kIp
                                      : name == "mac" ? Device::Kind::kMac
                                                      : Device::Kind::kDuid,
                                      text);
    if (device) request.identifiers.push_back({*device});
    request.has_malformed_identifier |= !device;
  } else if (const auto host =
                 name == "uri" && is_printable(text) ? address_in_uri(text) : std::nullopt) {
    request.identifiers.push_back({Device(unmapped(*host)), text});
  } else {
    request.has_foreign_identifier = true;
  }
}

}  // namespace

std::variant<HeldRequest, HeldError> read_held_request(std::string_view body) {
  try {
    if (!utf8::is_valid(body.begin(), body.end())) throw InputError("the request is not UTF-8");
    const XmlDocument document(body);
    const auto roots = children_of(document.root());
    if (roots.size() != 1) throw InputError("a document has one root element");
    const XmlNode root = roots.front();
    if (local_name(root) != "locationRequest" || namespace_of(root) != kHeldNamespace) {
      return HeldError{"unsupportedMessage", "send a locationRequest in HELD's namespace"};
    }
    HeldRequest request;
    for (const XmlNode node : children_of(root, "locationType")) {
      if (namespace_of(node) == kHeldNamespace) read_types(node, request);
    }
    for (const XmlNode device : children_of(root, "device")) {
      if (namespace_of(device) != kIdentityNamespace) continue;
      const auto names = children_of(device);
      for (const XmlNode node : names) read_identifier(node, request);
      // It names somebody, though in no way that we know; that is not the sender.
      request.has_foreign_identifier |= !names.empty() && !request.names_device();
    }
    return request;
  } catch (const InputError& error) {
    return HeldError{"xmlError", escape(error.what())};
  }
}

}  // namespace geoconf::held
