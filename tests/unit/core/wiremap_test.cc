#include "review/lint.h"
#include "tests/unit/support.h"

namespace geoconf {
namespace {

const std::string kPlaces =
    "places: {a: {point: [1, 2], radius: 3}, b: {point: [4, 5], radius: 6}}\n";

class WiremapFile : public FileTest {
 protected:
  static Location location(const std::string& yaml, std::string_view name) {
    const auto wiremap = good(yaml);
    return wiremap.places().location(wiremap.places().find(name).value());
  }

  static std::string answer(const CheckedWiremap& wiremap, const Bytes& circuit) {
    const auto found = wiremap.table().lookup({Protocol::kDhcp4, circuit, "sw"}, {});
    return found ? fmt::format("{} {} {}:{}", found->place, found->jack, found->file, found->line)
                 : "";
  }

  static std::string warnings(const std::string& yaml, const Gazetteer& gazetteer = {}) {
    std::string text;
    for (const auto& finding : find_likely_mistakes(good(yaml), gazetteer)) text += finding.message;
    return text;
  }
};

TEST_F(WiremapFile, APlaceInheritsWhatItDoesNotSet) {
  const auto room = location(R"(places:
  room: {in: house, point: [1.0001, 2], level: 2, civic: {room: 007, floor: ""}}
  house: {point: [1, 2], radius: 30, altitude: [0, 9], datum: nad83-mllw, civic: {country: NO, floor: G}}
)",
                             "room");
  EXPECT_EQ(room.shape, Shape(Circle{at(1.0001, 2), Meters{30}}));
  EXPECT_EQ(room.altitude, Altitude::floors(2));
  EXPECT_EQ(room.datum, Datum::kNad83Mllw);
  EXPECT_EQ(to_string(room.civic), "country=NO, room=007");
}

TEST_F(WiremapFile, KeysAreTextAsTyped) {
  const auto wiremap =
      good(kPlaces + "circuits: {010: a, 1.10: a, 1:20: a, null: a, no: b, '0x0004006400': b}");
  for (const auto* key : {"010", "1.10", "1:20", "null"}) {
    EXPECT_EQ(answer(wiremap, key), "a  w.yaml:3");
  }
  for (const auto* key : {"8", "10", "1.1", "80"}) EXPECT_EQ(answer(wiremap, key), "");
  EXPECT_EQ(answer(wiremap, hex("0004006400")), "b  w.yaml:3");
}

TEST_F(WiremapFile, RangesExpandWithTheirJacks) {
  const auto wiremap = good(kPlaces + R"(switches:
  sw:
    remote-id: sw
    ports:
      Gi[1-2]/0/[1,9-10]: {place: a, jack: "J[08-13]"}
      p[08-10]: b
)");
  EXPECT_EQ(wiremap.table().counts().ports, 9);
  EXPECT_EQ(answer(wiremap, "Gi1/0/1"), "a J08 w.yaml:7");
  EXPECT_EQ(answer(wiremap, "Gi2/0/9"), "a J12 w.yaml:7");
  EXPECT_EQ(answer(wiremap, "p09"), "b  w.yaml:8");
  EXPECT_EQ(answer(wiremap, "p9"), "");
}

TEST_F(WiremapFile, AnchorsAndMergeKeysWork) {
  const auto b =
      location("places:\n  a: &a {point: [1, 2], radius: 3}\n  b: {<<: *a, radius: 4}", "b");
  EXPECT_EQ(b.shape, Shape(Circle{at(1, 2), Meters{4}}));
}

TEST_F(WiremapFile, IncludesAreRelativeToTheirFileAndReadOnce) {
  write("sub/one.yaml", "include: ../more.yaml\ncircuits: {J1: a}");
  write("sub/two.yaml", "include: [../more.yaml]\ncircuits: {J2: b}");
  write("more.yaml", kPlaces);
  EXPECT_EQ(answer(good("include: [sub/*.yaml]"), "J2"), "b  sub/two.yaml:2");
}

TEST_F(WiremapFile, ACycleOfIncludesIsAnError) {
  write("other.yaml", "include: [w.yaml]");
  EXPECT_THAT(errors("include: [other.yaml]"),
              HasSubstr("other.yaml:1:11: error: a cycle of includes"));
}

TEST_F(WiremapFile, TakesAByteOrderMarkCrlfAndUtf16) {
  const std::u16string text = u"\ufeffversion: 1\r\nplaces:\r\n  Zürich: {point: [1, 2]}\r\n";
  Bytes little(reinterpret_cast<const char*>(text.data()), text.size() * 2);
  Bytes big = little;
  for (size_t i = 0; i < big.size(); i += 2) std::swap(big[i], big[i + 1]);
  for (const auto& bytes :
       {little, big, little.substr(2),
        Bytes("\ufeffversion: 1\r\nplaces:\r\n  Zürich: {point: [1, 2]}\r\n")}) {
    write("w.yaml", bytes);
    EXPECT_EQ(load_wiremap("w.yaml").wiremap.value().places().find("Zürich"), 0);
  }
}

TEST_F(WiremapFile, AllErrorsComeInOneRunEachOnce) {
  EXPECT_EQ(
      errors(R"(places:
  opera: {point: [151.2, -33.8], radius: 5}
  hall: {pont: [1, 2]}
circuits:
  J1: oprea
)"),
      "w.yaml:3:18: error: latitude \"151.2\" is out of range; it must lie between -90 and 90. "
      "Are latitude and longitude swapped?\n"
      "w.yaml:4:10: error: unknown key \"pont\"; did you mean \"point\"?\n"
      "w.yaml:6:7: error: unknown place \"oprea\"; did you mean \"opera\"?\n");
}

TEST_F(WiremapFile, EachMistakeIsNamedWithItsPosition) {
  const std::string sw = kPlaces + "switches:\n  sw:\n    remote-id: sw\n    ports:\n";
  for (const auto& [yaml, message] : std::vector<std::pair<std::string, std::string>>{
           {"plaecs: {}", "2:1: error: unknown key \"plaecs\"; did you mean \"places\"?"},
           {"places: {}\nplaces: {}", "3:1: error: duplicate key"},
           {"places:\n  a: {}\n  a: {}",
            "4:3: error: duplicate place \"a\", first defined at w.yaml:3"},
           {"places: {a: {level: 1, level: 2}}", "2:24: error: duplicate key \"level\""},
           {"places: {a: {in: b}, b: {in: a}}", "a cycle of places: \"a\" in \"b\" in \"a\""},
           {"places: {a: {point: [.nan, 0]}}", "latitude \".nan\" is not a number"},
           {"places: {a: {point: [0, 0], radius: NaN}}", "radius \"NaN\" is not a number"},
           {"places: {a: {point: [0, 0], radius: -1}}", "radius \"-1\" is out of range"},
           {"places: {a: {radius: 1}}", "a radius but no point"},
           {"places: {a: {point: [0, 181]}}", "longitude \"181\" is out of range"},
           {"places: {a: {polygon: [[0, 0], [1, 1], [0, 0]]}}", "at least 3"},
           {"places: {a: {altitude: [9, 1]}}", "lower value first"},
           {"places: {a: {altitude: 3000000}}", "out of range"},
           {"places: {a: {altitude: 1, level: 1}}", "altitude or a level"},
           {"places: {a: {datum: ed50}}", "unknown datum"},
           {"places: {a: {civic: {city: X}}}", "no country"},
           {"places: {a: {civic: {country: US, city: X, A3: Y}}}", "duplicate civic field"},
           {"places: {a: {civic: {contry: US}}}", "did you mean \"country\"?"},
           {"places:\n  a:\n    radius:\n    level: 1", "4:5: error: radius has no value"},
           {"places: [a]", "places must be a map"},
           {"places:\n\ta: {}", "indent with spaces"},
           {"places: {a: {point: [1, 2}}", "not valid YAML"},
           {"---\nplaces: {}", "a second YAML document"},
           {"include: gone.yaml", "2:10: error: gone.yaml: cannot open the file"},
           {"include: gone/*.yaml", "cannot list the folder"},
           {"places: {caf\xe9: {}}", "2:13: error: this is not UTF-8"},
           {"switches: {sw: {}}", "needs a remote-id"},
           {"switches: {a: {remote-id: x}, b: {remote-id: x}}", "cannot be told from \"a\""},
           {"switches: {a: {relay: 192.0.2}}", "is not an IP address"},
           {sw + "      p[1-4]: a\n      p3: b",
            "8:7: error: duplicate port \"p3\", already claimed at w.yaml:7"},
           {sw + "      A: a\n      '0x41': b", "duplicate port \"A\""},
           {sw + "      p[4-1]: a", "runs backwards"},
           {sw + "      p[1-4: a", "lacks a closing ]"},
           {sw + "      0x123: a", "pairs of hex digits"},
           {sw + "      p1:", "\"p1\" has no place"},
           {sw + "      p[1-4]: {place: a, jack: 'J[1-3]'}", "make the ranges match"}}) {
    EXPECT_THAT(errors(yaml), HasSubstr(message)) << yaml;
  }
}

TEST_F(WiremapFile, TheVersionIsRequiredAndChecked) {
  for (const auto* text : {"", "places: {}", "version: 2"}) {
    write("w.yaml", text);
    EXPECT_THAT(messages_of(load_wiremap("w.yaml").diagnostics), HasSubstr("version")) << text;
  }
}

TEST_F(WiremapFile, CheckWarnsOfLikelyMistakes) {
  const std::string house = "places:\n  house: {polygon: [[50, 8], [50, 8.001], [50.001, 8]]}\n";
  EXPECT_EQ(warnings(house + "  room: {in: house, point: [50.0002, 8.0002], radius: 3}"), "");
  EXPECT_THAT(warnings(house + "  room: {in: house, point: [50.0009, 8.0009]}"),
              HasSubstr("outside \"house\""));
  EXPECT_THAT(warnings(house + "  room: {in: house, point: [8.0002, 50.0002]}"),
              HasSubstr("swapped"));
  EXPECT_THAT(warnings(house + "  b: {point: [50, 8]}\n  c: {point: [8, 50]}"),
              HasSubstr("\"c\" lies far"));
  EXPECT_THAT(
      warnings("places: {a: {point: [41, 74], civic: {country: US}}}", {{"US", at(40, -74)}}),
      HasSubstr("longitude the wrong sign"));
  EXPECT_THAT(warnings("places: {a: {point: [1, 2]}}\ncircuits: {J: a}"), HasSubstr("no extent"));
  EXPECT_THAT(warnings("places: {a: {}}\ncircuits: {J: a}"), HasSubstr("told nothing"));
}

TEST_F(WiremapFile, CheckListsThePlacesThatResolutionServesBadly) {
  const auto findings = find_poor_resolutions(good(R"(places:
  greenwich: {point: [51.4779, 0], radius: 20}
  on-a-line: {point: [48, 11.3], radius: 5}
  fine: {point: [48.1372, 11.5755], radius: 5}
circuits: {a: greenwich, b: on-a-line, c: fine}
)"));
  ASSERT_EQ(findings.size(), 2);
  EXPECT_THAT(findings[0].message, HasSubstr("misses part of it"));
  EXPECT_THAT(findings[1].message, HasSubstr("on a grid line"));
}

}  // namespace
}  // namespace geoconf
