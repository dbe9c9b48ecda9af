#include "core/table/switch_index.h"

#include <algorithm>

namespace geoconf {

std::optional<SwitchId> SwitchIndex::owner(Scope scope, ByteView relay, ByteView id) const {
  const auto key = relay.empty() ? keys_.find(scope, id)
                                 : keys_.find(scope + static_cast<uint32_t>(relay.size()),
                                              Bytes(relay).append(id));
  return key ? std::optional(owners_[*key]) : std::nullopt;
}

// An identifier that a switch claims behind certain relays has an entry without a relay too, which
// is nobody's unless another switch claims it everywhere.
std::optional<SwitchId> SwitchIndex::owner_behind(Scope scope, const Origin& origin,
                                                  ByteView id) const {
  const auto anywhere = id.empty() ? std::nullopt : owner(scope, {}, id);
  if (!anywhere || !origin.relay || !has_relays_) return anywhere;
  return owner(scope, origin.relay->bytes(), id).value_or(*anywhere);
}

std::optional<SwitchId> SwitchIndex::by_remote_id(const Origin& origin) const {
  const ByteView id = origin.remote_id;
  if (const auto found = owner_behind(kRemoteId, origin, id)) return found;
  if (const auto found = owner_behind(kRemoteId, origin, unwrap_mac(id))) return found;
  const ByteView text = unwrap_text(id);
  if (const auto found = owner_behind(kRemoteId, origin, text)) return found;
  return owner_behind(kRemoteId, origin, to_mac(text).value_or(""));
}

std::optional<SwitchId> SwitchIndex::named_in(const Origin& origin) const {
  std::optional<SwitchId> named;
  for (const FormatId format : naming_formats_) {
    const auto reading = formats_[format].read(origin);
    const auto id = reading ? names_.find(0, reading->switch_name) : std::nullopt;
    if (!id) continue;
    const auto own = formats_of(*id, origin.protocol);
    if (std::find(own.begin(), own.end(), format) == own.end()) continue;
    if (named && named != id) return kNobody;
    named = id;
  }
  return named;
}

std::optional<Attachment> SwitchIndex::find(const Origin& origin) const {
  const auto named = named_in(origin);
  auto id = by_remote_id(origin);
  if (!id && named && named != kNobody) {
    id = owner_behind(kName, origin, name(*named)).value_or(kNobody);
  }
  const bool by_relay = !id && origin.relay;
  if (by_relay) id = owner(kRelay, origin.relay->bytes(), {});
  if (!id || id == kNobody || (named && named != id)) return std::nullopt;

  bool names_another = false;
  for (const FormatId format : formats_of(*id, origin.protocol)) {
    auto reading = formats_[format].read(origin);
    if (!reading) continue;
    if (!formats_[format].names_switch() || reading->switch_name == name(*id)) {
      return Attachment{*id, std::move(reading->port)};
    }
    names_another = true;
  }
  // A relay may be a router, with other switches behind it.
  return by_relay && names_another ? std::nullopt : std::optional(Attachment{*id});
}

bool SwitchIndex::can_have_port(SwitchId id, std::string_view port) const {
  for (const auto& formats : switches_[id].formats) {
    for (const FormatId format : formats) {
      if (formats_[format].can_give(port)) return true;
    }
  }
  return false;
}

}  // namespace geoconf
