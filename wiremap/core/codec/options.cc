#include "core/codec/options.h"

#include "core/codec/civic_option.h"
#include "core/text/error.h"
#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

// A packed location is a count of LCIs, that many LCIs in the order of LciForm, then the civic
// option.
constexpr std::array kForms{LciForm::kDraft, LciForm::kVersion1, LciForm::kResolution};

std::optional<Bytes> value_after_header(ByteView bytes, OptionCode code) {
  const size_t field = protocol_of(code) == Protocol::kDhcp4 ? 1 : 2;
  Bytes value;
  while (!bytes.empty()) {
    if (bytes.size() < 2 * field || read_big_endian(bytes.substr(0, field)) != number_of(code)) {
      return std::nullopt;
    }
    const size_t length = read_big_endian(bytes.substr(field, field));
    if (bytes.size() < 2 * field + length) return std::nullopt;
    value += bytes.substr(2 * field, length);
    bytes.remove_prefix(2 * field + length);
  }
  const bool fits =
      is_civic(code) ? !value.empty() && byte_at(value, 0) <= 2 : value.size() == kLciSize;
  return fits ? std::optional(value) : std::nullopt;
}

}  // namespace

OptionCode parse_option_code(std::string_view text) {
  for (const auto code : kOptionCodes) {
    if (to_unsigned(text) == number_of(code)) return code;
  }
  throw InputError(
      "{} is not a location option; write 123, 144 or 99 for DHCPv4, 63 or 36 for "
      "DHCPv6",
      quote(text));
}

Format parse_format(std::string_view name) {
  if (name == "draft") return Format::kDraft;
  if (name == "rfc6225") return Format::kRfc6225;
  throw InputError("unknown format {}; write draft or rfc6225", quote(name));
}

LciForm form_of(OptionCode code, Format format) {
  if (code == OptionCode::kGeoconf4) {
    return format == Format::kRfc6225 ? LciForm::kResolution : LciForm::kDraft;
  }
  return code == OptionCode::kGeoloc6 && format == Format::kDraft ? LciForm::kDraft
                                                                  : LciForm::kVersion1;
}

Bytes EncodedLocation::pack(const Location& location) {
  Bytes packed(1, static_cast<char>(location.shape ? kForms.size() : 0));
  if (location.shape) packed += encode_lcis(location, kForms);
  if (!location.civic.empty()) packed += encode_civic(location.civic);
  return packed;
}

ByteView EncodedLocation::option(OptionCode code, Format format) const {
  const size_t count = byte_at(packed_, 0);
  if (is_civic(code)) return packed_.substr(1 + count * kLciSize);
  if (count == 0) return {};
  return packed_.substr(1 + static_cast<size_t>(form_of(code, format)) * kLciSize, kLciSize);
}

ReceivedOption strip_option_header(ByteView bytes) {
  for (const auto code : kOptionCodes) {
    if (auto value = value_after_header(bytes, code)) return {code, std::move(*value)};
  }
  return {std::nullopt, Bytes(bytes)};
}

}  // namespace geoconf
