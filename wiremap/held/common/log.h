#pragma once

#include <fmt/core.h>
#include <unistd.h>

namespace geoconf::held {

/// One line on standard error, in one write, so that the two processes do not mix their lines.
template <typename... Args>
void log(fmt::format_string<Args...> format, Args&&... args) {
  const auto line = "kea-held: " + fmt::format(format, std::forward<Args>(args)...) + "\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), line.size());
}

}  // namespace geoconf::held
