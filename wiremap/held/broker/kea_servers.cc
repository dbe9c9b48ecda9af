#include "held/broker/kea_servers.h"

#include <nlohmann/json.hpp>
#include <set>
#include <thread>

#include "core/text/text.h"
#include "held/common/log.h"

namespace geoconf::held {
namespace {

using std::chrono::microseconds;

constexpr std::chrono::seconds kPatienceWithCommand(4);
constexpr microseconds kShortestInterval(2000);
constexpr microseconds kLongestInterval(250'000);
// What Kea spends on a command outside the hook, which reports only its own time.
constexpr microseconds kCommandOverhead(100);
constexpr int kShareOfTime = 10;

}  // namespace

KeaServers::Server::Server(const KeaEndpoint& endpoint) : client(endpoint, kPatienceWithCommand) {}

KeaServers::KeaServers(const std::vector<KeaEndpoint>& endpoints) {
  for (const auto& endpoint : endpoints) servers_.emplace_back(endpoint);
}

Json KeaServers::ask(Server& server, const Json& arguments, Protocol protocol) {
  const std::lock_guard lock(server.mutex);
  if (Clock::now() < server.given_up_until) return nullptr;
  std::this_thread::sleep_until(server.next_turn);
  // A thread that woke late may catch up a little.
  const auto turn = std::max(server.next_turn, Clock::now() - 2 * kShortestInterval);
  const auto begun = Clock::now();
  server.next_turn = turn + kShortestInterval;
  std::string& trouble =
      server.trouble.at(server.client.is_agent() ? static_cast<size_t>(protocol) : 0);
  try {
    Json found = server.client.send("geoconf-locate", arguments, protocol).at("arguments");
    const microseconds spent(found.at("microseconds").get<int64_t>());
    // A look-up that was only interrupted must not hold up the next, so the smaller of two counts.
    const auto cost = std::min(spent, std::exchange(server.last_cost, spent)) + kCommandOverhead;
    server.next_turn = turn + std::clamp(cost * kShareOfTime, kShortestInterval, kLongestInterval);
    server.serves = server.client.is_agent()    ? Serves::kEither
                    : found.at("protocol") == 4 ? Serves::kDhcp4
                                                : Serves::kDhcp6;
    if (!std::exchange(trouble, "").empty()) log("Kea at {} answers again", server.client.name());
    return found;
  } catch (const std::exception& error) {
    // Else each question in the queue would wait for a server that hangs.
    if (Clock::now() - begun > kPatienceWithCommand / 2) {
      server.given_up_until = Clock::now() + std::chrono::seconds(2);
    }
    // The same fault is worded differently each time, for instance with the time it took.
    if (std::exchange(trouble, error.what()).empty()) log("{}", escape(trouble));
    return nullptr;
  }
}

Json KeaServers::locate(const Device& device) {
  const Protocol protocol = device.protocol();
  const Serves wanted = protocol == Protocol::kDhcp4 ? Serves::kDhcp4 : Serves::kDhcp6;
  const auto* key = device.kind() == Device::Kind::kIp    ? "ip-address"
                    : device.kind() == Device::Kind::kMac ? "hw-address"
                                                          : "duid";
  const Json arguments{{key, device.text()}, {"brief", true}};
  const auto can_answer = [&](const Server& server) {
    return server.serves == wanted || server.serves == Serves::kEither;
  };
  std::vector<Server*> candidates;
  for (Server& server : servers_) {
    if (can_answer(server)) candidates.push_back(&server);
  }
  for (Server& server : servers_) {
    if (server.serves == Serves::kUnknown) candidates.push_back(&server);
  }
  bool has_failed = false;
  for (Server* server : candidates) {
    Json found = ask(*server, arguments, protocol);
    if (!found.is_null() && can_answer(*server)) return found;
    has_failed |= found.is_null();
  }
  // Where no server has this protocol, there is no lease, but any server knows the subnets.
  for (auto server = servers_.begin(); !has_failed && server != servers_.end(); ++server) {
    if (Json found = ask(*server, arguments, protocol); !found.is_null()) return found;
  }
  return nullptr;
}

bool KeaServers::are_well() {
  const Json arguments{{"brief", true}};
  std::set<Serves> answering;
  std::set<Serves> silent;
  for (Server& server : servers_) {
    bool answers = !ask(server, arguments, Protocol::kDhcp4).is_null();
    // A Control Agent may have only kea-dhcp6 behind it.
    if (!answers && server.serves != Serves::kDhcp4) {
      answers = !ask(server, arguments, Protocol::kDhcp6).is_null();
    }
    (answers ? answering : silent).insert(server.serves);
  }
  return std::ranges::includes(answering, silent);
}

}  // namespace geoconf::held
