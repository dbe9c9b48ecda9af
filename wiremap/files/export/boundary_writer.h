#pragma once

#include "location/location_object.h"
#include "location/service_boundary.h"

namespace geoconf {

/// One mapping, or several in a findServiceResponse.
std::string write_lost(const std::vector<ServiceBoundary>& boundaries, Losses& losses);
std::string write_boundaries_geojson(const std::vector<ServiceBoundary>& boundaries,
                                     Losses& losses);

}  // namespace geoconf
