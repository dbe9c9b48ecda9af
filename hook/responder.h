// Puts a location into a response. Safe to call from many threads.
#pragma once

#include "hook/exchange.h"
#include "hook/log_throttle.h"
#include "hook/parameters.h"
#include "hook/wiremap_store.h"

namespace geoconf {

class Responder {
 public:
  explicit Responder(Parameters parameters);

  template <typename Exchange>
  void respond(Exchange exchange);

 private:
  const Parameters parameters_;
  const std::shared_ptr<const Table> table_;
  LogThrottle too_large_log_{10};
};

}  // namespace geoconf
