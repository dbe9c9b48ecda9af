// The configured Kea servers, and the pace at which they are asked. Safe to use from many threads.
//
// Kea handles a command before any packet, so each server gets one command at a time, and a pause
// after it that leaves nine tenths of Kea's time to DHCP.
#pragma once

#include <atomic>
#include <list>
#include <mutex>

#include "client/kea_client.h"
#include "held/common/device.h"

namespace geoconf::held {

class KeaServers {
 public:
  explicit KeaServers(const std::vector<KeaEndpoint>& endpoints);

  /// The arguments of a brief geoconf-locate, from the first server of the device's protocol that
  /// answers. Null if none does.
  Json locate(const Device& device);
  /// Whether each server answers, or another of its protocol.
  bool are_well();

 private:
  using Clock = std::chrono::steady_clock;
  enum class Serves : uint8_t { kUnknown, kDhcp4, kDhcp6, kEither };

  struct Server {
    explicit Server(const KeaEndpoint& endpoint);

    std::atomic<Serves> serves = Serves::kUnknown;
    std::mutex mutex;
    KeaClient client;
    Clock::time_point next_turn{};
    std::chrono::microseconds last_cost{0};
    Clock::time_point given_up_until{};
    std::array<std::string, 2> trouble{};  ///< By the Protocol asked for; as last logged.
  };

  static Json ask(Server& server, const Json& arguments, Protocol protocol);

  std::list<Server> servers_;
};

}  // namespace geoconf::held
