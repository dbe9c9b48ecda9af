#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

namespace geoconf {

/// Closes a file or a socket when it goes out of scope.
class Descriptor {
 public:
  explicit Descriptor(int descriptor) : descriptor_(descriptor) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (*this) close(descriptor_);
  }

  explicit operator bool() const { return descriptor_ >= 0; }
  int get() const { return descriptor_; }

 private:
  int descriptor_;
};

/// errno in words.
inline std::string last_error() {
  return std::generic_category().message(errno);
}

}  // namespace geoconf
