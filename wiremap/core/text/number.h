// Numbers as text, the same in every locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace geoconf {

/// `text` with each typographic minus and dash as "-".
std::string plain_minus(std::string_view text);

/// A finite decimal number with an optional sign. NaN and infinity are not numbers.
std::optional<double> to_number(std::string_view text);
/// Decimal digits alone.
std::optional<uint64_t> to_unsigned(std::string_view text);
/// As to_number(), but throws an InputError that calls the value `what`.
double parse_number(std::string_view text, std::string_view what);

/// The shortest text that reads back as `value`, without an exponent.
std::string format_number(double value);
/// Rounded to `decimals` places, without trailing zeros.
std::string format_number(double value, int decimals);

}  // namespace geoconf
