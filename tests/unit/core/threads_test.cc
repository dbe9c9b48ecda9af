// CI also runs these under ThreadSanitizer.

#include <atomic>

#include "core/load/live_wiremap.h"
#include "core/relay/unknown_list.h"
#include "tests/unit/support.h"

namespace geoconf {
namespace {

using Threads = FileTest;

TEST_F(Threads, AReaderSeesOneWholeTableDuringReloads) {
  write("a.yaml", "version: 1\nplaces: {a: {}}\ncircuits: {'J[1-99]': a}");
  write("b.yaml", "version: 1\nplaces: {b: {}}\ncircuits: {'J[1-99]': b}");
  LiveWiremap live;
  live.load("a.yaml");
  std::atomic<int> mixed = 0;
  std::vector<std::jthread> readers(3);
  for (auto& reader : readers) {
    reader = std::jthread([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        const auto table = live.table();
        const auto place = [&](const Bytes& circuit) {
          return table->lookup({Protocol::kDhcp4, circuit}, {}).value().place;
        };
        mixed += place("J1") != place("J99") || !live.status().serving ? 1 : 0;
      }
    });
  }
  for (int i = 0; i < 50; ++i) {
    live.load(i % 2 == 0 ? "b.yaml" : "gone.yaml");
    live.load_later("a.yaml", [](const auto&) {});
  }
  live.wait();
  readers.clear();
  EXPECT_EQ(mixed, 0);
  EXPECT_EQ(live.status().serving->file, "a.yaml");
  EXPECT_FALSE(live.status().loading);
}

TEST_F(Threads, TheUnknownListStaysBoundedAndLosesNoCount) {
  constexpr size_t kEach = 2000;
  UnknownList list;
  std::vector<std::jthread> writers(4);
  for (size_t id = 0; id < writers.size(); ++id) {
    writers[id] = std::jthread([&list, id] {
      for (size_t i = 0; i < kEach; ++i) {
        list.record({{Protocol::kDhcp4, "often"}}, 1, 50);
        list.record({{Protocol::kDhcp4, fmt::format("{}-{}", id, i)}}, 1, 50);
        if (i % 100 == 0) {
          EXPECT_LE(list.snapshot().entries.size(), 50);
        }
      }
    });
  }
  for (auto& writer : writers) writer.join();
  list.record({{Protocol::kDhcp4, "often"}}, 2, 50);
  const auto [entries, dropped] = list.snapshot();
  EXPECT_EQ(entries.front().count, 4 * kEach + 1);
  EXPECT_EQ(dropped, 4 * kEach - 49);
  EXPECT_EQ(list.clear(), 50);
}

}  // namespace
}  // namespace geoconf
