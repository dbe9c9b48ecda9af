// The one rule of inheritance: a place takes from those around it all that it neither sets itself
// nor contradicts.
//
//   Inheritance room;
//   room.enter(building);  // Floor G, level 0, room Reception.
//   room.enter(office);    // Floor 7.
//   room.conflicts();      // The level and the room, each with its cause.
//   std::move(room).location();  // The building's outline and street, and floor 7.
//
// To set what the outer places leave open, or to repeat what they say, contradicts nothing.
#pragma once

#include <map>

#include "core/model/model.h"

namespace geoconf {

/// A fact that a place does not get as it was written.
struct Conflict {
  enum class Fact : uint8_t { kShape, kRadius, kAltitude, kDatum, kElin };

  const Place* place;  ///< The one to mend.
  std::variant<Fact, CivicType> fact;
  /// Goes on from the place's name. Facts that are left behind together share it.
  std::string cause;
  /// The key that would bring back a fact that was left behind. If there is none, `cause` itself
  /// says what to write.
  std::optional<std::string> key{};
};

class Inheritance {
 public:
  /// Call it for each place, from the outermost inwards. The places must outlive this object.
  void enter(const Place& place);

  /// Of the place entered last.
  Location location() &&;
  /// Those that bear on location(): an inner place settles a conflict by setting the fact itself.
  std::vector<Conflict> conflicts() const;
  /// Whether some place had coordinates, even if they were left behind since.
  bool saw_shape() const { return shape_from_.has_value(); }

 private:
  /// How many places were entered before the one that gave a fact.
  using Depth = uint8_t;
  struct Origin {
    const Place* place;
    Depth depth;
    Datum datum;
  };

  void leave_other_address(const Place& place, CivicType type, const std::string& value);
  void leave_other_storey(const Place& place);
  void leave_fields(const Place& place, int rank, const std::string& cause);
  void leave_altitude(const Place& place, const std::string& cause);
  void leave_elin(const Place& place, const std::string& cause);
  void take_shape(const Place& place);
  void take_civic(const Place& place);
  void settle(std::variant<Conflict::Fact, CivicType> fact);
  /// Whether a fact was given for the value that this civic field has, and not for a wider area.
  bool belongs_to(const Origin& fact, CivicType type) const;
  bool altitude_fits_datum() const;

  Location location_;  ///< Its datum is the one in which plain numbers are read.
  Depth depth_ = 0;
  const Place* datum_from_ = nullptr;
  std::optional<Origin> shape_from_;
  std::optional<Origin> altitude_from_;
  std::optional<Origin> elin_from_;
  std::map<CivicType, Depth> field_from_;
  std::optional<Meters> radius_;  ///< For an inner place's point.
  std::optional<double> level_;   ///< It outlasts an inner place's altitude in meters.
  std::vector<Conflict> conflicts_;
};

}  // namespace geoconf
