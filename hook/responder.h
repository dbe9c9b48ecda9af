// Puts a location into a response, and counts what happened. Safe to call from many threads.
#pragma once

#include "hook/log_throttle.h"
#include "hook/state.h"
#include "hook/trust.h"

namespace geoconf {

class Responder {
 public:
  Responder(const Parameters& parameters, State& state);

  /// `recall` gives what the client's lease remembers, if a lease callout has run.
  template <typename Exchange>
  void respond(Exchange exchange, const std::function<std::optional<Evidence>()>& recall);

 private:
  template <typename Exchange>
  bool wants(const Exchange& exchange, const OfferedOption& option) const;
  template <typename Exchange>
  bool insert(Exchange& exchange, const Answer& answer);
  void note_unknown(const Origin& origin);

  const Parameters& parameters_;
  const Trust trust_;
  State& state_;
  LogThrottle too_large_log_{10};
  LogThrottle unknown_log_{10};
  LogThrottle untrusted_log_{10};
  LogThrottle unrelayed_log_{1};
};

}  // namespace geoconf
