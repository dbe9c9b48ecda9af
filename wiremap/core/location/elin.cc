#include "core/location/elin.h"

#include "core/text/error.h"
#include "core/text/text.h"

namespace geoconf {

std::string parse_elin(std::string_view text) {
  std::string digits(text.substr(text.starts_with('+') ? 1 : 0));
  std::erase_if(digits, [](char c) { return c == ' ' || c == '-' || c == '(' || c == ')'; });
  if (!all_digits(digits) || digits.size() < 10 || digits.size() > 25) {
    throw InputError("the ELIN {} is not a number of 10 to 25 digits", quote(text));
  }
  return digits;
}

}  // namespace geoconf
