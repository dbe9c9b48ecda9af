#pragma once

#include <array>
#include <cstdint>
#include <ctime>
#include <string>

namespace geoconf {

/// Seconds since 1970 as "2026-12-21T11:30:00Z".
inline std::string format_time(int64_t seconds) {
  const auto time = static_cast<std::time_t>(seconds);
  std::tm parts{};
  std::array<char, 40> text{};
  if (gmtime_r(&time, &parts) == nullptr) return "";
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &parts)};
}

}  // namespace geoconf
