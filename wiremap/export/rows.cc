#include "export/rows.h"

namespace geoconf {

Row row_of(const Switch& entry) {
  Row row;
  row[Field::kSwitch] = entry.name.text;
  row.set_list(Field::kRemoteId, entry.remote_ids);
  row.set_list(Field::kRelay, entry.relays);
  row.set_list(Field::kFormat, entry.formats);
  row.set_list(Field::kFormatV6, entry.formats_v6);
  row.set_list(Field::kRemoteIdPrefix, entry.remote_id_prefixes);
  row.set_list(Field::kPortName, entry.port_names);
  return row;
}

Field key_field(const Answer& entry) {
  if (entry.switch_id) return Field::kPort;
  return entry.rule == Rule::kCircuit ? Field::kCircuit : Field::kSubnet;
}

std::string key_text(const Answer& entry) {
  return entry.rule == Rule::kSwitch ? std::string(kEveryPort) : entry.label();
}

Row row_of(const CheckedWiremap& wiremap, const Answer& entry) {
  Row row = entry.switch_id ? row_of(wiremap.model().switches[*entry.switch_id]) : Row();
  row[key_field(entry)] = key_text(entry);
  row[Field::kJack] = entry.jack;
  row[Field::kPlace] = entry.place;
  return row;
}

void each_cell(const Row& row,
               const std::function<void(const Column&, const std::string&)>& visit) {
  for (int number = 0; number < static_cast<int>(Field::kCivic); ++number) {
    const auto field = static_cast<Field>(number);
    if (!row[field].empty()) visit({field}, row[field]);
  }
  for (const auto& [translation, type, value] : row.civic.fields()) {
    visit({Field::kCivic, type, translation}, value);
  }
}

Wiremap wiremap_of(const std::string& name, const Location& location) {
  Place place{{name}};
  place.take_position(location);
  if (location.datum != Datum::kWgs84) place.datum = location.datum;
  place.civic = location.civic;
  if (!location.elin.empty()) place.elin = location.elin;
  Wiremap wiremap;
  wiremap.places.push_back(std::move(place));
  return wiremap;
}

}  // namespace geoconf
