// The table that is being served, and its replacement. Safe to use from many threads.
//
// A reader holds its table for as long as it needs it, so it never sees a mix of two, and never
// waits for a load.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "core/load/sources.h"
#include "core/table/table.h"

namespace geoconf {

class LiveWiremap {
 public:
  /// By Rule: how many entries of the table served before are not in its successor.
  using Losses = std::array<size_t, kRules.size()>;
  /// One attempt to load a file.
  struct Load {
    std::string file;
    int64_t time = 0;  ///< When it ended, in seconds since 1970.
    double seconds = 0;
    std::optional<Sources> sources{};
    std::shared_ptr<const Table> table{};  ///< Null if it failed.
    size_t error_count = 0;
    std::vector<std::string> errors{};
    std::vector<std::string> warnings{};
    Losses lost{};
  };
  struct Status {
    std::shared_ptr<const Load> serving;  ///< The last good load, if there was one.
    std::shared_ptr<const Load> latest;   ///< Null before the first.
    bool loading;
  };
  using Report = std::function<void(const Status&)>;

  ~LiveWiremap() { wait(); }

  /// Null until a load has succeeded.
  std::shared_ptr<const Table> table() const;
  Status status() const;
  /// Whether a table is served that `file` and its includes no longer spell. Files are read only if
  /// they have been touched since they were last compared.
  bool is_outdated(const std::string& file);

  /// Swaps in the whole file, or keeps the old table.
  Status load(const std::string& file);
  /// As load(), but takes the outcome of the last good or the latest load if the files are the
  /// same.
  Status load_if_changed(const std::string& file);
  /// Loads on a thread of its own, which then calls `report`. Requests made during a load become
  /// one further load. This and wait() belong to one thread.
  void load_later(const std::string& file, Report report);
  void wait();

 private:
  struct Comparison {
    std::weak_ptr<const Load> load;
    std::string stamp;
    bool outdated;
  };

  void adopt(const std::shared_ptr<const Load>& load);
  void work(const Report& report);

  std::mutex load_mutex_;  ///< Held for a whole load, so that an older file never wins.
  mutable std::mutex mutex_;
  std::shared_ptr<const Load> serving_;
  std::shared_ptr<const Load> latest_;
  std::optional<Comparison> compared_;
  std::optional<std::string> requested_;
  bool working_ = false;
  std::thread worker_;
};

}  // namespace geoconf
