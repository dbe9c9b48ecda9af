#include "import/import.h"

#include "core/load/load.h"
#include "core/text/input.h"
#include "core/text/text.h"
#include "forms/geojson_features.h"
#include "import/csv_table.h"
#include "import/plan_reader.h"

namespace geoconf {

void Import::add_file(const std::filesystem::path& path) {
  if (const auto extension = lower(path.extension().string());
      extension == ".yaml" || extension == ".yml") {
    Wiremap model;
    if (read_wiremap(path, model, diagnostics_)) importer_.add(model);
    return;
  }
  const FileId file = diagnostics_.add_file(path.string());
  attempt_file(diagnostics_, file, [&] { read(file, read_file_or_pipe(path)); });
}

void Import::add_bytes(std::string name, Bytes bytes) {
  const FileId file = diagnostics_.add_file(std::move(name));
  attempt_file(diagnostics_, file, [&] { read(file, std::move(bytes)); });
}

void Import::read(FileId file, Bytes bytes) {
  constexpr size_t kRowsAStep = 2000;
  const auto text = decode_sheet(std::move(bytes), options_.encoding, file, diagnostics_);
  const bool is_plan = looks_like_json(text);
  (is_plan ? read_plan : read_csv)(text, file, options_.headings, diagnostics_, [&](Row row) {
    if (++rows_ % kRowsAStep == 0 && options_.progress) options_.progress(rows_);
    if (is_plan) {
      features_.push_back(std::move(row));
    } else {
      importer_.add(std::move(row));
    }
  });
}

std::optional<CheckedWiremap> Import::finish() {
  tell_namesakes_apart(features_);
  for (const Row& row : std::exchange(features_, {})) {
    diagnostics_.attempt(row.source, [&] { importer_.add(row); });
  }
  for (const auto& heading : options_.headings.unused()) {
    diagnostics_.warning({}, "no file has the column {}", quote(heading));
  }
  // A row that could not be read would also show as a place that is missing.
  const bool all_read = !diagnostics_.failed();
  Wiremap model = std::move(importer_).finish();
  return all_read ? CheckedWiremap::compile(std::move(model), diagnostics_) : std::nullopt;
}

}  // namespace geoconf
