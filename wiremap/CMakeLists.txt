find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(CLI11 REQUIRED)
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-cpp)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)

# What it takes to answer a packet. The hook links this and nothing else of ours.
add_library(wiremap_core STATIC
  text/bytes.cc text/number.cc text/text.cc
  location/altitude.cc location/civic.cc location/point.cc location/shape.cc
  codec/civic_option.cc codec/lci.cc codec/options.cc codec/point_text.cc
  table/address.cc table/circuit_format.cc table/compile.cc table/dhcp4_options.cc
  table/diagnostics.cc table/identifier.cc table/key_index.cc table/lease_entry.cc
  table/place_tree.cc table/port_pattern.cc table/switch_index.cc table/switch_index_builder.cc
  table/table.cc table/unknown_list.cc
  files/answer_json.cc files/input.cc files/live_wiremap.cc files/load.cc files/yaml_reader.cc files/yaml_stream.cc)
target_include_directories(wiremap_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(wiremap_core SYSTEM PUBLIC ${UTFCPP_INCLUDE_DIR})
target_link_libraries(wiremap_core
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::yaml PkgConfig::geographiclib OpenSSL::Crypto)

# What only kea-wiremap needs.
add_library(wiremap_tools STATIC
  table/lint.cc
  files/gazetteer.cc)
target_link_libraries(wiremap_tools PUBLIC wiremap_core)

add_executable(kea-wiremap
  cli/main.cc cli/check.cc cli/decode.cc cli/encode.cc cli/lookup.cc
  cli/support/flags.cc cli/support/option_report.cc cli/support/report.cc)
target_compile_definitions(kea-wiremap PRIVATE GEOCONF_VERSION="${PROJECT_VERSION}")
target_link_libraries(kea-wiremap PRIVATE wiremap_tools CLI11::CLI11)
