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

std::string describe(const Table::Counts& counts) {
  return join({count_of(counts.places, "place"), count_of(counts.switches, "switch"),
               count_of(counts.ports, "port"), count_of(counts.circuits, "circuit"),
               count_of(counts.subnets, "subnet")},
              ", ");
}

std::string describe(const Answer& answer) {
  if (answer.rule == Rule::kSwitch) return fmt::format("switch {}", answer.switch_name);
  if (answer.rule == Rule::kPort) {
    return fmt::format("port {} of switch {}", answer.label(), answer.switch_name);
  }
  return fmt::format("{} {}", name_of(answer.rule), answer.label());
}

}  // namespace geoconf
