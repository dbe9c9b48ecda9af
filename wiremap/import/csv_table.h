// The records of a CSV or TSV file.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/text/bytes.h"
#include "core/text/diagnostics.h"

namespace geoconf {

struct CsvRecord {
  uint32_t line = 0;               ///< Where it begins.
  std::vector<std::string> cells;  ///< Trimmed.
};

/// Refuses a workbook. Text that is not Unicode is read as `encoding`, or else as Windows-1252,
/// with a warning. Throws InputError.
std::string decode_sheet(Bytes bytes, const std::string& encoding, FileId file,
                         Diagnostics& diagnostics);

/// Calls `take` for each record that is not blank, until it returns false. Throws TextError.
void each_csv_record(std::string_view text, char delimiter,
                     const std::function<bool(const CsvRecord&)>& take);

}  // namespace geoconf
