// Likely mistakes in a wiremap that has no errors.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/table/compile.h"

namespace geoconf {

/// What a reply of 576 bytes has left for option 99, after the usual options.
constexpr size_t kSafeCivicBytes = 230;

/// Some points in each country, by ISO 3166 code.
using Gazetteer = std::multimap<std::string, Point, std::less<>>;

struct Finding {
  PlaceId place;
  std::string message;
};

/// Places that are probably not where, or not what, their author meant.
std::vector<Finding> find_likely_mistakes(const CheckedWiremap& wiremap,
                                          const Gazetteer& gazetteer);

/// How `option`, in the rfc6225 format of option 123, misses or blurs `location`; or else empty.
std::string fault_of_resolution(const Location& location, ByteView option);

/// Places that option 123 in its rfc6225 format misses in part, or blurs.
std::vector<Finding> find_poor_resolutions(const CheckedWiremap& wiremap);

}  // namespace geoconf
