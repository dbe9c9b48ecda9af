#include "hook/responder.h"

#include <stats/stats_mgr.h>

#include "hook/log.h"
#include "text/text.h"

namespace geoconf {
namespace {

// By Rule.
const std::array<std::string, kRules.size()> kLocatedStatistics{
    "geoconf-located-port", "geoconf-located-circuit", "geoconf-located-switch",
    "geoconf-located-subnet"};
const std::string kUnknownStatistic = "geoconf-unknown";
const std::string kUntrustedStatistic = "geoconf-untrusted";

void count(const std::string& statistic, int64_t amount = 1) {
  isc::stats::StatsMgr::instance().addValue(statistic, amount);
}

std::string where(const Answer& answer) {
  return fmt::format("{}:{}", escape(answer.file), answer.line);
}

std::string describe(const Origin& origin) {
  return fmt::format(
      "circuit-id {}, remote-id {}, relay {}", quote(show_identifier(origin.circuit_id)),
      quote(show_identifier(origin.remote_id)), origin.relay ? to_string(*origin.relay) : "none");
}

}  // namespace

Responder::Responder(const Parameters& parameters, State& state)
    : parameters_(parameters), trust_(parameters), state_(state) {
  for (const auto& statistic : kLocatedStatistics) count(statistic, 0);
  count(kUnknownStatistic, 0);
  count(kUntrustedStatistic, 0);
}

template <typename Exchange>
bool Responder::wants(const Exchange& exchange, const OfferedOption& option) const {
  return protocol_of(option.code) == Exchange::kProtocol && exchange.asks_for(option.code) &&
         (option.client_class.empty() || exchange.query().inClass(option.client_class)) &&
         !(option.code == OptionCode::kGeoloc4 && exchange.has(option.code));
}

template <typename Exchange>
bool Responder::insert(Exchange& exchange, const Answer& answer) {
  bool inserted = false;
  for (const auto& option : parameters_.options) {
    if (!wants(exchange, option)) continue;
    const ByteView value = answer.location.option(option.code, option.format);
    if (value.empty()) continue;
    if (exchange.put(option.code, value)) {
      inserted = true;
    } else if (too_large_log_.admit()) {
      LOG_WARN(logger(), kCivicTooLarge.id).arg(value.size()).arg(where(answer));
    }
  }
  return inserted;
}

void Responder::note_unknown(const Origin& origin) {
  if (origin.has_identifiers() &&
      state_.unknown.record(origin, std::time(nullptr), parameters_.unknown_limit) &&
      unknown_log_.admit()) {
    LOG_INFO(logger(), kUnknownCircuit.id).arg(describe(origin));
  }
}

template <typename Exchange>
void Responder::respond(Exchange exchange, const std::function<std::optional<Evidence>()>& recall) {
  const bool asked = std::any_of(parameters_.options.begin(), parameters_.options.end(),
                                 [&](const auto& option) { return wants(exchange, option); });
  // A client that does not ask still shows a gap in the wiremap, once it takes its lease.
  if ((!asked && exchange.is_offer()) || !exchange.hands_out_configuration()) return;

  Arrival arrival = arrival_of(exchange.query());
  const Address sender = arrival.sender;
  const bool ignored = trust_.ignores_identifiers(arrival);
  auto evidence = Trust::needs_memory(arrival) ? recall() : std::nullopt;
  if (!evidence) evidence = trust_.weigh(std::move(arrival), std::nullopt);
  const Origin& origin = evidence->origin;

  if (asked && (ignored || !evidence->trusted)) count(kUntrustedStatistic);
  // A snooping switch also marks renewals that go past its relay; that is no reason to warn.
  if (ignored && !origin.relay && unrelayed_log_.admit()) {
    LOG_WARN(logger(), kUnrelayed.id).arg(to_string(sender));
  }
  if (!evidence->trusted) {
    if (asked && untrusted_log_.admit()) {
      LOG_WARN(logger(), kUntrustedRelay.id).arg(to_string(*origin.relay)).arg(to_string(sender));
    }
    return;
  }

  const auto table = state_.wiremap.table();
  const auto answer = table ? table->lookup(origin, exchange.client_address()) : std::nullopt;
  if (table && !(answer && answer->is_exact())) note_unknown(origin);
  if (!asked) return;
  if (answer && insert(exchange, *answer)) {
    count(kLocatedStatistics.at(static_cast<size_t>(answer->rule)));
    LOG_DEBUG(logger(), kDebugPackets, kLocated.id)
        .arg(exchange.query().getLabel())
        .arg(std::string(name_of(answer->rule)))
        .arg(where(*answer))
        .arg(quote(answer->place));
  } else {
    count(kUnknownStatistic);
    LOG_DEBUG(logger(), kDebugPackets, kNotLocated.id)
        .arg(exchange.query().getLabel())
        .arg(describe(origin));
  }
}

template void Responder::respond(Exchange4, const std::function<std::optional<Evidence>()>&);
template void Responder::respond(Exchange6, const std::function<std::optional<Evidence>()>&);

}  // namespace geoconf
