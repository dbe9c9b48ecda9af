#include "text/bytes.h"

#include <algorithm>
#include <charconv>

#include "text/error.h"
#include "text/text.h"

namespace geoconf {

uint64_t read_big_endian(ByteView bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

Bytes big_endian(uint64_t value, size_t size) {
  Bytes bytes(size, '\0');
  for (size_t i = size; i-- > 0; value >>= 8) bytes[i] = static_cast<char>(value & 0xff);
  return bytes;
}

std::string to_hex(ByteView bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string hex(bytes.size() * 2, '0');
  for (size_t i = 0; i < bytes.size(); ++i) {
    hex[2 * i] = kDigits[byte_at(bytes, i) >> 4];
    hex[2 * i + 1] = kDigits[byte_at(bytes, i) & 15];
  }
  return hex;
}

std::optional<Bytes> from_hex(std::string_view digits) {
  if (digits.size() % 2 != 0) return std::nullopt;
  Bytes bytes;
  for (; !digits.empty(); digits.remove_prefix(2)) {
    uint8_t byte = 0;
    const char* end = digits.data() + 2;
    if (std::from_chars(digits.data(), end, byte, 16).ptr != end) return std::nullopt;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

Bytes parse_pasted_hex(std::string_view text) {
  Bytes bytes;
  const auto groups = words(text, " \t\r\n:-,;\"");
  for (auto group : groups) {
    if (group.starts_with("0x") || group.starts_with("0X")) group.remove_prefix(2);
    const auto stray = group.find_first_not_of("0123456789abcdefABCDEF");
    if (stray != std::string_view::npos) {
      throw InputError("{} at character {} is not a hex digit", quote(group.substr(stray, 1)),
                       group.data() - text.data() + stray + 1);
    }
    const bool short_byte = group.size() == 1 && groups.size() > 1;
    const auto part = from_hex((short_byte ? "0" : "") + std::string(group));
    if (!part) throw InputError("{} has an odd number of hex digits", quote(group));
    bytes += *part;
  }
  if (bytes.empty()) throw InputError("there are no hex digits to read");
  return bytes;
}

}  // namespace geoconf
