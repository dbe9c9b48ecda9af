#pragma once

#include "core/table/compile.h"

namespace geoconf {

/// A row a port, each with all that its place inherits; then a row for each place and switch that
/// no port leads to. UTF-8 with a byte-order mark, which Excel needs.
std::string write_csv(const CheckedWiremap& wiremap);

/// A cell that a spreadsheet shows as this text, and never runs. The text has no line break.
std::string csv_text(const std::string& text);

}  // namespace geoconf
