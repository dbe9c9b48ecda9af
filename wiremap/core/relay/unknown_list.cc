#include "core/relay/unknown_list.h"

#include <tuple>

namespace geoconf {

bool UnknownList::Before::operator()(const Origin* a, const Origin* b) const {
  const auto key = [](const Origin& origin) {
    return std::tuple(ByteView(origin.circuit_id), ByteView(origin.remote_id),
                      origin.relay ? origin.relay->bytes() : ByteView());
  };
  return key(*a) < key(*b);
}

bool UnknownList::record(const Origin& origin, int64_t now, size_t limit) {
  const std::lock_guard lock(mutex_);
  if (const auto known = index_.find(&origin); known != index_.end()) {
    entries_.splice(entries_.begin(), entries_, known->second);
    ++entries_.front().count;
    entries_.front().last_seen = now;
    return false;
  }
  entries_.push_front({origin, 1, now});
  index_.emplace(&entries_.front().origin, entries_.begin());
  for (; entries_.size() > limit; ++dropped_) {
    index_.erase(&entries_.back().origin);
    entries_.pop_back();
  }
  return true;
}

UnknownList::Snapshot UnknownList::snapshot() const {
  const std::lock_guard lock(mutex_);
  return {{entries_.begin(), entries_.end()}, dropped_};
}

size_t UnknownList::clear() {
  const std::lock_guard lock(mutex_);
  const size_t count = entries_.size();
  index_.clear();
  entries_.clear();
  dropped_ = 0;
  return count;
}

}  // namespace geoconf
