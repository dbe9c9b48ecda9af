#include "cli/support/report.h"

#include "files/load.h"
#include "text/text.h"

namespace geoconf {

void print_diagnostics(const Diagnostics& diagnostics) {
  std::string text;
  for (const auto& diagnostic : diagnostics.sorted()) text += diagnostics.format(diagnostic) + "\n";
  fmt::print(stderr, "{}", text);
}

void print_warning(std::string_view message) {
  fmt::print(stderr, "kea-wiremap: warning: {}\n", message);
}

void print_json(const Json& json) {
  fmt::print("{}\n", dump(json, 2));
}

void print_row(std::string_view label, std::string_view value) {
  if (!value.empty()) fmt::print("{:<11} {}\n", label, escape(value));
}

CheckedWiremap load_or_fail(const std::string& path) {
  auto loaded = load_wiremap(path);
  print_diagnostics(loaded.diagnostics);
  if (loaded.wiremap) return std::move(*loaded.wiremap);
  throw InputError("{} has {}", escape(path),
                   count_of(loaded.diagnostics.count(Severity::kError), "error"));
}

}  // namespace geoconf
