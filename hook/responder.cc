#include "hook/responder.h"

#include "hook/log.h"

namespace geoconf {

Responder::Responder(Parameters parameters)
    : parameters_(std::move(parameters)), table_(load_table(parameters_.wiremap)) {}

template <typename Exchange>
void Responder::respond(Exchange exchange) {
  if (!table_ || !exchange.hands_out_configuration()) return;
  const Origin origin = arrival_of(exchange.query()).origin;
  const auto answer =
      origin.relay ? table_->lookup(origin, exchange.client_address()) : std::nullopt;
  if (!answer) return;
  const auto where = fmt::format("{}:{}", answer->file, answer->line);
  for (const auto& [code, format, client_class] : parameters_.options) {
    const ByteView value = answer->location.option(code, format);
    if (protocol_of(code) != Exchange::kProtocol || !exchange.asks_for(code) || value.empty() ||
        (!client_class.empty() && !exchange.query().inClass(client_class)) ||
        (code == OptionCode::kGeoloc4 && exchange.has(code))) {
      continue;
    }
    if (!exchange.put(code, value) && too_large_log_.admit()) {
      LOG_WARN(logger(), kCivicTooLarge.id).arg(value.size()).arg(where);
    }
  }
  LOG_DEBUG(logger(), kDebugPackets, kLocated.id)
      .arg(exchange.query().getLabel())
      .arg(std::string(name_of(answer->rule)))
      .arg(where)
      .arg(std::string(answer->place));
}

template void Responder::respond(Exchange4);
template void Responder::respond(Exchange6);

}  // namespace geoconf
