#include "review/gazetteer.h"

#include <fstream>

#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {

Gazetteer read_system_gazetteer() {
  Gazetteer gazetteer;
  std::ifstream file("/usr/share/zoneinfo/zone.tab");
  for (std::string line; std::getline(file, line);) {
    const auto columns = split(line, '\t');
    if (line.starts_with('#') || columns.size() < 2) continue;
    // ISO 6709, +DDMM+DDDMM; whole degrees are enough here.
    const size_t cut = columns[1].find_first_of("+-", 1);
    if (cut == std::string_view::npos) continue;
    const auto latitude = to_number(columns[1].substr(0, 3));
    const auto longitude = to_number(columns[1].substr(cut, 4));
    if (latitude && longitude) {
      gazetteer.emplace(columns[0], Point(Latitude{*latitude}, Longitude{*longitude}));
    }
  }
  return gazetteer;
}

}  // namespace geoconf
