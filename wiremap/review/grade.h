// What a dispatcher would get.
#pragma once

#include <array>
#include <string_view>

#include "core/location/location.h"

namespace geoconf {

/// The best comes first.
enum class Grade : uint8_t {
  kRoom,         ///< A street and a city, and a floor, unit, room or seat.
  kBuilding,     ///< A street and a city.
  kCoordinates,  ///< Only coordinates.
  kNone,
};

inline constexpr std::array kGrades{Grade::kRoom, Grade::kBuilding, Grade::kCoordinates,
                                    Grade::kNone};

std::string_view name_of(Grade grade);
Grade grade_of(const Location& location);

class Tally {
 public:
  void add(Grade grade) { ++counts_.at(static_cast<size_t>(grade)); }
  size_t operator[](Grade grade) const { return counts_.at(static_cast<size_t>(grade)); }
  /// How many have this grade or a better one.
  size_t at_least(Grade grade) const;
  size_t total() const { return at_least(Grade::kNone); }

 private:
  std::array<size_t, kGrades.size()> counts_{};
};

}  // namespace geoconf
