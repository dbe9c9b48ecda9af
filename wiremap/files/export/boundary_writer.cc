#include "files/export/boundary_writer.h"

#include <nlohmann/json.hpp>

#include "codec/civic_xml.h"
#include "codec/gml.h"
#include "files/export/geojson_writer.h"
#include "text/text.h"

namespace geoconf {

std::string write_lost(const std::vector<ServiceBoundary>& boundaries, Losses& losses) {
  pugi::xml_document document;
  const XmlNode parent =
      boundaries.size() == 1 ? XmlNode(document) : add_element(document, "findServiceResponse");
  for (const auto& boundary : boundaries) {
    const XmlNode mapping = add_element(parent, "mapping");
    for (const auto& [name, value] : boundary.lost_attributes) {
      set_attribute(mapping, name, escape(value));
    }
    if (!boundary.name.empty()) {
      set_attribute(add_element(mapping, "displayName", boundary.name), "xml:lang",
                    escape(boundary.name_language));
    }
    add_element(mapping, "service", boundary.service);
    const auto add_boundary = [&](const std::string& profile) {
      const XmlNode element = add_element(mapping, "serviceBoundary");
      set_attribute(element, "profile", profile);
      return element;
    };
    const XmlNode geodetic = boundary.areas.empty() ? XmlNode() : add_boundary("geodetic-2d");
    for (const auto& area : boundary.areas) add_gml_rings(geodetic, area);
    for (const auto& address : boundary.addresses) {
      add_civic_xml(add_boundary("civic"), address, losses);
    }
    for (const auto& uri : boundary.uris) add_element(mapping, "uri", uri);
    if (!boundary.number.empty()) add_element(mapping, "serviceNumber", boundary.number);
  }
  set_attribute(document.first_child(), "xmlns", "urn:ietf:params:xml:ns:lost1");
  return xml_text(document);
}

std::string write_boundaries_geojson(const std::vector<ServiceBoundary>& boundaries,
                                     Losses& losses) {
  std::vector<std::string> features;
  for (const auto& boundary : boundaries) {
    if (!boundary.addresses.empty()) losses.emplace_back("civic boundaries");
    if (boundary.uris.size() > 1) losses.emplace_back("a boundary's further URIs");
    if (boundary.areas.empty()) continue;
    Json properties{
        {"service", boundary.service}, {"uri", boundary.uris.front()}, {"name", boundary.name}};
    if (!boundary.number.empty()) properties["serviceNumber"] = boundary.number;
    if (!boundary.geojson_properties.empty()) properties = Json::parse(boundary.geojson_properties);
    Json polygons = Json::array();
    for (const auto& area : boundary.areas) {
      Json& rings = polygons.emplace_back(Json::array());
      for (const auto& ring : area) rings.push_back(ring_json(ring));
    }
    features.push_back(dump({{"type", "Feature"},
                             {"properties", properties},
                             {"geometry", {{"type", "MultiPolygon"}, {"coordinates", polygons}}}}));
  }
  return feature_collection(features);
}

}  // namespace geoconf
