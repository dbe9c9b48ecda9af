#include "hook/load_report.h"

#include <nlohmann/json.hpp>

#include "hook/log.h"
#include "text/text.h"
#include "text/time.h"

namespace geoconf {
namespace {

// geoconf-reload returns them all.
constexpr size_t kMostLogged = 20;

// What a message quotes from the file may be a coordinate or an address.
void log_problems(const std::vector<std::string>& lines, bool are_errors) {
  for (size_t i = 0; i < std::min(lines.size(), kMostLogged); ++i) {
    if (are_errors) {
      LOG_ERROR(logger(), kWiremapError.id).arg(without_quoted(lines[i]));
    } else {
      LOG_WARN(logger(), kWiremapWarning.id).arg(without_quoted(lines[i]));
    }
    LOG_DEBUG(logger(), 0, kWiremapDetail.id).arg(lines[i]);
  }
}

}  // namespace

void log_load(const LiveWiremap::Status& status) {
  const auto& load = *status.latest;
  log_problems(load.errors, true);
  log_problems(load.warnings, false);
  if (load.table) {
    LOG_INFO(logger(), kWiremapLoaded.id).arg(summary_of(status)).arg(load.digest);
  } else {
    LOG_ERROR(logger(), status.serving ? kWiremapKept.id : kNoWiremap.id).arg(summary_of(status));
  }
}

std::string summary_of(const LiveWiremap::Status& status) {
  const auto& load = *status.latest;
  if (load.table) {
    return fmt::format("serving {}: {}", escape(load.file), describe(load.table->counts()));
  }
  return fmt::format(
      "{} has {}; {}", escape(load.file), count_of(load.error_count, "error"),
      status.serving
          ? "still serving the wiremap loaded at " + format_time(status.serving->time)
          : "no wiremap is loaded, so addresses go out without location until a reload mends it");
}

Json status_json(const LiveWiremap::Status& status) {
  const auto& [serving, latest, loading] = status;
  Json json{{"loaded", serving != nullptr},
            {"loading", loading},
            {"file", (serving ? serving : latest)->file},
            {"digest", nullptr},
            {"load-time", nullptr},
            {"load-seconds", nullptr},
            {"counts", counts_json(serving ? serving->table->counts() : Table::Counts{})},
            {"warnings", latest->warnings},
            {"errors", latest->errors},
            {"last-error", nullptr}};
  if (serving) {
    json["digest"] = serving->digest;
    json["load-time"] = format_time(serving->time);
    json["load-seconds"] = std::round(serving->seconds * 1000) / 1000;
  }
  if (!latest->table) {
    json["last-error"] = latest->errors.front();
    json["last-error-time"] = format_time(latest->time);
  }
  return json;
}

}  // namespace geoconf
