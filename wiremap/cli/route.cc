#include <nlohmann/json.hpp>

#include "cli/support/flags.h"
#include "cli/support/report.h"
#include "core/text/text.h"
#include "routing/boundary_writer.h"
#include "routing/router.h"

namespace geoconf {
namespace {

Json destination_json(const ServiceBoundary* boundary) {
  return {{"uri", boundary && !boundary->uris.empty() ? Json(boundary->uris.front()) : Json()},
          {"name", boundary ? Json(boundary->name) : Json()}};
}

class RouteCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.optional("WIREMAP", path_,
                       "The wiremap's YAML file; without one, only the boundaries are checked");
    arguments.list("--boundaries FILE...", boundary_files_,
                   "LoST mappings, or GeoJSON with service, uri and name");
    declare_name_property(arguments, name_property_);
    arguments.flag("--strict", strict_, "Fail if a boundary breaks a rule of RFC 5964");
    arguments.flag("--normalize", normalize_, "Write the boundaries so that they conform");
    arguments.optional("--as FORM", form_,
                       "With --normalize: lost or geojson; default that of the first file");
    output_.declare(arguments);
    declare_format(arguments, format_);
    arguments.json(json_);
    arguments.examples({"wiremap.yaml --boundaries police.xml fire.geojson",
                        "--boundaries police.xml --normalize -o conforming.xml"});
  }

  Status run() override {
    if (boundary_files_.empty()) throw UsageError("name the service boundaries with --boundaries");
    if (!normalize_ && (form_ || output_.is_file())) {
      throw UsageError("--as and -o go with --normalize");
    }
    if (form_ && form_ != "lost" && form_ != "geojson") {
      throw UsageError("--as takes lost or geojson");
    }
    if (!path_ && boundary_files_.back().ends_with(".yaml")) {
      throw UsageError("name the wiremap before --boundaries");
    }
    const auto boundaries = load_boundaries_or_fail(boundary_files_, name_property_, strict_);
    if (normalize_) write(boundaries);
    if (!path_ || (normalize_ && !output_.is_file())) return Status::kYes;
    const auto wiremap = load_or_fail(*path_);
    const auto routes = route(wiremap, boundaries, format_);
    if (json_) {
      print_json(json_of(routes, wiremap.places()));
    } else {
      print(routes, wiremap.places());
    }
    const auto flagged = std::count_if(routes.begin(), routes.end(), [](const Route& each) {
      return each.coverage != Coverage::kOk;
    });
    fmt::print(stderr, "{}, {} flagged\n", count_of(routes.size(), "route"), flagged);
    return flagged == 0 ? Status::kYes : Status::kNo;
  }

 private:
  void write(const std::vector<ServiceBoundary>& boundaries) const {
    const auto form =
        form_.value_or(boundaries.front().geojson_properties.empty() ? "lost" : "geojson");
    Losses losses;
    output_.write((form == "lost" ? write_lost : write_boundaries_geojson)(boundaries, losses));
    print_losses(form, losses);
  }

  static Json json_of(const std::vector<Route>& routes, const PlaceTree& places) {
    Json list = Json::array();
    for (const auto& each : routes) {
      Json json{{"place", places[each.place].name.text}, {"service", each.service}};
      json.update(destination_json(each.at_point.empty() ? nullptr : each.at_point.front()));
      json["status"] = name_of(each.coverage);
      Json& others = json["others"] = Json::array();
      for (size_t i = 1; i < each.at_point.size(); ++i) {
        others.push_back(destination_json(each.at_point[i]));
      }
      for (const auto* boundary : each.elsewhere) others.push_back(destination_json(boundary));
      list.push_back(std::move(json));
    }
    return list;
  }

  static void print(const std::vector<Route>& routes, const PlaceTree& places) {
    std::vector<std::vector<std::string>> rows{{"place", "service", "uri", "name", "status"}};
    for (const auto& each : routes) {
      const auto* first = each.at_point.empty() ? nullptr : each.at_point.front();
      rows.push_back(
          {places[each.place].name.text, std::string(each.service),
           first && !first->uris.empty() ? first->uris.front() : "-", first ? first->name : "-",
           each.coverage == Coverage::kOk
               ? "ok"
               : fmt::format("{}: {}", upper(name_of(each.coverage)), problem_of(each))});
    }
    print_table(rows);
  }

  std::optional<std::string> path_, form_;
  std::string name_property_;
  std::vector<std::string> boundary_files_;
  OutputFlags output_;
  Format format_ = Format::kDefault;
  bool strict_ = false;
  bool normalize_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_route() {
  return std::make_unique<RouteCommand>();
}

}  // namespace geoconf
