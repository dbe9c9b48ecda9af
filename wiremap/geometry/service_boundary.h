// Where a service, such as the police, is answered by whom (RFC 5222), and the rules of RFC 5964
// for the holes in such an area.
//
// Edges are straight in latitude and longitude, and take the short way round the Earth.
#pragma once

#include <map>

#include "core/location/civic.h"
#include "core/location/point.h"

namespace geoconf {

/// A polygon's rings: the exterior, then the holes.
using Area = std::vector<std::vector<Point>>;

struct ServiceBoundary {
  std::string service{};  ///< Such as urn:service:sos.police.
  std::string name{};
  std::vector<std::string> uris{};  ///< Empty if the answering point is known only by its name.
  std::string number{};
  /// They conform to RFC 5964, and their rings do not repeat the first point.
  std::vector<Area> areas{};
  /// An address lies within if it has every field of one of these.
  std::vector<CivicAddress> addresses{};
  /// What else its file said of it, to be written back.
  std::string name_language = "und";
  std::map<std::string, std::string> lost_attributes{};
  std::string geojson_properties{};
};

struct RingFault {
  size_t ring;  ///< 0 is the exterior.
  std::string message;
  bool is_fatal = false;  ///< What was meant cannot be told.
};

struct ConformedArea {
  std::vector<RingFault> faults;
  /// The same region with holes merged, inlets opened, parts split and rings turned.
  std::vector<Area> areas;
};

/// `written` has the rings as in the file, with their closing points.
ConformedArea conform(const Area& written);

}  // namespace geoconf
