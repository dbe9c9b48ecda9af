#include "core/load/live_wiremap.h"

#include <malloc.h>

#include <chrono>
#include <csignal>
#include <utility>

#include "core/load/load.h"

namespace geoconf {
namespace {

LiveWiremap::Losses losses(const Table& before, const Table& after) {
  LiveWiremap::Losses lost{};
  for (uint32_t id = 0; id < before.size(); ++id) {
    const Answer entry = before[id];
    if (!after.counterpart(entry)) ++lost.at(static_cast<size_t>(entry.rule));
  }
  return lost;
}

LiveWiremap::Load attempt_load(const std::string& file, const Table* served) {
  const auto start = std::chrono::steady_clock::now();
  LiveWiremap::Load load{file};
  try {
    auto [wiremap, digest, diagnostics, sources] = load_wiremap(file);
    for (const auto& diagnostic : diagnostics.sorted()) {
      (diagnostic.severity == Severity::kError ? load.errors : load.warnings)
          .push_back(diagnostics.format(diagnostic));
    }
    load.error_count = diagnostics.count(Severity::kError);
    if (wiremap) load.table = std::make_shared<const Table>(std::move(*wiremap).take_table());
    if (load.table && served != nullptr) load.lost = losses(*served, *load.table);
    load.sources = std::move(sources);
  } catch (const std::exception& error) {  // Above all, no memory.
    load.table = nullptr;
    load.errors = {fmt::format("{}: error: {}", file, error.what())};
    load.error_count = 1;
  }
  load.time = std::time(nullptr);
  load.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return load;
}

}  // namespace

std::shared_ptr<const Table> LiveWiremap::table() const {
  const std::lock_guard lock(mutex_);
  return serving_ ? serving_->table : nullptr;
}

LiveWiremap::Status LiveWiremap::status() const {
  const std::lock_guard lock(mutex_);
  return {serving_, latest_, working_};
}

bool LiveWiremap::is_outdated(const std::string& file) {
  const auto serving = status().serving;
  if (!serving || !serving->sources) return false;
  if (serving->file != file) return true;
  const auto stamp = serving->sources->stamp();
  {
    const std::lock_guard lock(mutex_);
    if (compared_ && compared_->load.lock() == serving && compared_->stamp == stamp) {
      return compared_->outdated;
    }
  }
  const bool outdated = !serving->sources->are_on_disk();
  const std::lock_guard lock(mutex_);
  if (stamp) compared_ = {serving, *stamp, outdated};
  return outdated;
}

void LiveWiremap::adopt(const std::shared_ptr<const Load>& load) {
  const Status old = status();  // So that the old table is freed outside the lock.
  const std::lock_guard lock(mutex_);
  latest_ = load;
  if (load->table) serving_ = load;
}

LiveWiremap::Status LiveWiremap::load(const std::string& file) {
  const std::lock_guard whole_load(load_mutex_);
  const auto attempt = std::make_shared<const Load>(attempt_load(file, table().get()));
  adopt(attempt);
#ifdef __GLIBC__
  malloc_trim(0);  // The model was several times the table's size.
#endif
  return status();
}

LiveWiremap::Status LiveWiremap::load_if_changed(const std::string& file) {
  {
    const std::lock_guard whole_load(load_mutex_);
    const auto [serving, latest, loading] = status();
    for (const auto& known : {serving, latest == serving ? nullptr : latest}) {
      if (known && known->file == file && known->sources && known->sources->are_on_disk()) {
        adopt(known);
        return status();
      }
    }
  }
  return load(file);
}

void LiveWiremap::load_later(const std::string& file, Report report) {
  {
    const std::lock_guard lock(mutex_);
    requested_ = file;
    if (std::exchange(working_, true)) return;
  }
  wait();
  try {
    worker_ = std::thread([this, report = std::move(report)] { work(report); });
  } catch (const std::system_error&) {
    const std::lock_guard lock(mutex_);
    working_ = false;
    throw;
  }
}

void LiveWiremap::work(const Report& report) {
  sigset_t all{};  // Signals are for the server's main thread.
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  for (;;) {
    std::optional<std::string> file;
    {
      const std::lock_guard lock(mutex_);
      file = std::exchange(requested_, std::nullopt);
      working_ = file.has_value();
    }
    if (!file) return;
    try {
      report(load(*file));
      is_outdated(*file);  // Reads the files here, so that the next status need not.
    } catch (const std::exception&) {
      continue;  // With no memory even for a report, the server must still live.
    }
  }
}

void LiveWiremap::wait() {
  if (worker_.joinable()) worker_.join();
}

}  // namespace geoconf
