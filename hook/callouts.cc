// Kea's entry points. Each unpacks its arguments, calls one object, and lets no exception out.

#include <hooks/hooks.h>

#include "hook/log.h"
#include "hook/responder.h"

namespace {

using namespace geoconf;
using isc::dhcp::Pkt4Ptr;
using isc::dhcp::Pkt6Ptr;
using isc::hooks::CalloutHandle;

// Kea calls load() and unload() while no packet is being processed.
std::unique_ptr<Responder> responder;

template <typename Value>
Value argument(const CalloutHandle& handle, const std::string& name) {
  Value value;
  handle.getArgument(name, value);
  return value;
}

template <typename Step>
int guarded(CalloutHandle& handle, Step step) noexcept {
  static LogThrottle throttle(10);
  try {
    if (handle.getStatus() != CalloutHandle::NEXT_STEP_DROP) step();
  } catch (const std::exception& error) {
    if (throttle.admit()) {
      LOG_ERROR(logger(), kCalloutFailed.id).arg(error.what());
    }
  }
  return 0;
}

}  // namespace

extern "C" {

int version() {
  return KEA_HOOKS_VERSION;
}

int multi_threading_compatible() {
  return 1;
}

int load(isc::hooks::LibraryHandle& handle) {
  try {
    responder = std::make_unique<Responder>(Parameters::parse(handle.getParameters()));
    return 0;
  } catch (const std::exception& error) {
    LOG_ERROR(logger(), kBadParameter.id).arg(error.what());
    return 1;
  }
}

int unload() {
  responder.reset();
  return 0;
}

int pkt4_send(CalloutHandle& handle) {
  return guarded(handle, [&] {
    responder->respond(
        Exchange4(*argument<Pkt4Ptr>(handle, "query4"), *argument<Pkt4Ptr>(handle, "response4")));
  });
}

int pkt6_send(CalloutHandle& handle) {
  return guarded(handle, [&] {
    responder->respond(
        Exchange6(*argument<Pkt6Ptr>(handle, "query6"), *argument<Pkt6Ptr>(handle, "response6")));
  });
}

}  // extern "C"
