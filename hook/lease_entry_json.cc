#include "hook/lease_entry_json.h"

namespace geoconf {
namespace {

using isc::data::Element;
using isc::dhcp::Lease;

isc::data::ConstElementPtr stored_entry(const Lease& lease) {
  const auto context = lease.getContext();
  return context && context->getType() == Element::map ? context->get(kLeaseEntryKey) : nullptr;
}

// Kea shares one context between the copies of a lease, the stored one too, so this makes another.
void replace_entry(Lease& lease, const isc::data::ConstElementPtr& entry) {
  const auto old = lease.getContext();
  if (old && old->getType() != Element::map) return;
  const auto context = Element::createMap();
  if (old) context->setValue(old->mapValue());
  if (entry) {
    context->set(kLeaseEntryKey, entry);
  } else {
    context->remove(kLeaseEntryKey);
  }
  lease.setContext(context->empty() ? nullptr : context);
}

}  // namespace

bool has_entry(const Lease& lease) {
  return stored_entry(lease) != nullptr;
}

std::optional<LeaseEntry> entry_of(const Lease& lease, Protocol protocol) {
  const auto json = stored_entry(lease);
  if (!json || json->getType() != Element::map) return std::nullopt;
  std::vector<LeaseField> fields;
  fields.reserve(json->size());
  for (const auto& [key, value] : json->mapValue()) {
    if (value->getType() == Element::integer) {
      fields.push_back({key, value->intValue()});
    } else if (value->getType() == Element::boolean) {
      fields.push_back({key, value->boolValue()});
    } else {
      fields.push_back({key, value->getType() == Element::string ? value->stringValue() : ""});
    }
  }
  return read_lease_entry(fields, protocol);
}

void store_entry(Lease& lease, const std::optional<LeaseEntry>& entry) {
  if (!entry) {
    if (has_entry(lease)) replace_entry(lease, nullptr);
    return;
  }
  const auto json = Element::createMap();
  for (const auto& field : write_lease_entry(*entry)) {
    std::visit([&](const auto& value) { json->set(field.key, Element::create(value)); },
               field.value);
  }
  replace_entry(lease, json);
}

void store_seen(Lease& lease, int64_t seen) {
  const auto old = stored_entry(lease);
  if (!old) return;
  const auto json = Element::createMap();
  json->setValue(old->mapValue());
  json->set("seen", Element::create(seen));
  replace_entry(lease, json);
}

}  // namespace geoconf
