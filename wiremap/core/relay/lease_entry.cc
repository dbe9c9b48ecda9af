#include "core/relay/lease_entry.h"

#include "core/text/text.h"

namespace geoconf {
namespace {

template <typename Value>
bool take(const LeaseValue& stored, Value& target) {
  const auto* value = std::get_if<Value>(&stored);
  if (value != nullptr) target = *value;
  return value != nullptr;
}

bool take_identifier(const LeaseValue& stored, Bytes& id) {
  const auto* text = std::get_if<std::string_view>(&stored);
  if (text == nullptr || !is_raw(*text)) return false;
  auto bytes = from_hex(text->substr(2));
  if (bytes) id = std::move(*bytes);
  return !id.empty() && id.size() <= kLongestIdentifier;
}

bool take_address(const LeaseValue& stored, std::optional<Address>& address) {
  const auto* text = std::get_if<std::string_view>(&stored);
  if (text != nullptr) address = Address::from_text(*text);
  return text != nullptr && address;
}

}  // namespace

void write_lease_entry(const LeaseEntry& entry,
                       const std::function<void(const std::string&, LeaseValue)>& write) {
  const Origin& origin = entry.evidence.origin;
  if (!origin.circuit_id.empty()) write("circuit-id", show_raw(origin.circuit_id));
  if (!origin.remote_id.empty()) write("remote-id", show_raw(origin.remote_id));
  if (!origin.subscriber_id.empty()) write("subscriber-id", show_raw(origin.subscriber_id));
  if (origin.relay) write("relay", to_string(*origin.relay));
  if (origin.off_link) write("off-link", true);
  if (!entry.evidence.trusted) write("trusted", false);
  write("seen", entry.seen);
}

void LeaseEntryReader::read(std::string_view key, const LeaseValue& value) {
  Origin& origin = entry_.evidence.origin;
  damaged_ |= (key == "version" && !take(value, version_)) ||
              (key == "circuit-id" && !take_identifier(value, origin.circuit_id)) ||
              (key == "remote-id" && !take_identifier(value, origin.remote_id)) ||
              (key == "subscriber-id" && !take_identifier(value, origin.subscriber_id)) ||
              (key == "relay" && !take_address(value, origin.relay)) ||
              (key == "off-link" && !take(value, origin.off_link)) ||
              (key == "trusted" && !take(value, entry_.evidence.trusted)) ||
              (key == "seen" && (!take(value, entry_.seen) || entry_.seen < 0));
}

std::optional<LeaseEntry> LeaseEntryReader::finish() && {
  const Evidence& evidence = entry_.evidence;
  if (damaged_ || version_ != kLeaseEntryVersion || (!evidence.trusted && !evidence.origin.relay)) {
    return std::nullopt;
  }
  return std::move(entry_);
}

}  // namespace geoconf
