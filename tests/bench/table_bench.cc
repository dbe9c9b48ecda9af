// Load and look-up of the wiremaps given. Beside each lies a .queries file, whose lines are a
// Circuit-ID and a Remote-ID in hex, and the place that they must find.

#include <benchmark/benchmark.h>

#include <fstream>

#include "core/load/load.h"

namespace {

using namespace geoconf;

void load(benchmark::State& state, const std::filesystem::path& path) {
  for ([[maybe_unused]] auto round : state) {
    if (!load_wiremap(path).wiremap) state.SkipWithError("the wiremap has errors");
  }
}

void look_up(benchmark::State& state, std::filesystem::path path) {
  static std::map<std::filesystem::path, Table> tables;  // This is called several times a file.
  if (!tables.contains(path)) tables.emplace(path, load_wiremap(path).wiremap.value().take_table());
  const Table& table = tables.at(path);
  std::vector<std::pair<Origin, std::string>> queries;
  std::ifstream file(path.replace_extension(".queries"));
  for (std::string circuit, remote, place; file >> circuit >> remote >> place;) {
    queries.push_back({{Protocol::kDhcp4, from_hex(circuit).value(), from_hex(remote).value(),
                        Address::parse("192.0.2.1")},
                       place});
  }
  size_t next = 0;
  for ([[maybe_unused]] auto round : state) {
    const auto& [origin, place] = queries.at(next++ % queries.size());
    const auto answer = table.lookup(origin, std::nullopt);
    if (!answer || answer->place != place) state.SkipWithError("a wrong answer");
  }
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  for (const std::filesystem::path path : std::span(argv + 1, argv + argc)) {
    benchmark::RegisterBenchmark(("load/" + path.stem().string()).c_str(), load, path)
        ->Unit(benchmark::kMillisecond);
    benchmark::RegisterBenchmark(("lookup/" + path.stem().string()).c_str(), look_up, path);
  }
  benchmark::RunSpecifiedBenchmarks();
}
