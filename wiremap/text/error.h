#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace geoconf {

/// Input that a person can mend. The message says what is wrong and, where it can, what to write.
/// Whoever knows the file and the line catches it and adds them.
class InputError : public std::runtime_error {
 public:
  template <typename... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace geoconf
