#include "core/codec/lci.h"

#include "core/codec/options.h"
#include "tests/unit/generators.h"

namespace geoconf {
namespace {

using enum LciForm;

DecodedLci round_trip(const Location& location, LciForm form = kDraft) {
  return decode_lci(encode_lci(location, form), form);
}

TEST(Lci, EncodesTheDraftsOperaHouse) {
  EXPECT_EQ(to_hex(encode_lci(opera(), kDraft)), "4BBC49360D492E6E2EC313C00021B301");
  EXPECT_EQ(to_hex(encode_lci(opera(), kVersion1)), "4BBC49360D492E6E2EC313C00021B341");
}

TEST(Lci, EncodesTheWhiteHouseOfRfc6225) {
  EXPECT_EQ(to_hex(encode_lci({at(38.897647, -77.0366), Altitude::meters(15)}, kResolution,
                              {18, 17, 17})),
            "484DCB98634765ED42C41440000F0001");
}

TEST(Lci, KeepsTheSignsOfSmallLongitudesAndOfDepths) {
  const Location westminster{at(51.5007, -0.1246), Altitude::meters(-10.5)};
  EXPECT_EQ(to_hex(encode_lci(westminster, kDraft, {18, 18, 15})),
            "4867005BC04BFFC0346E13FFFFF58001");
  const auto lci = decode_lci(hex("4867005BC04BFFC0346E13FFFFF58001"), kDraft);
  EXPECT_NEAR(lci.point.longitude(), -0.1246, 2e-8);
  EXPECT_EQ(lci.altitude->middle(), -10.5);
}

TEST(Lci, DecodesToTheDraftsFigures) {
  const auto lci = decode_lci(hex("4BBC49360D492E6E2EC313C00021B301"), kDraft);
  EXPECT_NEAR(lci.point.latitude(), -33.8570095003, 1e-10);
  EXPECT_NEAR(lci.point.longitude(), 151.2152005136, 1e-10);
  EXPECT_NEAR(lci.latitudes->low, -33.8579860628, 1e-10);
  EXPECT_NEAR(lci.longitudes->high, 151.2161770761, 1e-10);
  EXPECT_EQ(lci.altitude->range(), (Range{-30.30078125, 97.69921875}));
  EXPECT_THAT(lci.warnings, testing::IsEmpty());
}

TEST(Lci, DecodesResolutionToTheCellOfRfc6225) {
  const auto lci = decode_lci(hex("484DCB98634765ED42C41440000F0001"), kResolution);
  EXPECT_EQ(lci.latitudes, (Range{38.896484375, 38.8984375}));
  EXPECT_EQ(lci.longitudes, (Range{-77.0390625, -77.03515625}));
  EXPECT_EQ(lci.altitude->range(), (Range{0, 32}));
}

TEST(Lci, ABarePointHasUnknownUncertaintyAndFullResolution) {
  const Location point{at(1, 2), Altitude::floors(-1.5)};
  EXPECT_EQ(to_hex(encode_lci(point, kDraft)), "00020000000004000000203FFFFE8001");
  const auto precision = round_trip(point, kResolution).precision;
  EXPECT_EQ(precision.latitude, 34);
  EXPECT_EQ(precision.altitude, 30);
  EXPECT_EQ(round_trip(point).location(), point);
}

TEST(Lci, CarriesEachDatum) {
  EXPECT_EQ(encode_lci({at(1, 2), {}, Datum::kNad83Navd88}, kDraft).back(), 2);
  EXPECT_EQ(encode_lci({at(1, 2), {}, Datum::kNad83Mllw}, kVersion1).back(), 0x43);
  EXPECT_EQ(round_trip({at(1, 2), {}, Datum::kNad83Mllw}, kVersion1).datum, Datum::kNad83Mllw);
}

TEST(Lci, TakesTheShortWayAcrossTheAntimeridian) {
  const auto lci = round_trip({Polygon({at(-16, 179.75), at(-16, -179.25), at(-17, -179.25)})});
  EXPECT_EQ(lci.point.longitude(), -179.75);
  EXPECT_EQ(lci.longitudes->size(), 1);
}

TEST(Lci, ARegionAroundAPoleReachesItAndHasNoKnownLongitude) {
  for (const Shape& shape : {Shape{Circle{at(-89.9999, 10), Meters{100}}},
                             Shape{Polygon({at(-89.9, 0), at(-89.9, 120), at(-89.9, -120)})}}) {
    const auto lci = round_trip({shape});
    EXPECT_LE(lci.latitudes->low, -90);
    EXPECT_FALSE(lci.longitudes);
  }
}

TEST(Lci, ConvertsARadiusOnTheEllipsoid) {
  // A degree is 110,574 m northward at the equator and 111,319 m eastward, so 108.3 m is just over
  // 2^-10 degrees on one axis and just under on the other. A sphere gives one answer for both.
  const auto precision = round_trip({Circle{at(0, 0), Meters{108.3}}}).precision;
  EXPECT_EQ(precision.latitude, 17);
  EXPECT_EQ(precision.longitude, 18);
}

TEST(Lci, AcrossGreenwichTheResolutionCellHasTheRegionsSize) {
  const auto lci = round_trip({Box{at(51.4779, 0.0001), 0.0004, 0.0004}}, kResolution);
  EXPECT_EQ(lci.longitudes, (Range{0, 1.0 / 1024}));
}

TEST(Lci, ReadsReservedValuesAsUnknownAndSaysSo) {
  const auto lci = decode_lci(hex("FC02000000 8C04000000 3000000000 07"), kDraft);
  EXPECT_FALSE(lci.latitudes || lci.longitudes || lci.altitude);
  EXPECT_EQ(lci.datum, Datum::kWgs84);
  EXPECT_THAT(
      lci.warnings,
      testing::ElementsAre(HasSubstr("latitude precision 63"), HasSubstr("longitude precision 35"),
                           HasSubstr("altitude type 3"), HasSubstr("datum 7")));
  EXPECT_FALSE(decode_lci(hex("4BBC49360D492E6E2EC313C00021B381"), kVersion1).latitudes);
  EXPECT_THAT(error_of([] { encode_lci({at(0, 0)}, kDraft, {35, 0, 0}); }), HasSubstr("reserved"));
}

TEST(Lci, WrapsALongitudePast180AndRefusesALatitudePast90) {
  const auto lci = decode_lci(hex("0000000000 0190000000 0000000000 01"), kDraft);
  EXPECT_EQ(lci.point.longitude(), -160);
  EXPECT_THAT(lci.warnings, testing::ElementsAre(HasSubstr("wrapped")));
  EXPECT_THAT(error_of([] { decode_lci(hex("00C8000000 0000000000 0000000000 01"), kDraft); }),
              HasSubstr("latitude \"100\" is out of range"));
  EXPECT_THAT(error_of([] { decode_lci("short", kDraft); }), HasSubstr("has 5"));
}

TEST(OptionHeader, IsTakenOffAndLongOptionsAreJoined) {
  const std::string value = "4BBC49360D492E6E2EC313C00021B301";
  EXPECT_EQ(strip_option_header(hex("7B10" + value)).code, OptionCode::kGeoconf4);
  EXPECT_EQ(strip_option_header(hex("003F0010" + value)).value, hex(value));
  EXPECT_EQ(strip_option_header(hex(value)).code, std::nullopt);
  EXPECT_EQ(strip_option_header(hex("6302 0244 6301 45")).value, "\2DE");
}

Location any_region() {
  const Shape shape = any_index(2) == 0 ? Shape{any_polygon()}
                                        : Shape{Circle{any_point(), Meters{any_size(0.01, 1e6)}}};
  return {shape, any_altitude_range(), static_cast<Datum>(1 + any_index(3))};
}

struct Fit {
  bool latitude = true;
  bool longitude = true;
  bool altitude = true;
};

// Tests the outline itself, not the product's idea of its bounds. `slack` is a share of the range.
Fit fit_of(const Location& location, const DecodedLci& lci, double slack) {
  const auto within = [&](double offset, Range range) {
    return std::abs(offset) <= range.size() / 2 * (1 + slack) + (slack < 0 ? 0 : 1e-13);
  };
  Fit fit;
  for (const Point point : points_around(*location.shape)) {
    fit.latitude &=
        !lci.latitudes || within(point.latitude() - lci.latitudes->middle(), *lci.latitudes);
    fit.longitude &=
        !lci.longitudes ||
        within(wrap_longitude(point.longitude() - lci.longitudes->middle()), *lci.longitudes);
  }
  fit.altitude = lci.altitude && lci.altitude->range().contains(location.altitude->range());
  return fit;
}

TEST(LciProperty, TheDecodedRegionHoldsTheInput) {
  EXPECT_TRUE(rc::check([] {
    const Location location = any_region();
    const auto lci = round_trip(location);
    const Fit fit = fit_of(location, lci, 0);
    RC_ASSERT(lci.latitudes.has_value());
    RC_ASSERT(lci.longitudes || std::abs(lci.point.latitude()) + lci.latitudes->size() / 2 >= 90);
    RC_ASSERT(fit.latitude && fit.longitude && fit.altitude);
  }));
}

TEST(LciProperty, AResolutionCellHoldsTheInputUnlessItSpansAZero) {
  EXPECT_TRUE(rc::check([] {
    const Location location{any_polygon(), any_altitude_range()};
    const Bounds bounds = bounds_of(*location.shape);
    const auto spans_zero = [](Range range) { return range.low < 0 && range.high > 0; };
    const Fit fit = fit_of(location, round_trip(location, kResolution), 0);
    RC_ASSERT(fit.latitude || spans_zero(bounds.latitude));
    RC_ASSERT(fit.longitude || spans_zero(bounds.longitude));
    const bool is_sent = round_trip(location, kResolution).altitude.has_value();
    RC_ASSERT(is_sent != spans_zero(location.altitude->range()));
    RC_ASSERT(fit.altitude == is_sent);
  }));
}

TEST(LciProperty, OneStepFinerWouldNotHoldTheInput) {
  EXPECT_TRUE(rc::check([] {
    const Location location = any_region();
    const LciForm form = any_index(2) == 0 ? kDraft : kResolution;
    RC_PRE(std::abs(center_of(*location.shape).latitude()) < 80);
    const auto tightest = round_trip(location, form);
    const auto [latitude, longitude, altitude] = tightest.precision;
    const auto finer = [](int value, int most) {
      return static_cast<uint8_t>(std::min(value + 1, most));
    };
    const auto lci =
        decode_lci(encode_lci(location, form,
                              {finer(latitude, 34), finer(longitude, 34), finer(altitude, 30)}),
                   form);
    // The sampled outline of a circle falls a little short of its widest point.
    const Fit fit =
        fit_of(location, lci, std::holds_alternative<Circle>(*location.shape) ? -0.004 : 0);
    RC_ASSERT(!fit.latitude || latitude == 34);
    RC_ASSERT(!fit.longitude || longitude == 34);
    RC_ASSERT(!fit.altitude || altitude == 30 || !tightest.altitude);
  }));
}

TEST(LciProperty, DecodingThenEncodingChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const LciForm form = any_index(2) == 0 ? kDraft : kVersion1;
    const Bytes bytes = encode_lci(any_region(), form);
    const auto lci = decode_lci(bytes, form);
    RC_ASSERT(encode_lci(lci.location(), form, lci.precision) == bytes);
    RC_ASSERT(!lci.longitudes || encode_lci(lci.location(), form) == bytes);
  }));
}

TEST(LciProperty, DecodingThenEncodingKeepsAResolutionCell) {
  EXPECT_TRUE(rc::check([] {
    const auto first = round_trip({any_polygon(60, 1), any_altitude_range()}, kResolution);
    RC_PRE(first.precision.altitude < 30 && first.precision.latitude > 3 &&
           first.precision.longitude > 1);
    const auto second = round_trip(first.location(), kResolution);
    RC_ASSERT(second.latitudes == first.latitudes);
    RC_ASSERT(shifted_near(*second.longitudes, first.longitudes->middle()) == first.longitudes);
    RC_ASSERT(second.altitude == first.altitude);
  }));
}

}  // namespace
}  // namespace geoconf
