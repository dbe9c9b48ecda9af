#include "table/lease_entry.h"

#include "text/text.h"

namespace geoconf {
namespace {

constexpr int64_t kLeaseEntryVersion = 1;

template <typename Value>
bool take(const LeaseField& field, Value& target) {
  const auto* value = std::get_if<Value>(&field.value);
  if (value != nullptr) target = *value;
  return value != nullptr;
}

bool take_identifier(const LeaseField& field, Bytes& id) {
  const auto* text = std::get_if<std::string>(&field.value);
  if (text == nullptr || !is_raw(*text)) return false;
  id = from_hex(std::string_view(*text).substr(2)).value_or("");
  return !id.empty() && id.size() <= kLongestIdentifier;
}

bool take_address(const LeaseField& field, std::optional<Address>& address) {
  const auto* text = std::get_if<std::string>(&field.value);
  if (text != nullptr) address = Address::from_text(*text);
  return text != nullptr && address;
}

}  // namespace

std::vector<LeaseField> write_lease_entry(const LeaseEntry& entry) {
  const Origin& origin = entry.evidence.origin;
  std::vector<LeaseField> fields;
  fields.reserve(5);
  fields.push_back({"version", kLeaseEntryVersion});
  if (!origin.circuit_id.empty()) fields.push_back({"circuit-id", show_raw(origin.circuit_id)});
  if (!origin.remote_id.empty()) fields.push_back({"remote-id", show_raw(origin.remote_id)});
  if (origin.relay) fields.push_back({"relay", to_string(*origin.relay)});
  if (origin.off_link) fields.push_back({"off-link", true});
  if (!entry.evidence.trusted) fields.push_back({"trusted", false});
  fields.push_back({"seen", entry.seen});
  return fields;
}

std::optional<LeaseEntry> read_lease_entry(const std::vector<LeaseField>& fields,
                                           Protocol protocol) {
  LeaseEntry entry{{{protocol}}};
  Origin& origin = entry.evidence.origin;
  int64_t version = 0;
  for (const auto& field : fields) {
    const std::string_view key = field.key;
    if ((key == "version" && !take(field, version)) ||
        (key == "circuit-id" && !take_identifier(field, origin.circuit_id)) ||
        (key == "remote-id" && !take_identifier(field, origin.remote_id)) ||
        (key == "relay" && !take_address(field, origin.relay)) ||
        (key == "off-link" && !take(field, origin.off_link)) ||
        (key == "trusted" && !take(field, entry.evidence.trusted)) ||
        (key == "seen" && (!take(field, entry.seen) || entry.seen < 0))) {
      return std::nullopt;
    }
  }
  if (!entry.evidence.trusted && !origin.relay) return std::nullopt;
  return version == kLeaseEntryVersion ? std::optional(entry) : std::nullopt;
}

}  // namespace geoconf
