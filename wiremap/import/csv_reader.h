// A cabling list, as a spreadsheet saves it.
#pragma once

#include <functional>

#include "forms/headings.h"

namespace geoconf {

/// Takes one row. An InputError from it is reported at the row's line.
using RowSink = std::function<void(Row)>;

/// Finds the delimiter and the header, and reports every row that it does not hand over. Throws
/// InputError where reading cannot go on.
void read_csv(std::string_view text, FileId file, Headings& headings, Diagnostics& diagnostics,
              const RowSink& sink);

/// One note that names the headings of `file` that have no meaning.
void note_ignored(const std::vector<std::string>& ignored, Source source, Diagnostics& diagnostics);

}  // namespace geoconf
