#include "hook/lease_entry_json.h"

namespace geoconf {
namespace {

using isc::data::Element;
using isc::dhcp::Lease;

isc::data::ConstElementPtr stored_entry(const Lease& lease) {
  const auto context = lease.getContext();
  return context && context->getType() == Element::map ? context->get(kLeaseEntryKey) : nullptr;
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

// Kea shares one context between the copies of a lease, the stored one too, so this makes another.
void store_entry(Lease& lease, const std::optional<LeaseEntry>& entry) {
  const auto old = lease.getContext();
  if ((old && old->getType() != Element::map) || (!entry && !stored_entry(lease))) return;
  const auto context = Element::createMap();
  if (old) context->setValue(old->mapValue());
  if (entry) {
    const auto json = Element::createMap();
    for (const auto& field : write_lease_entry(*entry)) {
      std::visit([&](const auto& value) { json->set(field.key, Element::create(value)); },
                 field.value);
    }
    context->set(kLeaseEntryKey, json);
  } else {
    context->remove(kLeaseEntryKey);
  }
  lease.setContext(context->empty() ? nullptr : context);
}

}  // namespace geoconf
