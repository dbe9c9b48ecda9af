"""Where each place's emergency calls would go."""

import json
import math
import subprocess
from xml.etree import ElementTree

import pytest
from lab.paths import ETC
from support import SAMPLE

# The coordinates of RFC 5964's figure 9. Its hole runs counter-clockwise.
AREA_A = "43.311 -73.422 43.111 -73.322 43.111 -73.222 43.311 -73.122"
AREA_A += " 43.511 -73.222 43.511 -73.322 43.311 -73.422"
AREA_W = "43.411 -73.322 43.211 -73.322 43.211 -73.222 43.411 -73.222 43.411 -73.322"
POLICE = "urn:service:sos.police"


def mapping(name, boundary):
    return (
        f'<mapping xmlns="urn:ietf:params:xml:ns:lost1"><displayName>{name}</displayName>'
        f"<service>{POLICE}</service><serviceBoundary>{boundary}</serviceBoundary>"
        f"<uri>sip:{name.split()[0]}@example.com</uri></mapping>\n"
    )


def polygon(*rings):
    borders = ["exterior"] + ["interior"] * len(rings)
    inside = "".join(
        f"\n<g:{border}><g:LinearRing><g:posList>{ring}</g:posList></g:LinearRing></g:{border}>"
        for border, ring in zip(borders, rings)
    )
    return f'<g:Polygon xmlns:g="http://www.opengis.net/gml">{inside}</g:Polygon>'


FIGURE_9 = mapping("Outer Area Police", polygon(AREA_A, AREA_W)) + mapping(
    "Inner Area Police", polygon(AREA_W)
)


def square(uri, west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {
        "type": "Feature",
        "properties": {"service": POLICE, "uri": uri},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


@pytest.fixture
def route(tool, tmp_path):
    def run(boundaries, status=0, **points):
        if isinstance(boundaries, list):
            boundaries = json.dumps({"type": "FeatureCollection", "features": boundaries})
        (tmp_path / "b").write_text(boundaries)
        places = {name: {"point": point, "radius": 5} for name, point in points.items()}
        (tmp_path / "w.yaml").write_text(json.dumps({"version": 1, "places": places}))
        done = tool("route", "w.yaml", "--boundaries", "b", "--json", status=status)
        return {
            r["place"]: (r["status"], r["uri"]) for r in json.loads(done.stdout or "[]")
        }, done.stderr

    return run


def test_figure_9_has_an_inner_and_an_outer_police(route):
    routes, said = route(FIGURE_9, inner=[43.3, -73.27], outer=[43.3, -73.38])
    assert routes == {
        "inner": ("ok", "sip:Inner@example.com"),
        "outer": ("ok", "sip:Outer@example.com"),
    }
    assert 'b:3: warning: in polygon 1 of "Outer Area Police", hole 1 breaks rule 3' in said


def test_a_place_outside_or_astride_is_flagged(route):
    # 5.5 m from the line: the room is clear of it, but the region that clients are told is not.
    routes, _ = route(FIGURE_9, 1, far=[40, -70], near=[43.21105, -73.27], edge=[43.11105, -73.27])
    assert [status for status, _ in routes.values()] == ["uncovered", "crosses", "crosses"]


def test_two_answering_points_overlap_but_one_has_no_seams(route):
    boundaries = [
        square("sip:a", 0, 0, 2, 4),
        square("sip:a", 2, 0, 4, 4),
        square("sip:b", 3, 3, 5, 5),
    ]
    routes, _ = route(boundaries, 1, seam=[1, 2], both=[3.5, 3.5])
    assert routes == {"seam": ("ok", "sip:a"), "both": ("overlap", "sip:a")}


def test_a_civic_boundary_routes_by_address(tool, tmp_path):
    address = "<civicAddress><country>AU</country><A1>nsw</A1></civicAddress>"
    (tmp_path / "b").write_text(mapping("State", address))
    assert "sip:State@example.com" in tool("route", SAMPLE, "--boundaries", "b").stdout


@pytest.mark.parametrize("form, checker", [("lost", "xmllint --noout"), ("geojson", "ogrinfo -al")])
def test_normalized_boundaries_conform_and_route_alike(route, tool, tmp_path, form, checker):
    points = dict(inner=[43.3, -73.27], outer=[43.3, -73.38])
    before, _ = route(FIGURE_9.replace("Police", "&lt;P&amp;"), **points)
    tool("route", "--boundaries", "b", "--strict", status=1)
    tool("route", "--boundaries", "b", "--normalize", "--as", form, "-o", "out")
    subprocess.run([*checker.split(), tmp_path / "out"], check=True, capture_output=True)
    assert route((tmp_path / "out").read_text(), **points) == (before, "2 routes, 0 flagged\n")


@pytest.mark.parametrize(
    "text, message",
    [
        (FIGURE_9.replace("</uri>", "</url>"), "b:3:"),
        (FIGURE_9.replace("43.511", "north"), 'b:2:27: error: latitude "north" is not a number'),
        (FIGURE_9.replace("uri>", "x>"), "needs a service and a uri"),
        (mapping("A", polygon("0 0 4 4 4 0 0 3 0 0")), "crosses or touches itself"),
        ('<!DOCTYPE m [<!ENTITY x SYSTEM "b">]>' + FIGURE_9, "DOCTYPE is not allowed"),
        ("a,b", "neither LoST XML nor GeoJSON"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_boundary_is_named(route, text, message):
    assert message in route(text, 1)[1]


def test_the_sample_campus_routes_cleanly(tool):
    shown = tool("route", SAMPLE, "--boundaries", ETC / "boundaries.xml", "--strict").stdout
    assert "Harbour police" in next(line for line in shown.splitlines() if "box-office" in line)
    assert "City police" in next(line for line in shown.splitlines() if "quay-201" in line)


def test_25000_places_against_1000_boundaries_of_1000_vertices(route):
    circle = [
        (0.4 * math.cos(i * math.tau / 1000), 0.4 * math.sin(i * math.tau / 1000))
        for i in range(1000)
    ]
    boundaries = [square(f"sip:{i}", 0, 0, 0, 0) for i in range(1000)]
    for i, feature in enumerate(boundaries):
        ring = [[round(i % 40 + x, 6), round(i // 40 + y, 6)] for x, y in circle + circle[:1]]
        feature["geometry"]["coordinates"] = [ring]
    points = {f"p{i}": [i % 1000 // 40 + i // 1000 / 100, i % 40] for i in range(25_000)}
    routes, _ = route(boundaries, **points)
    assert routes == {f"p{i}": ("ok", f"sip:{i % 1000}") for i in range(25_000)}


@pytest.mark.parametrize(
    "city, status",
    [("GROSS\u00a0 KO\u0308RIS", 0), ("wjeliki kórješ", 0), ("Gross Koris", 1)],
    ids=["case, form and spaces", "translation", "other letters"],
)
def test_a_civic_boundary_matches_any_spelling_of_the_same_name(tool, tmp_path, city, status):
    (tmp_path / "w.yaml").write_text(
        "version: 1\ncircuits: {c: a}\nplaces: {a: {civic: {country: DE, city: Groß Köris,"
        " translations: {dsb: {city: Wjeliki Kórješ}}}}}\n"
    )
    (tmp_path / "b").write_text(mapping("Town", f"<civicAddress><A3>{city}</A3></civicAddress>"))
    shown = tool("route", "w.yaml", "--boundaries", "b", status=status).stdout
    assert ("sip:Town" in shown) == (status == 0)


def test_lost_output_has_what_the_schema_requires(tool, tmp_path):
    feature = square("sip:a", 0, 0, 1, 1)
    feature["properties"].update(serviceNumber="9-1-1", county="Elm")
    (tmp_path / "b").write_text(json.dumps(feature))
    done = tool("route", "--boundaries", "b", "--normalize", "--as", "lost")
    response = ElementTree.fromstring(done.stdout)
    assert [child.tag.split("}")[1] for child in response] == ["mapping", "path"]
    assert set(response[0].attrib) == {"expires", "lastUpdated", "source", "sourceId"}
    assert "9-1-1" not in done.stdout and '"9-1-1"' in done.stderr and '"county"' in done.stderr


@pytest.mark.parametrize("form", ["lost", "geojson"])
def test_boundaries_without_a_uri_route_by_name(route, tool, tmp_path, form):
    features = [square("", west, 0, west + 2, 4) for west in (0, 2, 4)]
    for feature, name in zip(features, ["West", "WEST", "East"]):
        feature["properties"] = {"Agency": name}
    assert '"Agency"' in route(features, 1, seam=[1, 2], border=[1, 4])[1]
    named = ["--boundaries", "b", "--name-property", "agency"]
    tool("route", *named, "--normalize", "--as", form, "-o", "out")
    for flags in named, ["--boundaries", "out"]:
        routes = json.loads(tool("route", "w.yaml", *flags, "--json", status=1).stdout)
        assert [(r["status"], r["uri"]) for r in routes] == [("ok", None), ("crosses", None)]
        assert routes[0]["name"].lower() == "west"


def test_what_a_mapping_has_beyond_our_reading_is_named(tool, tmp_path):
    (tmp_path / "b").write_text(mapping("A", polygon("0 0 0 1 1 1 0 0") + "<Circle/>"))
    assert '"Circle" on line 2' in tool("route", "--boundaries", "b", "--strict").stderr
