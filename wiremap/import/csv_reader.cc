#include "import/csv_reader.h"

#include <algorithm>

#include "core/text/input.h"
#include "core/text/text.h"
#include "forms/cells.h"
#include "import/csv_table.h"

namespace geoconf {
namespace {

struct Header {
  char delimiter = ',';
  CsvRecord record{};
  ptrdiff_t known = 0;
};

// The row near the top, and the delimiter, that give the most known headings.
Header find_header(std::string_view text, const Headings& headings) {
  constexpr size_t kMostTitleRows = 30;
  constexpr size_t kMostTitleBytes = 1 << 20;
  const bool declared = lower(text.substr(0, 4)) == "sep=" && text.size() > 4;
  Header best;
  for (const char delimiter : declared ? text.substr(4, 1) : ",;\t|") {
    size_t rows = 0;
    try {
      each_csv_record(text.substr(0, kMostTitleBytes), delimiter, [&](const CsvRecord& record) {
        const auto known = std::count_if(record.cells.begin(), record.cells.end(),
                                         [&](const auto& cell) { return headings.knows(cell); });
        if (known > best.known) best = {delimiter, record, known};
        return ++rows <= kMostTitleRows;
      });
    } catch (const TextError&) {
      continue;  // With the right delimiter it comes again, when the rows are read.
    }
  }
  if (best.known < 2) {
    throw TextError(1, 0,
                    "found no header row with two known headings, such as Switch, Port, Room or "
                    "Latitude; name others with --column HEADING=FIELD");
  }
  return best;
}

class SheetReader {
 public:
  SheetReader(Header header, FileId file, Headings& headings, Diagnostics& diagnostics)
      : header_(std::move(header)), file_(file), diagnostics_(diagnostics) {
    try {
      columns_ = headings.columns(header_.record.cells);
    } catch (const InputError& error) {
      throw TextError(header_.record.line, 0, error.what());
    }
    std::vector<std::string> ignored;
    for (size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i] == Column{}) ignored.push_back(header_.record.cells[i]);
    }
    std::erase(ignored, "");
    note_ignored(ignored, {file, header_.record.line}, diagnostics);
  }

  void read(std::string_view text, const RowSink& sink) {
    each_csv_record(text, header_.delimiter, [&](const CsvRecord& record) {
      decimal_commas_ = record.line > header_.record.line && has_decimal_comma(record);
      return !decimal_commas_;
    });
    each_csv_record(text, header_.delimiter, [&](const CsvRecord& record) {
      const Source source{file_, record.line};
      if (record.line < header_.record.line) {
        if (!lower(record.cells.front()).starts_with("sep=")) {
          diagnostics_.note(source, "skipped a row above the header: {}",
                            quote(record.cells.front()));
        }
      } else if (record.cells != header_.record.cells) {
        diagnostics_.attempt(source, [&] { read_row(record, sink); });
      } else if (record.line > header_.record.line) {
        diagnostics_.note(source, "skipped a repeat of the header");
      }
      return true;
    });
  }

 private:
  bool has_decimal_comma(const CsvRecord& record) const {
    for (size_t i = 0; i < std::min(columns_.size(), record.cells.size()); ++i) {
      const Field field = columns_[i].field;
      const bool tells =
          field == Field::kLatitude || (is_numeric(field) && header_.delimiter == ';');
      if (tells && record.cells[i].find(',') != std::string::npos) return true;
    }
    return false;
  }

  void read_row(const CsvRecord& record, const RowSink& sink) {
    const auto& cells = record.cells;
    const auto& names = header_.record.cells;
    Row row;
    row.source = {file_, record.line};
    const auto end = cells.begin() + std::min(std::ssize(cells), std::ssize(columns_));
    if (std::any_of(end, cells.end(), [](const auto& cell) { return !cell.empty(); })) {
      throw InputError(
          "the row has {} but the header has {}; put quotes around a cell that holds {}",
          count_of(cells.size(), "cell"), columns_.size(), quote({&header_.delimiter, 1}));
    }
    for (size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].empty()) continue;
      report_swallowed_rows(cells[i], row.source);
      try {
        row.set(columns_[i], restore_cell(cells[i], columns_[i].field, decimal_commas_));
      } catch (const InputError& error) {
        throw InputError("column {}: {}", quote(names[i]), error.what());
      }
    }
    const bool has_ports = std::count(columns_.begin(), columns_.end(), Column{Field::kPort}) > 0;
    if (has_ports && row[Field::kPort].empty()) row.port_is_blank = true;
    if (cells.size() < names.size() && !names.back().empty() && !std::exchange(saw_short_, true)) {
      diagnostics_.warning(row.source, "the row has only {} of {} cells; is the file cut short?",
                           cells.size(), names.size());
    }
    sink(std::move(row));
  }

  void report_swallowed_rows(std::string_view cell, Source source) {
    const size_t breaks = std::count(cell.begin(), cell.end(), '\n');
    if (breaks == 0) return;
    // Two stray quotes take in at least one row's worth of delimiters for each line break.
    const size_t delimiters = std::count(cell.begin(), cell.end(), header_.delimiter);
    if (delimiters >= breaks * (columns_.size() - 1)) {
      throw InputError(
          "a quoted cell runs on to line {}, and seems to hold whole rows; mend the quotes, or "
          "take "
          "the line break out of the cell",
          source.line + breaks);
    }
    if (delimiters + 1 >= columns_.size()) {  // Some of its lines may be empty, or short.
      diagnostics_.warning(source, "a quoted cell seems to hold whole rows; is a quote missing?");
    }
  }

  Header header_;
  FileId file_;
  Diagnostics& diagnostics_;
  std::vector<Column> columns_;
  bool decimal_commas_ = false;
  bool saw_short_ = false;
};

}  // namespace

void note_ignored(const std::vector<std::string>& ignored, Source source,
                  Diagnostics& diagnostics) {
  if (ignored.empty()) return;
  std::vector<std::string> quoted(ignored.size());
  std::transform(ignored.begin(), ignored.end(), quoted.begin(), quote);
  diagnostics.note(source, "ignored {}: {}; --column HEADING=FIELD gives one a meaning",
                   count_of(ignored.size(), "column"), join(quoted, ", "));
}

void read_csv(std::string_view text, FileId file, Headings& headings, Diagnostics& diagnostics,
              const RowSink& sink) {
  const Header header = find_header(text, headings);
  SheetReader(header, file, headings, diagnostics).read(text, sink);
}

}  // namespace geoconf
