#include "files/export/geojson_writer.h"

#include <nlohmann/json.hpp>

#include "files/export/rows.h"
#include "files/headings.h"
#include "files/import/cells.h"
#include "text/number.h"
#include "text/text.h"

namespace geoconf {
namespace {

Json properties_of(const Row& row, Json properties) {
  each_cell(row, [&](const Column& column, const std::string& text) {
    const Field field = column.field;
    if (field == Field::kPlace || field == Field::kLatitude || field == Field::kLongitude ||
        field == Field::kPolygon) {
      return;
    }
    properties[heading_of(column)] =
        is_numeric(field) ? Json(parse_number(text, "a number")) : Json(text);
  });
  return properties;
}

Json geometry_json(const std::optional<Shape>& shape) {
  if (!shape) return nullptr;
  if (const auto* polygon = std::get_if<Polygon>(&*shape)) {
    return {{"type", "Polygon"},
            {"coordinates", Json::array({ring_json(polygon->counter_clockwise())})}};
  }
  const Point center = center_of(*shape);
  return {{"type", "Point"}, {"coordinates", {center.longitude(), center.latitude()}}};
}

}  // namespace

Json ring_json(const std::vector<Point>& vertices) {
  Json ring = Json::array();
  const auto longitudes = continuous_longitudes(vertices);
  for (size_t i = 0; i < vertices.size(); ++i) {
    ring.push_back({std::abs(longitudes[i]) <= 360 ? longitudes[i] : vertices[i].longitude(),
                    vertices[i].latitude()});
  }
  ring.push_back(Json(ring.front()));
  return ring;
}

std::string feature_collection(const std::vector<std::string>& features) {
  return fmt::format("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n",
                     join(features, ",\n"));
}

std::string write_geojson(const CheckedWiremap& wiremap) {
  const auto entries = entries_by_place(wiremap);
  std::vector<std::string> features;
  for (PlaceId id = 0; id < entries.size(); ++id) {
    if (entries[id].empty() && !wiremap.is_whole(id)) continue;
    const Location location = wiremap.places().location(id);
    Row row;
    row.describe(location);
    Json properties = properties_of(row, {{"name", wiremap.places()[id].name.text}});
    for (const uint32_t entry : entries[id]) {
      properties["ports"].push_back(
          properties_of(row_of(wiremap, wiremap.table()[entry]), Json::object()));
    }
    features.push_back(dump({{"type", "Feature"},
                             {"properties", properties},
                             {"geometry", geometry_json(location.shape)}}));
  }
  return feature_collection(features);
}

}  // namespace geoconf
