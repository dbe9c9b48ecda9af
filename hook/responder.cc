#include "hook/responder.h"

#include <stats/stats_mgr.h>

#include "core/codec/civic_fit.h"
#include "core/text/text.h"
#include "hook/log.h"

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

// Kea's own value is replaced even if the client did not ask for it, as under `always-send`: what
// goes out anyway must not be another place. Only 144 may have a private meaning.
template <typename Exchange>
Responder::Wanted Responder::wanted_options(const Exchange& exchange,
                                            const Circumstances& circumstances) const {
  Wanted wanted;
  for (const auto& option : parameters_.options) {
    if (protocol_of(option.code) != Exchange::kProtocol) continue;
    const bool is_due = exchange.has(option.code) ? option.code != OptionCode::kGeoloc4
                                                  : exchange.asks_for(option.code) &&
                                                        exchange.hands_out_configuration() &&
                                                        !circumstances.is_forbidden(option.code);
    if (is_due && (option.client_class.empty() || exchange.query().inClass(option.client_class))) {
      wanted.push_back(&option);
    }
  }
  return wanted;
}

template <typename Exchange>
bool Responder::insert(const Exchange& exchange, const Wanted& wanted, const Answer& answer) {
  bool inserted = false;
  for (const auto* option : wanted) {
    ByteView value = answer.location.option(option->code, option->format);
    if (value.empty()) continue;
    std::optional<FittedCivic> shortened;
    if (const size_t room = is_civic(option->code) ? exchange.room_for(option->code) : value.size();
        value.size() > room) {
      shortened = fit_civic(value, room);
      if (too_large_log_.admit()) {
        LOG_WARN(logger(), kCivicTooLarge.id)
            .arg(value.size())
            .arg(shortened ? "shortened" : "left out")
            .arg(where(answer));
      }
      value = shortened ? ByteView(shortened->value) : ByteView();
    }
    exchange.put(option->code, value);  // Even if empty: Kea's own would be another address.
    inserted |= !value.empty();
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
void Responder::respond(const Exchange& exchange, const Circumstances& circumstances) {
  const Wanted wanted = wanted_options(exchange, circumstances);
  const bool asked = !wanted.empty();
  // A client that does not ask still shows a gap in the wiremap, once it takes its lease.
  if (!asked && (exchange.is_offer() || !exchange.hands_out_configuration())) return;

  Arrival arrival = arrival_of(exchange.query());
  const Address sender = arrival.sender;
  const bool ignored = trust_.ignores_identifiers(arrival);
  auto evidence = Trust::needs_memory(arrival) ? circumstances.recall() : std::nullopt;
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
  auto answer = table ? table->by_identifiers(origin) : std::nullopt;
  if (table && !answer) answer = table->by_subnet(origin, exchange.client_address());
  if (table && !(answer && answer->is_exact())) note_unknown(origin);
  if (!asked) return;
  if (answer && insert(exchange, wanted, *answer)) {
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

template void Responder::respond(const Exchange4&, const Circumstances&);
template void Responder::respond(const Exchange6&, const Circumstances&);

}  // namespace geoconf
