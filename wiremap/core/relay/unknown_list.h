// The circuits that devices came from and that matched no port. Safe to use from many threads.
#pragma once

#include <list>
#include <map>
#include <mutex>
#include <vector>

#include "core/relay/identifier.h"

namespace geoconf {

class UnknownList {
 public:
  struct Entry {
    Origin origin;
    uint64_t count;
    int64_t last_seen;  ///< Seconds since 1970.
  };
  struct Snapshot {
    std::vector<Entry> entries;  ///< The latest first.
    uint64_t dropped;            ///< Entries that had to make room.
  };

  /// Keeps the `limit` latest circuits. True if this one was not among them.
  bool record(const Origin& origin, int64_t now, size_t limit);
  Snapshot snapshot() const;
  /// Returns how many entries there were.
  size_t clear();

 private:
  struct Before {
    bool operator()(const Origin* a, const Origin* b) const;
  };

  mutable std::mutex mutex_;
  std::list<Entry> entries_;
  /// A tree, because packets choose the keys and could crowd a hash.
  std::map<const Origin*, std::list<Entry>::iterator, Before> index_;
  uint64_t dropped_ = 0;
};

}  // namespace geoconf
