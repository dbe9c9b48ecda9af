"""The map, in headless Chromium."""

import json

import pytest
from lab.browser import open_browser
from selenium.webdriver.support.select import Select
from support import SAMPLE, only4, use_wiremap


@pytest.fixture(scope="module")
def browser():
    with open_browser() as driver:
        yield driver


@pytest.fixture
def page(browser, tool, tmp_path):
    def show(wiremap, *flags):
        tool("map", wiremap, "-o", "map.html", *flags)
        for log in ("browser", "performance"):
            browser.get_log(log)
        browser.get((tmp_path / "map.html").as_uri())
        return browser

    return show


def listed(browser):
    return [
        item.text.split("\n")[0] for item in browser.find_elements("css selector", "#places li")
    ]


def requests(browser):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]
    return [url for url in urls if not url.startswith("data:") and not url.endswith("/map.html")]


def test_a_search_finds_a_jack_and_shows_what_it_is_told(page):
    browser = page(SAMPLE)
    browser.find_element("id", "search").send_keys("g-013")
    assert listed(browser) == ["box-office"]
    details = browser.find_element("id", "details").text
    assert "port Gi1/0/13 of switch sw1, jack G-013" in details and "told 14 m by 23 m" in details
    assert requests(browser) == [] and browser.get_log("browser") == []


def test_a_floor_is_shown_within_its_building(page):
    browser = page(SAMPLE)
    Select(browser.find_element("id", "building")).select_by_value("Quay office")
    floor = Select(browser.find_element("id", "floor"))
    assert [option.text for option in floor.options] == ["All", "2", "G"]
    floor.select_by_value("2")
    assert listed(browser) == ["quay", "quay-201"]
    floor.select_by_value("G")
    assert listed(browser) == ["quay", "quay-reception"]


def test_boundaries_are_drawn_and_say_who_answers(page):
    browser = page(SAMPLE, "--boundaries", SAMPLE.with_name("boundaries.xml"))
    browser.find_element("id", "search").send_keys("g-013")
    assert (
        "Harbour police <sip:harbour@police.example>" in browser.find_element("id", "details").text
    )
    drawn = "return Object.values(map._layers).filter(l => l.options.color == '#2e7d32').length"
    assert browser.execute_script(drawn) == 2


def test_tiles_are_fetched_only_when_asked_for(page):
    browser = page(SAMPLE, "--tiles", "http://127.0.0.1:8099/{z}/{x}/{y}.png")
    urls = requests(browser)
    assert urls and all(url.startswith("http://127.0.0.1:8099/") for url in urls)


def test_a_hostile_name_is_only_a_name(page, tmp_path):
    name = "</script><!--<img src=x onerror='document.title=1'>@data@"
    place = {
        "point": [1, 2],
        "radius": 9,
        "civic": {"country": "US", "building": name, "floor": name},
    }
    place["civic"] |= {"additional": "x" * 200}
    wiremap = {
        "version": 1,
        "places": {name: place},
        "circuits": {name: {"place": name, "jack": name}},
    }
    (tmp_path / "<i>.yaml").write_text(json.dumps(wiremap))
    browser = page("<i>.yaml")
    assert listed(browser) == [name] and browser.title == "<i>.yaml"
    assert browser.find_element("class name", "leaflet-tooltip").get_property("textContent") == name
    assert name in browser.find_element("css selector", "#details .warning").text
    assert browser.find_elements("css selector", "img, i") == [] and requests(browser) == []


def test_25000_places_stay_usable(page, tmp_path):
    places = "".join(
        f"  r{i}x: {{point: [{i // 160 / 1e4}, {1 + i % 160 / 1e4}], radius: 4}}\n"
        for i in range(25_000)
    )
    (tmp_path / "w.yaml").write_text("version: 1\nplaces:\n" + places)
    browser = page("w.yaml")
    assert (
        "25000 of 25000 places; 200 are listed; zoom in" in browser.find_element("id", "count").text
    )
    browser.find_element("id", "search").send_keys("r24999x")
    assert listed(browser) == ["r24999x"]


def room(number, **civic):
    """Five meters square, in rows of eleven."""
    south, west = 48 + number // 11 * 45e-6, 11 + number % 11 * 67e-6
    north, east = south + 45e-6, west + 67e-6
    corners = [[south, west], [south, east], [north, east], [north, west]]
    return {"polygon": corners, "civic": {"country": "DE"} | civic}


def wiremap_of(folder, places):
    wiremap = {"version": 1, "places": places, "circuits": {name: name for name in places}}
    (folder / "w.yaml").write_text(json.dumps(wiremap))
    return folder / "w.yaml"


def labels(browser):
    return browser.execute_script(
        "return [...document.querySelectorAll('.label')].map(l => l.textContent)"
    )


def fills(browser, test="true"):
    layers = f"shapes.getLayers().filter(l => l.options.fillColor && {test})"
    return browser.execute_script(f"return {layers}.map(l => l.options.fillColor)")


def test_places_that_lie_far_apart_get_dots(page, tmp_path):
    far = {"polygon": [[37.301, -121.944], [37.301, -121.9439], [37.3011, -121.9439]]}
    browser = page(wiremap_of(tmp_path, {"a": room(0), "b": far}))
    assert len(fills(browser, "l._radius >= 4")) == 2


def test_rooms_are_labelled_where_they_have_space(page, tmp_path):
    places = {f"r{n}": room(n, floor="1", room=f"Room {n + 100}") for n in range(86)}
    browser = page(wiremap_of(tmp_path, places))
    assert sorted(labels(browser)) == [f"Room {n + 100}" for n in range(86)]
    browser.execute_script("map.setZoom(map.getZoom() - 1.25, {animate: false})")
    assert sorted(label.split()[-1] for label in labels(browser)) == [
        str(n + 100) for n in range(86)
    ]
    browser.execute_script("map.setZoom(map.getZoom() - 2, {animate: false})")
    assert labels(browser) == []


def test_a_site_without_coordinates_says_so(page, tmp_path):
    browser = page(wiremap_of(tmp_path, {name: {"civic": {"country": "US"}} for name in "ab"}))
    assert "have no coordinates" in browser.find_element("id", "notice").text


def test_on_a_phone_the_legend_covers_nothing(page):
    browser = page(SAMPLE)
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    legend, pane = (browser.find_element("id", name).rect for name in ("legend", "map"))
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert pane["width"] == 390 and pane["height"] > 300
    assert legend["y"] >= pane["y"] + pane["height"] - 1


@only4
def test_the_audit_colours_filters_and_counts(page, kea, client, tmp_path):
    street = {"city": "X", "street": "Ring"}
    places = {"good": room(0, room="1", **street), "vague": room(1, **street), "bare": room(2)}
    use_wiremap(kea, wiremap_of(tmp_path, places).read_text()).start()
    for circuit in (b"good", b"good", b"bare", b"lost"):
        client(circuit).lease()
    browser = page("w.yaml", "--socket", kea.socket)
    assert len(set(fills(browser))) == 3
    assert sorted(labels(browser)) == ["1 (2)", "bare (1)", "vague"]
    assert "3 of 4 devices" in browser.find_element("id", "count").text
    browser.find_element("id", "short").click()
    assert listed(browser) == ["vague", "bare"]
