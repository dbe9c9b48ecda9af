#include "review/lint.h"
#include "tests/unit/generators.h"

namespace geoconf {
namespace {

using testing::AllOf;

class Inheriting : public FileTest {
 protected:
  struct Result {
    Location location;
    std::string civic;
    std::string warnings;
  };

  // Each place lies in the one before it, and a circuit leads to the last.
  static Result nest(const std::vector<std::string>& places) {
    std::string yaml = "places:\n";
    for (size_t i = 0; i < places.size(); ++i) {
      yaml += fmt::format("  p{}: {{{}{}}}\n", i, i > 0 ? fmt::format("in: p{}, ", i - 1) : "",
                          places[i]);
    }
    const auto last = static_cast<PlaceId>(places.size() - 1);
    const auto wiremap = good(yaml + fmt::format("circuits: {{J: p{}}}", last));
    const Location location = wiremap.places().location(last);
    Result result{location, to_string(location.civic), ""};
    for (const auto& finding : find_likely_mistakes(wiremap, {})) {
      result.warnings += finding.message + "\n";
    }
    return result;
  }

  const std::string circle_ = "point: [45, -93], radius: 40, ";
  const Shape shape_ = Circle{at(45, -93), Meters{40}};
  const std::string lobby_ =
      circle_ + "level: 0, civic: {country: US, floor: G, room: Lobby, seat: 2}";
};

TEST_F(Inheriting, AnotherFloorLeavesTheLevelRoomAndSeat) {
  const auto [location, civic, warnings] = nest({lobby_, "civic: {floor: 4}"});
  EXPECT_EQ(location.shape, shape_);
  EXPECT_FALSE(location.altitude);
  EXPECT_EQ(civic, "country=US, floor=4");
  EXPECT_EQ(warnings,
            "place \"p1\" has floor \"4\" but lies in a place with floor \"G\", so it does not "
            "inherit `level`, `room`, `seat`; write its own, or `room: \"\"` if it has none\n");
}

TEST_F(Inheriting, AnotherLevelOrAltitudeLeavesTheFloorAndRoom) {
  EXPECT_EQ(nest({lobby_, "level: 5"}).civic, "country=US");
  EXPECT_EQ(nest({"civic: {country: US, floor: 2nd, room: A}", "level: 5"}).civic, "country=US");
  EXPECT_EQ(nest({"altitude: [0, 4], civic: {country: US, floor: 1}", "altitude: 30"}).civic,
            "country=US");
  EXPECT_FALSE(nest({"level: 0, civic: {country: US}", "civic: {floor: 6}"}).location.altitude);
}

TEST_F(Inheriting, ABuildingsHeightHoldsForEachFloorButAFloorsDoesNot) {
  const std::string tower = "altitude: [0, 90], civic: {country: US}";
  EXPECT_TRUE(nest({tower, "civic: {floor: 1}", "civic: {floor: 8}"}).location.altitude);
  EXPECT_FALSE(
      nest({tower, "altitude: [0, 4], civic: {floor: 1}", "civic: {floor: 8}"}).location.altitude);
}

TEST_F(Inheriting, WhatIsRefinedOrRepeatedStaysWithoutAWarning) {
  for (const auto* inner : {"civic: {floor: Ground}", "level: 0", "civic: {room: LOBBY}",
                            "civic: {unit: 3, city: Anoka}", "radius: 60", "altitude: 251"}) {
    const auto [location, civic, warnings] = nest({lobby_, inner});
    EXPECT_THAT(civic, HasSubstr("seat=2")) << inner;
    EXPECT_TRUE(location.altitude) << inner;
    EXPECT_EQ(warnings, "") << inner;
  }
  EXPECT_TRUE(nest({"level: 2, civic: {country: US}", "civic: {floor: 3}"}).location.altitude);
}

TEST_F(Inheriting, AConflictThatEveryInnerPlaceSettlesIsNoWarning) {
  EXPECT_EQ(nest({lobby_, "civic: {floor: 4}", "level: 4, civic: {room: 9, seat: ''}"}).warnings,
            "");
}

TEST_F(Inheriting, AnotherAddressLeavesWhatLiesAtTheFirst) {
  const std::string address =
      "civic: {country: US, city: Anoka, postal-code: 55303, street: Oak, house-number: 1, "
      "building: A, floor: 2}";
  const auto other = nest({circle_ + address, "radius: 50, civic: {building: B}"});
  EXPECT_EQ(other.civic,
            "country=US, city=Anoka, house-number=1, postal-code=55303, building=B, street=Oak");
  EXPECT_FALSE(other.location.shape);
  EXPECT_THAT(other.warnings, HasSubstr("`point`, `floor`"));
  const std::string campus = "point: [45, -93], radius: 900, " + address;
  const auto street = nest({campus, "civic: {street: Elm}"});
  EXPECT_EQ(street.civic, "country=US, city=Anoka, postal-code=55303, street=Elm");
  EXPECT_TRUE(street.location.shape);
  EXPECT_FALSE(nest({campus, "civic: {city: Duluth}"}).location.shape);
  EXPECT_EQ(nest({campus, "civic: {country: CA}"}).civic, "country=CA");
}

TEST_F(Inheriting, ARadiusWithoutAPointDoesNotShrinkTheRegion) {
  const auto desk = nest({lobby_, "radius: 2"});
  EXPECT_EQ(desk.location.shape, shape_);
  EXPECT_THAT(desk.warnings, HasSubstr("write its `point`"));
  const auto lent = nest({lobby_, "radius: 2", "point: [45.0001, -93]"});
  EXPECT_EQ(lent.location.shape, Shape(Circle{at(45.0001, -93), Meters{2}}));
  EXPECT_EQ(lent.warnings, "");
}

TEST_F(Inheriting, AValueKeepsItsDatumOrIsLeftOut) {
  const std::string wgs84 = circle_ + "altitude: [220, 230]";
  const std::string nad83 = wgs84 + ", datum: nad83-navd88";
  for (const auto& [outer, inner, datum, has_altitude] :
       std::vector<std::tuple<std::string, std::string, Datum, bool>>{
           {wgs84, "point: [45, -93], datum: nad83-mllw", Datum::kNad83Mllw, false},
           {wgs84, "datum: nad83-mllw", Datum::kWgs84, true},
           {wgs84, "datum: nad83-mllw, altitude: 225", Datum::kWgs84, false},
           {nad83, "point: 'geo:45,-93,225;u=2'", Datum::kWgs84, true},
           {nad83, "point: 'geo:45,-93;u=2'", Datum::kWgs84, false},
           {nad83, "datum: nad83-mllw", Datum::kNad83Navd88, true}}) {
    const auto result = nest({outer, inner});
    EXPECT_EQ(result.location.datum, datum) << inner;
    EXPECT_EQ(result.location.altitude.has_value(), has_altitude) << inner;
    EXPECT_THAT(result.warnings, AllOf(HasSubstr("\"p1\""), HasSubstr("`datum"))) << inner;
  }
}

TEST_F(Inheriting, CheckNamesACountryCodeThatIsNotAssigned) {
  EXPECT_THAT(nest({"civic: {country: uk}"}).warnings, HasSubstr("write GB"));
  EXPECT_THAT(nest({"civic: {country: QQ}"}).warnings, HasSubstr("not an ISO 3166 code"));
  EXPECT_EQ(nest({"civic: {country: ZW}"}).warnings, "");
}

TEST(InheritanceProperty, FloorLevelAndRoomAreAlwaysOfOneStorey) {
  EXPECT_TRUE(rc::check([] {
    std::vector<Place> places(2 + any_index(4));
    Inheritance inheritance;
    for (Place& place : places) {
      const int storey = 3 * any_index(3);
      const int given = 1 + any_index(3);
      if (given != 1) place.altitude = Altitude::floors(storey);
      if (given != 2) place.civic.set(CivicType::kFloor, std::to_string(storey));
      if (any_index(2) == 0) place.civic.set(CivicType::kRoom, std::to_string(storey));
      inheritance.enter(place);
      const Location location = Inheritance(inheritance).location();
      if (location.altitude) RC_ASSERT(location.altitude->middle() == storey);
      for (const auto& field : location.civic.fields()) {
        RC_ASSERT(field.value == std::to_string(storey));
      }
    }
  }));
}

}  // namespace
}  // namespace geoconf
