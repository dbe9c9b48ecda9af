// The exact shapes of places. Kea names the place, but holds only its DHCP options, in which a
// shape has become a box. Safe to use from many threads.
#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>

#include "core/load/sources.h"
#include "core/model/place_tree.h"

namespace geoconf::held {

/// A place as Kea serves it.
struct ServedPlace {
  std::string digest;  ///< Of Kea's wiremap.
  std::string name;
  Bytes geodetic;  ///< Option 63.
  Bytes civic;     ///< Option 36.
};

class Atlas {
 public:
  explicit Atlas(std::string path) : path_(std::move(path)) {}

  /// From the very wiremap that Kea serves, for which it may wait a moment. If the disk no longer
  /// has that one, it is what Kea's options say. So it is never older than Kea's.
  Location locate(const ServedPlace& served);
  bool is_loaded() const;

  /// Loads the file if it has changed since the last time. For one thread.
  void refresh();
  /// Calls refresh() whenever locate() meets a new digest, and while no wiremap is loaded.
  [[noreturn]] void keep_fresh();

 private:
  struct Edition;
  using Clock = std::chrono::steady_clock;

  std::shared_ptr<const Edition> edition_for(const std::string& digest);

  const std::string path_;
  std::optional<Sources> last_read_;  ///< Belongs to refresh().
  std::string last_error_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  /// The newest first. kea-dhcp4 and kea-dhcp6 are reloaded one after the other, so there are two.
  std::deque<std::shared_ptr<const Edition>> editions_;
  /// A digest of Kea's that no edition has, and the round of refresh() that will have looked for
  /// it.
  std::map<std::string, uint64_t> missing_;
  uint64_t rounds_begun_ = 0;
  uint64_t rounds_ended_ = 0;
  uint64_t round_wanted_ = 0;
  Clock::time_point patient_until_{};
  bool newest_is_on_disk_ = false;
  bool is_lacking_ = false;
};

}  // namespace geoconf::held
