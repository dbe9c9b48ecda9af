// Whatever goes wrong in the hook is logged, and Kea goes on.
#pragma once

#include "hook/log.h"
#include "hook/log_throttle.h"

namespace geoconf {

inline void log_failure(const std::exception& error) {
  static LogThrottle throttle(10);
  if (throttle.admit()) {
    LOG_ERROR(logger(), kCalloutFailed.id).arg(error.what());
  }
}

template <typename Step>
void log_failure_of(Step step) {
  try {
    step();
  } catch (const std::exception& error) {
    log_failure(error);
  }
}

}  // namespace geoconf
