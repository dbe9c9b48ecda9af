// From sheets, plans and wiremaps to one checked wiremap.
#pragma once

#include <filesystem>
#include <functional>

#include "core/table/compile.h"
#include "forms/headings.h"
#include "import/importer.h"

namespace geoconf {

class Import {
 public:
  struct Options {
    Importer::Options rows{};
    Headings headings{};
    std::string encoding{};  ///< Of sheets; empty to detect it.
    /// Called now and then with the number of rows read.
    std::function<void(size_t)> progress{};
  };

  explicit Import(Options options) : options_(std::move(options)) {}

  /// A wiremap is known by its extension, and GeoJSON by its content. All else is a sheet.
  void add_file(const std::filesystem::path& path);
  void add_bytes(std::string name, Bytes bytes);
  /// Nothing if there is an error.
  std::optional<CheckedWiremap> finish();

  Diagnostics& diagnostics() { return diagnostics_; }
  size_t rows() const { return rows_; }

 private:
  void read(FileId file, Bytes bytes);

  Options options_;
  Diagnostics diagnostics_;
  Importer importer_{options_.rows, diagnostics_};
  std::vector<Row> features_;  ///< They wait until every plan is read.
  size_t rows_ = 0;
};

}  // namespace geoconf
