#include "client/probe_packets.h"

#include "core/relay/dhcp4_options.h"
#include "core/text/error.h"

namespace geoconf {
namespace {

using namespace std::string_literals;

// Locally administered, so that it is no real device's.
const Bytes kProbeMac = "\x02geoco"s;
constexpr size_t kRelayHeaderSize = 34;

Bytes option(size_t width, unsigned code, ByteView value) {
  if (width == 1 && value.size() > 255) {
    throw InputError("the identifiers are too long for option 82");
  }
  return (big_endian(code, width) + big_endian(value.size(), width)).append(value);
}

Bytes requested_codes(Protocol protocol, size_t width) {
  Bytes codes;
  for (const auto code : kOptionCodes) {
    if (protocol_of(code) == protocol) codes += big_endian(number_of(code), width);
  }
  return codes;
}

// RFC 2131, 2 and RFC 3046.
Bytes inform(const ProbeQuestion& question) {
  const auto& [protocol, circuit_id, remote_id, relay, off_link, subscriber_id] = question.origin;
  Bytes agent;
  if (!circuit_id.empty()) agent += option(1, 1, circuit_id);
  if (!remote_id.empty()) agent += option(1, 2, remote_id);
  if (!subscriber_id.empty()) agent += option(1, 6, subscriber_id);
  if (question.client) agent += option(1, 5, question.client->bytes());  // RFC 3527
  // RFC 8357: answer to the source port. The RFC gives it no value, but Kea 3.0 demands two bytes.
  if (!question.reply_to) agent += option(1, 19, "\0\0"s);
  Bytes message = "\1\1\6\1"s + big_endian(question.transaction, 4) + Bytes(4, '\0');
  message.append(question.reply_to ? Bytes(question.reply_to->bytes()) : Bytes(4, '\0'));
  message.append(8, '\0').append(relay->bytes()).append(kProbeMac);
  message.resize(kDhcp4HeaderSize - 4);
  return message + "\x63\x82\x53\x63" + option(1, 53, "\x08") +
         option(1, 55, requested_codes(protocol, 1)) + option(1, 57, big_endian(1500, 2)) +
         option(1, 82, agent) + "\xff";
}

// RFC 8415, 8 and 9.
Bytes information_request(const ProbeQuestion& question) {
  const auto& [protocol, circuit_id, remote_id, relay, off_link, subscriber_id] = question.origin;
  constexpr uint32_t kDocumentationEnterprise = 32473;  // RFC 5612
  const Bytes request = "\x0b" + big_endian(question.transaction, 3) +
                        option(2, 1, "\0\3\0\1"s + kProbeMac) +
                        option(2, 6, requested_codes(protocol, 2)) + option(2, 8, "\0\0"s);
  Bytes message = "\x0c\0"s.append(relay->bytes())
                      .append(question.client.value_or(Address::parse("fe80::1")).bytes());
  if (!circuit_id.empty()) message += option(2, 18, circuit_id);
  if (!remote_id.empty()) {
    message += option(2, 37, big_endian(kDocumentationEnterprise, 4) + remote_id);
  }
  if (!subscriber_id.empty()) message += option(2, 38, subscriber_id);
  return message + option(2, 135, "\0\0"s) + option(2, 9, request);  // 135 is RFC 8357's.
}

ByteView dhcp6_option(ByteView options, unsigned code) {
  while (options.size() >= 4) {
    const ByteView value = options.substr(4, read_big_endian(options.substr(2, 2)));
    if (read_big_endian(options.substr(0, 2)) == code) return value;
    options.remove_prefix(4 + value.size());
  }
  return {};
}

}  // namespace

Bytes probe_request(const ProbeQuestion& question) {
  return question.origin.protocol == Protocol::kDhcp4 ? inform(question)
                                                      : information_request(question);
}

std::optional<std::map<OptionCode, Bytes>> read_probe_reply(const ProbeQuestion& question,
                                                            ByteView reply) {
  const bool v4 = question.origin.protocol == Protocol::kDhcp4;
  if (reply.size() < (v4 ? kDhcp4HeaderSize : kRelayHeaderSize)) return std::nullopt;
  if (!v4) reply = dhcp6_option(reply.substr(kRelayHeaderSize), 9);
  const bool answers =
      v4 ? reply[0] == 2 && reply.substr(4, 4) == big_endian(question.transaction, 4)
         : reply.starts_with("\7" + big_endian(question.transaction, 3));
  if (!answers) return std::nullopt;
  std::map<OptionCode, Bytes> options;
  for (const auto code : kOptionCodes) {
    if (protocol_of(code) != question.origin.protocol) continue;
    const Bytes value = v4 ? dhcp4_option(reply, static_cast<uint8_t>(code))
                           : Bytes(dhcp6_option(reply.substr(4), number_of(code)));
    if (!value.empty()) options[code] = value;
  }
  return options;
}

}  // namespace geoconf
