#include "hook/commands.h"

#include <cc/command_interpreter.h>

#include <nlohmann/json.hpp>

#include "hook/element.h"
#include "hook/lease_entry_json.h"
#include "hook/lease_finder.h"
#include "hook/load_report.h"
#include "hook/trust.h"
#include "text/time.h"

namespace geoconf {
namespace {

using isc::config::CONTROL_RESULT_EMPTY;
using isc::config::CONTROL_RESULT_ERROR;
using isc::config::CONTROL_RESULT_SUCCESS;
using isc::data::ConstElementPtr;

ConstElementPtr reply(int result, const std::string& text, const Json& arguments) {
  return isc::config::createAnswer(result, text, isc::data::Element::fromJSON(dump(arguments)));
}

Json lease_json(const isc::dhcp::Lease& lease) {
  return {{"ip-address", lease.addr_.toText()},
          {"hw-address", lease.hwaddr_ ? lease.hwaddr_->toText(false) : ""},
          {"hostname", escape(lease.hostname_)},
          {"current", lease.state_ == isc::dhcp::Lease::STATE_DEFAULT && lease.valid_lft_ > 0 &&
                          !lease.expired()},
          {"renewed", format_time(lease.cltt_)},
          {"age-seconds", std::max<int64_t>(std::time(nullptr) - lease.cltt_, 0)}};
}

}  // namespace

std::shared_ptr<const Table> Commands::table() const {
  if (auto served = state_.wiremap.table()) return served;
  throw InputError("{}", summary_of(state_.wiremap.status()));
}

Json Commands::offered_json(const std::optional<Answer>& answer) const {
  std::vector<OptionChoice> options;
  bool has_resolution = false;
  for (const auto& option : parameters_.options) {
    if (protocol_of(option.code) != protocol_) continue;
    options.push_back({option.code, option.format});
    has_resolution |= form_of(option.code, option.format) == LciForm::kResolution;
  }
  Json json = answer_json(answer, options);
  if (has_resolution) json["format"] = "rfc6225";  // Nothing in the option tells a reader this.
  return json;
}

Commands::Reply Commands::run(const ConstElementPtr& command) {
  try {
    ConstElementPtr arguments;
    const std::string name = isc::config::parseCommand(arguments, command);
    if (name == "geoconf-reload") return reload(arguments);
    if (name == "geoconf-lookup") return lookup(arguments);
    if (name == "geoconf-locate") return locate(arguments);
    each_member(arguments, {}, [](const auto&, const auto&) {});
    if (name == "geoconf-status") return status();
    return name == "geoconf-unknown-list" ? list_unknown() : clear_unknown();
  } catch (const std::exception& error) {
    return isc::config::createAnswer(CONTROL_RESULT_ERROR, error.what());
  }
}

Commands::Reply Commands::reload(const ConstElementPtr& arguments) {
  bool wait = true;
  each_member(arguments, {"wait"}, [&](const auto&, const auto& value) { wait = flag_of(value); });
  if (!wait) {
    state_.wiremap.load_later(parameters_.wiremap, log_load);
    return reply(CONTROL_RESULT_SUCCESS, "loading; geoconf-status will tell the outcome",
                 {{"loading", true}});
  }
  const auto outcome = state_.wiremap.load(parameters_.wiremap);
  log_load(outcome);
  return reply(outcome.latest->table ? CONTROL_RESULT_SUCCESS : CONTROL_RESULT_ERROR,
               summary_of(outcome), status_json(outcome));
}

Commands::Reply Commands::status() const {
  const auto current = state_.wiremap.status();
  return reply(CONTROL_RESULT_SUCCESS, summary_of(current), status_json(current));
}

Commands::Reply Commands::lookup(const ConstElementPtr& arguments) const {
  Origin origin{protocol_};
  std::optional<Address> client;
  each_member(arguments, {"circuit-id", "remote-id", "relay", "address"},
              [&](const auto& key, const auto& value) {
                const auto text = text_of(value);
                if (key == "circuit-id") origin.circuit_id = parse_identifier(text);
                if (key == "remote-id") origin.remote_id = parse_identifier(text);
                if (key == "relay") origin.relay = Address::parse(text);
                if (key == "address") client = Address::parse(text);
              });
  if (!origin.has_identifiers() && !origin.relay && !client) {
    throw InputError("say what to look up, with circuit-id, remote-id, relay or address");
  }
  const auto served = table();
  const auto answer = served->lookup(origin, client);
  Json json = offered_json(answer);
  json["origin"] = origin_json(origin, served.get());
  return answer ? reply(CONTROL_RESULT_SUCCESS, describe(*answer), json)
                : reply(CONTROL_RESULT_EMPTY, "no rule matches", json);
}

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
  // Kea's cache does not date a return to an earlier lease, so the latest may be the wrong one.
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

Commands::Reply Commands::list_unknown() const {
  const auto served = state_.wiremap.table();
  const auto [entries, dropped] = state_.unknown.snapshot();
  Json circuits = Json::array();
  for (const auto& [origin, count, last_seen] : entries) {
    const auto answer = served ? served->lookup(origin, std::nullopt) : std::nullopt;
    if (answer && answer->is_exact()) continue;  // A reload has closed this gap.
    Json& circuit = circuits.emplace_back(origin_json(origin, served.get()));
    circuit["count"] = count;
    circuit["last-seen"] = format_time(last_seen);
  }
  return reply(
      CONTROL_RESULT_SUCCESS, count_of(circuits.size(), "unknown circuit"),
      {{"circuits", circuits}, {"dropped", dropped}, {"limit", parameters_.unknown_limit}});
}

Commands::Reply Commands::clear_unknown() {
  const size_t count = state_.unknown.clear();
  return reply(CONTROL_RESULT_SUCCESS, "cleared " + count_of(count, "unknown circuit"),
               {{"cleared", count}});
}

}  // namespace geoconf
