// Octets and their spellings. They are kept in strings because most relay identifiers are text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace geoconf {

using Bytes = std::string;
using ByteView = std::string_view;

constexpr uint8_t byte_at(ByteView bytes, size_t index) {
  return static_cast<uint8_t>(bytes[index]);
}

/// The value of up to eight bytes in network order.
uint64_t read_big_endian(ByteView bytes);
/// The low `size` bytes of `value` in network order.
Bytes big_endian(uint64_t value, size_t size);

/// Upper case, no separators.
std::string to_hex(ByteView bytes);
std::string to_lower_hex(ByteView bytes, std::string_view prefix = {});
/// An even number of hex digits and nothing else.
std::optional<Bytes> from_hex(std::string_view digits);

/// Hex as people paste it: with spaces, colons, dashes, commas or 0x, and as dhclient prints it,
/// without leading zeros. Throws InputError.
Bytes parse_pasted_hex(std::string_view text);

}  // namespace geoconf
