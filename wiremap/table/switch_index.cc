#include "table/switch_index.h"

#include "text/text.h"

namespace geoconf {

SwitchIndex::SwitchIndex(std::span<const Switch> switches, Diagnostics& diagnostics) {
  for (const auto& entry : switches) {
    const auto id = static_cast<SwitchId>(names_.size());
    names_.push_back(entry.name.text);
    std::vector<Bytes> remotes(entry.remote_ids.empty() ? 1 : 0);
    std::vector<Bytes> relays(entry.relays.empty() ? 1 : 0);
    for (const auto& remote : entry.remote_ids) {
      diagnostics.attempt(remote.source, [&] {
        for (auto& key : remote_id_keys(remote.text)) remotes.push_back(std::move(key));
      });
    }
    for (const auto& relay : entry.relays) {
      diagnostics.attempt(relay.source,
                          [&] { relays.emplace_back(Address::parse(relay.text).bytes()); });
    }
    if (entry.remote_ids.empty() && entry.relays.empty()) {
      diagnostics.error(entry.name.source, "switch {} needs a remote-id or a relay",
                        quote(entry.name.text));
    }
    for (const auto& remote : remotes) {
      for (const auto& relay : relays) {
        const auto [key, is_new] = keys_.add(static_cast<uint32_t>(relay.size()), relay + remote);
        if (is_new) owners_.push_back(id);
        if (owners_[key] != id) {
          diagnostics.error(entry.name.source, "switch {} cannot be told from {}",
                            quote(entry.name.text), quote(names_[owners_[key]]));
        }
      }
    }
  }
}

std::optional<SwitchId> SwitchIndex::find(const Origin& origin) const {
  const Bytes relay(origin.relay ? origin.relay->bytes() : "");
  const auto scope = static_cast<uint32_t>(relay.size());
  auto key = keys_.find(scope, relay + origin.remote_id);
  if (!key) key = keys_.find(0, origin.remote_id);
  if (!key) key = keys_.find(scope, relay);
  return key ? std::optional(owners_[*key]) : std::nullopt;
}

}  // namespace geoconf
