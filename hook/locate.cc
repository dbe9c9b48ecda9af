// The command geoconf-locate: from a device's address to its lease, and from there to its place.

#include <cc/command_interpreter.h>

#include <nlohmann/json.hpp>

#include "core/text/time.h"
#include "hook/commands.h"
#include "hook/element.h"
#include "hook/lease_entry_json.h"
#include "hook/lease_finder.h"
#include "hook/trust.h"

namespace geoconf {
namespace {

using isc::config::CONTROL_RESULT_EMPTY;
using isc::config::CONTROL_RESULT_SUCCESS;
using isc::data::ConstElementPtr;

Json lease_json(const isc::dhcp::Lease& lease) {
  return {{"ip-address", lease.addr_.toText()},
          {"hw-address", lease.hwaddr_ ? lease.hwaddr_->toText(false) : ""},
          {"hostname", escape(lease.hostname_)},
          {"current", is_current(lease)},
          {"renewed", format_time(lease.cltt_)},
          {"age-seconds", std::max<int64_t>(std::time(nullptr) - lease.cltt_, 0)}};
}

}  // namespace

Commands::Reply Commands::locate(const ConstElementPtr& arguments) const {
  std::optional<Address> address;
  std::optional<Bytes> mac;
  each_member(arguments, {"ip-address", "hw-address"}, [&](const auto& key, const auto& value) {
    if (key == "ip-address") address = Address::parse(text_of(value));
    if (key == "hw-address") mac = to_mac(text_of(value));
  });
  if (address.has_value() == mac.has_value()) throw InputError("give one ip-address or hw-address");
  if (protocol_ != (address ? address->protocol() : Protocol::kDhcp4)) {
    throw InputError("ask kea-dhcp4 for an IPv4 or MAC address, and kea-dhcp6 for an IPv6 address");
  }
  const auto served = table();
  const auto trace = [&](const LeasePointer& lease) {
    const auto entry =
        lease && parameters_.remember_in_lease ? entry_of(*lease, protocol_) : std::nullopt;
    const Evidence evidence =
        entry ? Trust(parameters_).review(entry->evidence) : Evidence{{protocol_}};
    const auto client = lease ? address_of(lease->addr_) : address;
    return std::tuple(entry, evidence,
                      evidence.trusted ? served->lookup(evidence.origin, client) : std::nullopt);
  };
  const auto leases = address ? find_leases(*address) : find_leases_by_mac(*mac);
  const auto lease = leases.empty() ? nullptr : leases.front();
  const auto [entry, evidence, answer] = trace(lease);

  Json json = offered_json(answer);
  json["other-leases"] = Json::array();
  for (size_t i = 1; i < leases.size(); ++i) {
    Json other = lease_json(*leases[i]);
    const auto elsewhere = std::get<2>(trace(leases[i]));
    other["place"] = elsewhere ? Json(std::string(elsewhere->place)) : Json();
    if (other["current"] == true) json["other-leases"].push_back(std::move(other));
  }
  json["lease"] = lease ? lease_json(*lease) : Json();
  json["evidence"] = entry ? origin_json(evidence.origin, served.get()) : Json();
  if (entry) {
    json["evidence"].update(
        {{"seen", format_time(entry->seen)}, {"age-seconds", std::time(nullptr) - entry->seen}});
  }
  if (!lease) return reply(CONTROL_RESULT_EMPTY, "Kea has no lease for that address", json);
  if (json["lease"]["current"] == false) {
    return reply(CONTROL_RESULT_EMPTY, "the lease has ended, so the device may be elsewhere", json);
  }
  if (answer) return reply(CONTROL_RESULT_SUCCESS, describe(*answer), json);
  return reply(
      CONTROL_RESULT_EMPTY,
      evidence.trusted ? "no rule matches the lease" : "the lease came through an untrusted relay",
      json);
}

}  // namespace geoconf
