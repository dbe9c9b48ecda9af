// A floor plan in GeoJSON.
#pragma once

#include "import/csv_reader.h"

namespace geoconf {

/// Hands over a row for each named feature, whose properties are read like a sheet's columns, and
/// one for each item of its "ports". Throws InputError where reading cannot go on.
void read_plan(std::string_view text, FileId file, Headings& headings, Diagnostics& diagnostics,
               const RowSink& sink);

/// For the rows of all plans. Features of one name on several floors, or in several buildings, are
/// different rooms: each gets its building and floor before its name.
void tell_namesakes_apart(std::vector<Row>& rows);

}  // namespace geoconf
