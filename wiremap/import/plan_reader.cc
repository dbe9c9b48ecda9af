#include "import/plan_reader.h"

#include <nlohmann/json.hpp>
#include <set>

#include "core/text/number.h"
#include "core/text/text.h"
#include "forms/geojson_features.h"
#include "geometry/hull.h"

namespace geoconf {
namespace {

// "North/2/", as a sheet's rooms are named.
std::string storey_of(const Row& row) {
  const auto floor = row.civic.get(CivicType::kFloor);
  std::string path;
  for (const auto part : {row.civic.get(CivicType::kBuilding),
                          floor.empty() ? std::string_view(row[Field::kLevel]) : floor}) {
    if (!part.empty()) path.append(part).append("/");
  }
  return path;
}

class PlanReader {
 public:
  PlanReader(Headings& headings, Diagnostics& diagnostics)
      : headings_(headings), diagnostics_(diagnostics) {}

  void add(const Feature& feature) {
    Row row = row_of(feature.properties, feature.source);
    if (row[Field::kPlace].empty()) row[Field::kPlace] = row.civic.get(CivicType::kRoom);
    if (row[Field::kPlace].empty()) {
      ++skipped_;
      return;
    }
    Geometry geometry = feature.geometry();
    if (geometry.datum != Datum::kWgs84 && row[Field::kDatum].empty()) {
      row[Field::kDatum] = name_of(geometry.datum);
    }
    if (const auto ports = feature.properties.find("ports");
        ports != feature.properties.end() && ports->is_array()) {
      for (const auto& port : *ports) {
        if (!port.is_object()) throw InputError("each of the \"ports\" must be an object");
        links_.push_back(row_of(port, feature.source));
        Row& link = links_.back();
        for (const auto field : {Field::kPlace, Field::kLevel}) link[field] = row[field];
        for (const auto type : {CivicType::kBuilding, CivicType::kFloor}) {
          link.set({Field::kCivic, type}, row.civic.get(type));
        }
      }
    }
    auto& parts = parts_[{row[Field::kPlace], storey_of(row)}];
    parts.push_back({std::move(row), std::move(geometry)});
  }

  void finish(FileId file, const RowSink& sink) {
    for (auto& named : parts_) {
      diagnostics_.attempt(named.second.front().row.source, [&] { hand_over(named.second, sink); });
    }
    for (auto& link : links_) diagnostics_.attempt(link.source, [&] { sink(link); });
    note_ignored({ignored_.begin(), ignored_.end()}, {file}, diagnostics_);
    if (skipped_ > 0) {
      diagnostics_.note({file}, "skipped {} without a name", count_of(skipped_, "feature"));
    }
    if (flat_ > 0) {
      diagnostics_.note(
          {file}, "{} at height 0 throughout, as drawing tools write for none, got no altitude",
          count_of(flat_, "feature"));
    }
  }

 private:
  struct Part {
    Row row;
    Geometry geometry;
  };

  Row row_of(const Json& properties, Source source) {
    std::vector<std::string> names;
    std::vector<std::string> values;
    for (const auto& [name, value] : properties.items()) {
      if (value.is_structured() && name != "ports") ignored_.insert(name);
      if (value.is_null() || value.is_structured()) continue;
      names.push_back(name);
      values.push_back(value.is_string()         ? value.get<std::string>()
                       : value.is_number_float() ? format_number(value.get<double>())
                                                 : dump(value));
    }
    if (names != last_names_) {
      columns_ = headings_.columns(names);
      last_names_ = names;
    }
    Row row;
    row.source = source;
    for (size_t i = 0; i < names.size(); ++i) {
      if (columns_[i] == Column{}) ignored_.insert(names[i]);
      row.set(columns_[i], trim(values[i]));
    }
    return row;
  }

  // A hull has no radius, so it must take in each point's.
  static void widen(Part& part) {
    const auto radius = part.row.place().radius;
    if (!radius) return;
    for (const Point point : std::exchange(part.geometry.points, {})) {
      const auto corners = bounds_of(Circle{point, *radius}).corners();
      part.geometry.points.insert(part.geometry.points.end(), corners.begin(), corners.end());
    }
    part.row[Field::kRadius].clear();
  }

  // A place is one region, so several parts become the hull of them all.
  std::optional<Shape> shape_of(std::vector<Part>& parts) {
    const Geometry& first = parts.front().geometry;
    if (parts.size() > 1 || first.points.size() + first.polygons.size() > 1) {
      std::for_each(parts.begin(), parts.end(), widen);
    }
    const Row& row = parts.front().row;
    std::vector<Point> points;
    size_t polygons = 0;
    bool only_polygons = true;
    for (const auto& [ignored, geometry] : parts) {
      points.insert(points.end(), geometry.points.begin(), geometry.points.end());
      only_polygons = only_polygons && geometry.points.empty();
      for (const auto& rings : geometry.polygons) {
        ++polygons;
        points.insert(points.end(), rings.front().begin(), rings.front().end());
        if (rings.size() > 1) {
          diagnostics_.note(row.source, "{} keeps its outline, without the holes",
                            quote(row[Field::kPlace]));
        }
      }
    }
    if (polygons == 1 && only_polygons) return Polygon(std::move(points));
    if (points.empty()) {
      if (row.civic.empty()) {
        diagnostics_.note(row.source, "{} has no geometry, and gives no place",
                          quote(row[Field::kPlace]));
      }
      return std::nullopt;
    }
    if (parts.size() > 1) {
      diagnostics_.warning(row.source, "{} features are named {}; the place covers them all",
                           parts.size(), quote(row[Field::kPlace]));
    } else if (points.size() > 1) {
      diagnostics_.note(row.source, "{} is not one polygon; the place is a region around it",
                        quote(row[Field::kPlace]));
    }
    return hull_of(points);
  }

  void hand_over(std::vector<Part>& parts, const RowSink& sink) {
    const auto shape = shape_of(parts);
    std::optional<Range> heights;
    for (const auto& part : parts) {
      if (const auto& own = part.geometry.heights) {
        heights = heights.value_or(*own).with(own->low).with(own->high);
      }
    }
    const bool flat = heights == Range{0, 0};
    flat_ += flat ? 1 : 0;
    for (auto& part : parts) {
      part.row.shape = shape;
      if (heights && !flat) {
        part.row.heights =
            heights->size() > 0 ? Altitude::meters(*heights) : Altitude::meters(heights->low);
      }
      sink(std::move(part.row));
    }
  }

  Headings& headings_;
  Diagnostics& diagnostics_;
  std::map<std::pair<std::string, std::string>, std::vector<Part>> parts_;  ///< By name and storey.
  std::vector<Row> links_;
  std::vector<std::string> last_names_;
  std::vector<Column> columns_;
  std::set<std::string> ignored_;
  size_t skipped_ = 0;
  size_t flat_ = 0;
};

}  // namespace

void read_plan(std::string_view text, FileId file, Headings& headings, Diagnostics& diagnostics,
               const RowSink& sink) {
  PlanReader reader(headings, diagnostics);
  each_feature(text, file, diagnostics, [&](const Feature& feature) { reader.add(feature); });
  reader.finish(file, sink);
}

void tell_namesakes_apart(std::vector<Row>& rows) {
  std::map<std::string, std::set<std::string>> storeys;
  for (const Row& row : rows) {
    if (row.shape) storeys[row[Field::kPlace]].insert(storey_of(row));
  }
  for (Row& row : rows) {
    std::string& name = row[Field::kPlace];
    if (storeys[name].size() < 2) continue;
    if (row.shape && row.civic.get(CivicType::kRoom).empty() && !row.civic.empty()) {
      row.civic.set(CivicType::kRoom, name);
    }
    name = storey_of(row) + name;
  }
}

}  // namespace geoconf
