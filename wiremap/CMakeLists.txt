find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)

# What it takes to answer a packet. The hook links this and nothing else of ours.
add_library(wiremap_core STATIC
  text/bytes.cc text/name_hints.cc text/number.cc text/text.cc
  location/altitude.cc location/civic.cc location/point.cc location/shape.cc
  codec/civic_fit.cc codec/civic_option.cc codec/geo_tile.cc codec/geo_uri.cc codec/lci.cc codec/options.cc
  codec/civic_rendition.cc codec/point_text.cc
  table/address.cc table/circuit_format.cc table/compile.cc table/dhcp4_options.cc
  table/diagnostics.cc table/identifier.cc table/key_index.cc table/lease_entry.cc table/model.cc
  table/place_tree.cc table/port_pattern.cc table/switch_index.cc table/switch_index_builder.cc
  table/table.cc table/unknown_list.cc
  location/storey.cc table/inheritance.cc
  files/answer_json.cc files/input.cc files/live_wiremap.cc files/load.cc files/sources.cc
  files/yaml_parser.cc files/yaml_prepare.cc files/yaml_reader.cc files/yaml_stream.cc)
target_include_directories(wiremap_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(wiremap_core SYSTEM PUBLIC ${UTFCPP_INCLUDE_DIR})
target_link_libraries(wiremap_core
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::yaml PkgConfig::geographiclib OpenSSL::Crypto Threads::Threads)

find_package(pugixml REQUIRED)
pkg_check_modules(icu REQUIRED IMPORTED_TARGET icu-uc)
find_library(CSV_LIBRARY csv REQUIRED)
find_path(LEAFLET_DIR leaflet.min.js PATHS /usr/share/javascript/leaflet REQUIRED)
include(Embed)
set(page ${CMAKE_CURRENT_SOURCE_DIR}/files/map/page)
set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets.cc)
embed(${assets} files/map/assets.h
  kPageTemplate ${page}.html kPageStyle ${page}.css kPageScript ${page}.js
  kLeafletStyle ${LEAFLET_DIR}/leaflet.css kLeafletScript ${LEAFLET_DIR}/leaflet.min.js)

# What only kea-wiremap needs.
file(GLOB file_sources CONFIGURE_DEPENDS files/export/*.cc files/import/*.cc files/map/*.cc)
add_library(wiremap_tools STATIC
  text/fold.cc
  location/boundary_index.cc location/hull.cc location/service_boundary.cc
  codec/civic_collector.cc codec/civic_option_reader.cc
  location/country.cc location/outline_index.cc table/lint_conflicts.cc
  codec/civic_xml.cc codec/gml_reader.cc codec/gml_writer.cc codec/pidf_lo.cc codec/tlv_reader.cc
  codec/tlv_writer.cc codec/xml.cc
  table/call_info.cc table/diff.cc table/lint.cc table/router.cc
  files/boundary_reader.cc
  files/gazetteer.cc files/geojson_features.cc files/headings.cc files/output.cc files/row.cc
  ${file_sources} ${assets})
target_link_libraries(wiremap_tools PUBLIC wiremap_core pugixml::pugixml
                                    PRIVATE PkgConfig::icu Boost::headers ${CSV_LIBRARY})

# GCC finds uninitialised values in Boost.Geometry that are never read.
target_compile_options(wiremap_tools PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc cli/support/*.cc)
add_executable(kea-wiremap ${cli_sources})
target_compile_definitions(kea-wiremap PRIVATE GEOCONF_VERSION="${PROJECT_VERSION}")
target_link_libraries(kea-wiremap PRIVATE wiremap_tools CLI11::CLI11)
