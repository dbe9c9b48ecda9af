// Service boundaries from LoST mappings (RFC 5222), alone or in a response, and from GeoJSON.
#pragma once

#include "core/text/diagnostics.h"
#include "routing/service_boundary.h"

namespace geoconf {

/// Adds the boundaries of `text` in their conforming form, and reports each ring that breaks a rule
/// of RFC 5964. What it does not read gets a note. `name_property` is the GeoJSON property that
/// names the answering point, if not one of the usual. Throws InputError where reading cannot go
/// on.
void read_boundaries(std::string_view text, FileId file, std::vector<ServiceBoundary>& boundaries,
                     Diagnostics& diagnostics, std::string_view name_property = {});

}  // namespace geoconf
