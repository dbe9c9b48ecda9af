"""Floor plans in GeoJSON."""

import json

import pytest
import yaml

SQUARE = [[8, 50], [8.001, 50], [8.001, 50.001], [8, 50.001], [8, 50]]
HOLE = [[8.0004, 50.0004], [8.0004, 50.0006], [8.0006, 50.0005], [8.0004, 50.0004]]
CORNERS = sorted([latitude, longitude] for longitude, latitude in SQUARE[:4])


def feature(kind, coordinates, **members):
    geometry = kind and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"name": "a"}, "geometry": geometry} | members


@pytest.fixture
def plan(tool, tmp_path):
    def run(*features, status=0, **members):
        collection = {"type": "FeatureCollection", "features": features} | members
        (tmp_path / "p.geojson").write_text(json.dumps(collection, indent=1))
        done = tool("import", "p.geojson", status=status)
        return (yaml.safe_load(done.stdout) or {}).get("places", {}).get("a"), done.stderr

    return run


@pytest.mark.parametrize(
    "given",
    [
        feature("Polygon", [SQUARE]),
        feature("Polygon", [SQUARE[::-1], HOLE]),
        feature("MultiPolygon", [[SQUARE[:3] + SQUARE[:1]], [SQUARE[2:] + SQUARE[2:3]]]),
        feature("MultiPoint", SQUARE + HOLE),
        feature("LineString", SQUARE[:4]),
        feature("MultiLineString", [SQUARE[:2], SQUARE[2:4]]),
        feature(None, None, bbox=[8, 50, 8.001, 50.001]),
        feature(
            None,
            None,
            geometry={
                "type": "GeometryCollection",
                "geometries": [
                    {"type": "Point", "coordinates": SQUARE[0]},
                    {"type": "LineString", "coordinates": SQUARE[1:4]},
                ],
            },
        ),
    ],
)
def test_every_geometry_becomes_a_region_that_holds_it(plan, given):
    assert sorted(plan(given)[0]["polygon"]) == CORNERS


def test_a_point_is_longitude_first_and_a_line_gets_a_circle(plan):
    assert plan(feature("Point", [8, 50, -3.5]))[0] == {"point": [50, 8], "altitude": -3.5}
    line = plan(feature("LineString", [[8, 50, 1], [8, 50.001, 4]]))[0]
    assert (line["radius"], line["altitude"]) == (pytest.approx(55.6, abs=0.1), [1, 4])


def test_features_without_a_name_are_counted(plan):
    wall = feature("Polygon", [SQUARE], properties={"name": None})
    said = plan(wall, feature("Point", [8, 50]), feature(None, None, properties=None))[1]
    assert "skipped 2 features without a name" in said


def test_a_named_feature_without_geometry_is_reported(plan):
    said = plan(feature("Point", [8, 50]), feature(None, None, properties={"name": "b"}))[1]
    assert '"b" has no geometry' in said


def test_a_hull_takes_in_the_radius_of_each_point(plan):
    wide = {"properties": {"name": "a", "radius": 111.3}}
    place = plan(feature("Point", [8, 50], **wide), feature("Point", [8, 50.001], **wide))[0]
    latitudes = [latitude for latitude, _ in place["polygon"]]
    assert min(latitudes) <= 49.999 and max(latitudes) >= 50.002


@pytest.fixture
def joined(tool, tmp_path):
    """Imports rooms "building,floor,room" on ports 0, 1, … with plans of (properties, latitude)."""

    def run(rooms, *plans):
        rows = "".join(f"s,{port},{room}\n" for port, room in enumerate(rooms))
        (tmp_path / "s.csv").write_text("switch,port,building,floor,room\n" + rows)
        for number, points in enumerate(plans):
            features = [feature("Point", [8, north], properties=given) for given, north in points]
            collection = {"type": "FeatureCollection", "features": features}
            (tmp_path / f"{number}.geojson").write_text(json.dumps(collection))
        done = tool("import", "s.csv", *sorted(tmp_path.glob("*.geojson")), "--country", "DE")
        wiremap = yaml.safe_load(done.stdout)
        places = [wiremap["places"][name] for name in wiremap["switches"]["s"]["ports"].values()]
        return [place.get("point", [None])[0] for place in places], done.stderr

    return run


@pytest.mark.parametrize("building", ["", "North"])
@pytest.mark.parametrize("one_file", [True, False])
def test_each_floor_has_its_own_kitchen(joined, building, one_file):
    first, second = (({"name": "Kitchen", "floor": n}, 50 + n / 1000) for n in (1, 2))
    plans = [[first, second]] if one_file else [[first], [second]]
    rooms = [f"{building},{floor},Kitchen" for floor in (2, 1)]
    assert joined(rooms, *plans)[0] == [50.002, 50.001]


def test_a_plan_without_a_building_serves_neither_of_two(joined):
    norths, said = joined(["North,1,a", "South,1,b"], [({"name": "a"}, 50), ({"name": "b"}, 50)])
    assert norths == [None, None] and "gives no building; add it, as with --for" in said


def test_a_legacy_crs_is_taken_or_refused_by_name(plan):
    def with_crs(name, status=0):
        crs = {"type": "name", "properties": {"name": name}}
        return plan(feature("Point", [8, 50]), crs=crs, status=status)

    assert with_crs("urn:ogc:def:crs:OGC:1.3:CRS84")[0] == {"point": [50, 8]}
    assert with_crs("EPSG:4269")[0]["datum"] == "nad83-navd88"
    assert (
        '"urn:ogc:def:crs:EPSG::3857" is projected' in with_crs("urn:ogc:def:crs:EPSG::3857", 1)[1]
    )


@pytest.mark.parametrize(
    "given, message",
    [
        (feature("Point", [890555, 6446275]), "p.geojson:4: error: the position"),
        (feature("Point", [-33.8, 151.2]), "swapped"),
        (feature("Polygon", SQUARE), "not nested"),
        (feature("Circle", [8, 50]), 'unknown GeoJSON type "Circle"'),
        (7, "a feature must be an object"),
    ],
)
def test_a_bad_feature_is_named_with_its_line(plan, given, message):
    assert message in plan(given, status=1)[1]


def test_bad_json_is_named_with_its_position(tool):
    assert (
        "-:2:10: error: not valid JSON"
        in tool("import", "-", stdin='{\n "type": x}', status=1).stderr
    )


def test_a_misplaced_outline_is_one_warning(tool, tmp_path):
    hall = feature("Polygon", [SQUARE], properties={"name": "Hall", "building": "Hall"})
    rooms = [
        feature("Point", [8.01, 50 + n / 1e5], properties={"name": n, "in": "Hall", "radius": 3})
        for n in range(30)
    ]
    collection = {"type": "FeatureCollection", "features": [hall, *rooms]}
    said = tool("import", "-", "--country", "DE", stdin=json.dumps(collection)).stderr
    assert said.count("warning") == 1 and '"Hall" does not hold 30 of the 30 places' in said
