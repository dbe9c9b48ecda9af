#include "table/table.h"

#include "text/text.h"

namespace geoconf {

std::string_view name_of(Rule rule) {
  constexpr std::array<std::string_view, 4> kNames{"port", "circuit", "switch", "subnet"};
  return kNames.at(static_cast<size_t>(rule));
}

std::string Answer::label() const {
  return raw ? "0x" + lower(to_hex(key)) : std::string(key);
}

Answer Table::operator[](uint32_t id) const {
  const Entry& entry = entries_[id];
  const uint32_t scope = keys_.scope(id);
  const ByteView key = keys_.bytes(id);
  const bool on_switch = scope >= kFirstSwitch;
  const Rule own_rule = key.empty() ? Rule::kSwitch : Rule::kPort;
  const Rule global_rule = scope == kCircuits ? Rule::kCircuit : Rule::kSubnet;
  return {on_switch ? own_rule : global_rule,
          on_switch ? std::optional(scope - kFirstSwitch) : std::nullopt,
          on_switch ? switches_.name(scope - kFirstSwitch) : "",
          key,
          entry.raw,
          bytes_[entry.jack],
          entry.place,
          bytes_[places_[entry.place].name],
          files_[entry.file],
          entry.line,
          encoded(entry.place)};
}

std::optional<Answer> Table::lookup(const Origin& origin,
                                    const std::optional<Address>& /*client*/) const {
  if (origin.circuit_id.empty()) return std::nullopt;
  const auto id = switches_.find(origin);
  auto entry = id ? keys_.find(kFirstSwitch + *id, origin.circuit_id) : std::nullopt;
  if (!entry) entry = keys_.find(kCircuits, origin.circuit_id);
  return entry ? std::optional((*this)[*entry]) : std::nullopt;
}

}  // namespace geoconf
