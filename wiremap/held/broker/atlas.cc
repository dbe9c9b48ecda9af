#include "held/broker/atlas.h"

#include <malloc.h>

#include "core/load/load.h"
#include "core/text/text.h"
#include "forms/civic_option_reader.h"
#include "held/common/log.h"

namespace geoconf::held {

// Only the places are kept, since Kea does the look-up.
struct Atlas::Edition {
  std::string digest;
  std::vector<Place> places;
  Diagnostics unused{};
  PlaceTree tree{places, unused};
};

namespace {

constexpr size_t kMostEditions = 2;
constexpr size_t kMostMissing = 64;
// A SIP proxy gives up after a second.
constexpr auto kPatienceWithLoad = std::chrono::milliseconds(700);

Location decoded(const ServedPlace& served) {
  Location location;
  if (!served.geodetic.empty()) {
    location = decode_lci(served.geodetic, LciForm::kVersion1).location();
  }
  if (!served.civic.empty()) location.civic = decode_civic(served.civic).address;
  return location;
}

bool encodes_as(const Location& location, const ServedPlace& served) {
  try {
    const Bytes packed = EncodedLocation::pack(location);
    const EncodedLocation encoded(packed);
    return encoded.option(OptionCode::kGeoloc6, Format::kDefault) == served.geodetic &&
           encoded.option(OptionCode::kCivic6, Format::kDefault) == served.civic;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool Atlas::is_loaded() const {
  const std::lock_guard lock(mutex_);
  return !editions_.empty();
}

// The one with this digest; or else the one on disk since Kea loaded its own, which is newer.
std::shared_ptr<const Atlas::Edition> Atlas::edition_for(const std::string& digest) {
  std::unique_lock lock(mutex_);
  const auto exact = [&]() -> std::shared_ptr<const Edition> {
    const auto found =
        std::ranges::find(editions_, digest, [](auto& edition) { return edition->digest; });
    return found != editions_.end() ? *found : nullptr;
  };
  if (auto edition = exact()) return edition;
  if (missing_.size() > kMostMissing) missing_.clear();
  const auto [entry, is_new] = missing_.emplace(digest, rounds_begun_ + 1);
  const uint64_t round = entry->second;
  is_lacking_ = true;
  if (is_new) {
    round_wanted_ = round;
    patient_until_ = Clock::now() + kPatienceWithLoad;
    changed_.notify_all();
  }
  if (!changed_.wait_until(lock, patient_until_, [&] { return rounds_ended_ >= round; })) {
    return nullptr;
  }
  if (auto edition = exact()) return edition;
  return editions_.empty() || !newest_is_on_disk_ ? nullptr : editions_.front();
}

Location Atlas::locate(const ServedPlace& served) {
  const auto edition = edition_for(served.digest);
  if (const auto id = edition ? edition->tree.find(served.name) : std::nullopt) {
    Location location = edition->tree.location(*id);
    if (edition->digest == served.digest || encodes_as(location, served)) return location;
  }
  return decoded(served);
}

void Atlas::refresh() {
  if (last_read_ && last_read_->are_on_disk()) return;
  std::shared_ptr<const Edition> edition;
  {
    auto loaded = load_wiremap(path_);
    last_read_ = std::move(loaded.sources);
    if (loaded.wiremap) {
      edition.reset(new Edition{loaded.digest, std::move(*loaded.wiremap).take_places()});
      log("loaded {}; SHA-256 {}", escape(path_), loaded.digest);
      last_error_.clear();
    } else {
      const auto all = loaded.diagnostics.sorted();
      const auto first = std::ranges::find(all, Severity::kError, &Diagnostic::severity);
      const auto error =
          first != all.end() ? without_quoted(loaded.diagnostics.format(*first)) : "";
      if (std::exchange(last_error_, error) != error) {
        log("{}; answers follow what Kea serves", error);
      }
    }
  }
  {
    const std::lock_guard lock(mutex_);
    newest_is_on_disk_ = edition != nullptr;
    if (edition) {
      std::erase_if(editions_, [&](const auto& old) { return old->digest == edition->digest; });
      editions_.push_front(edition);
      missing_.erase(edition->digest);
      if (editions_.size() > kMostEditions) editions_.pop_back();
    }
  }
  malloc_trim(0);
}

void Atlas::keep_fresh() {
  std::unique_lock lock(mutex_);
  while (true) {
    const bool is_wanted = changed_.wait_for(lock, std::chrono::seconds(2),
                                             [&] { return round_wanted_ > rounds_begun_; });
    if (!std::exchange(is_lacking_, false) && !is_wanted && !editions_.empty()) continue;
    ++rounds_begun_;
    lock.unlock();
    refresh();
    lock.lock();
    ++rounds_ended_;
    changed_.notify_all();
  }
}

}  // namespace geoconf::held
