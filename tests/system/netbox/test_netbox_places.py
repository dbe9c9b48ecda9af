"""From NetBox's cables and locations to switches and places."""

import json

import pytest
from lab.netbox import Campus, large_campus, write_lists
from support import ports_of


class Site(Campus):
    """One switch, whose port p1 leads to room 101."""

    def __init__(self):
        super().__init__()
        self.north = self.site("North")
        self.floor = self.location(self.north, "Hall", "Floor 1")
        self.closet = self.location(self.floor, "Closet")
        self.room = self.location(self.floor, "Room 101")
        self.switch = self.device("sw", "access-switch", self.closet, "id1")
        self.plate = self.jack(self.switch, "p1", self.room)


@pytest.fixture
def site():
    return Site()


@pytest.fixture
def imported(tool, tmp_path, site):
    def run(*flags):
        write_lists(site.lists, tmp_path / "saved")
        done = tool("import", *flags, "--netbox", "saved", "-o", "w.yaml", "--force")
        return ports_of(tool), done.stdout + done.stderr

    return run


def ends_at_a_panel(site, port):
    site.cable(port, site.through(site.device("pp", "patch-panel", site.closet), "1")[1])


def ends_at_a_server(site, port):
    site.cable(port, site.interface(site.device("db", "server", site.closet), "eth0"))


def is_split(site, port):
    other = site.device("WP-B", "wall-plate", site.location(site.floor, "Room 102"))
    site.cable(port, site.through(site.plate, "B")[1], site.through(other, "A")[1])


def is_planned(site, port):
    site.cable(port, site.through(site.plate, "B")[1])["status"] = {"value": "planned"}


def is_hidden(site, port):
    site.cable(port, site.through(site.plate, "B")[1])
    site.lists["rear-ports"].pop()


@pytest.mark.parametrize(
    "path, reason",
    [
        (ends_at_a_panel, "the path ends at a patch panel"),
        (ends_at_a_server, "the path ends at a device in a rack or a closet"),
        (is_split, "the path is split"),
        (is_planned, "a cable is planned"),
        (is_hidden, "a part of the path is missing"),
    ],
)
def test_a_doubtful_path_gives_no_room(site, imported, path, reason):
    path(site, site.interface(site.switch, "p2"))
    ports, said = imported()
    assert set(ports) == {"sw p1", "sw *"}
    assert f'no room for p2 of switch "sw": {reason}' in said
    assert ports["sw *"]["building"] == "Hall" and "floor" not in ports["sw *"]


def test_a_switch_that_serves_two_buildings_has_the_site(site, imported):
    site.jack(site.switch, "p2", site.location(site.north, "Annex", "Floor 1", "Room 101"))
    ports, _ = imported()
    assert [ports[f"sw {port}"].get("building") for port in ("p1", "p2", "*")] == [
        "Hall",
        "Annex",
        None,
    ]


def test_two_sites_may_use_the_same_names(site, imported):
    south = site.site("South", "2 Oak Street, Example City, IL 60601")
    room = site.location(south, "Hall", "Floor 1", "Room 101")
    other = site.device("sw", "access-switch", site.location(south, "Shed"), "id2")
    site.jack(other, "p1", room)
    ports, _ = imported()
    found = [
        (ports[name]["remote-id"], ports[name]["street"]) for name in ("North/sw p1", "South/sw p1")
    ]
    assert found == [("id1", "Elm"), ("id2", "Oak")]

    other["custom_fields"] = site.switch["custom_fields"] = {}
    site.jack(site.device("third", "switch", site.closet, "id3"), "p1", site.room)
    ports, said = imported()
    assert set(ports) == {"third p1", "third *"}
    assert '"sw" could be several switches' in said


def test_a_stack_is_one_switch_with_every_remote_id(tool, site, imported):
    second = site.device("sw-b", "access-switch", site.closet, "id2")
    second["virtual_chassis"] = site.switch["virtual_chassis"] = {"id": 1, "name": "stack"}
    site.jack(second, "p2", site.location(site.floor, "Room 102"))
    imported()
    for remote_id in ("id1", "id2"):
        found = tool("lookup", "w.yaml", "--remote-id", remote_id, "--circuit-id", "p2", "--json")
        assert json.loads(found.stdout)["place"].endswith("Room 102")


def test_flags_name_the_role_the_field_and_the_levels(site, imported):
    site.switch |= {"role": {"slug": "edge"}, "custom_fields": {"mac": "00:00:5e:00:53:01"}}
    flags = "--netbox-role edge --netbox-remote-id mac --netbox-levels ignore,building,unit"
    port = imported(*flags.split())[0]["sw p1"]
    assert (port["remote-id"], port["building"], port["unit"]) == (
        "00:00:5e:00:53:01",
        "Floor 1",
        "Room 101",
    )


@pytest.mark.parametrize(
    "names, fields",
    [
        (["Lab"], [None, None, "Lab"]),
        (["Annex", "Lab"], ["Annex", None, "Lab"]),
        (["2nd floor", "Lab"], [None, "2nd floor", "Lab"]),
        (["Annex", "2", "Lab"], ["Annex", "2", "Lab"]),
        (["Annex", "East", "Level 2", "Lab", "Bench"], ["Annex, East", "Level 2", "Lab, Bench"]),
    ],
)
def test_nested_locations_give_building_floor_and_room(site, imported, names, fields):
    site.jack(site.switch, "p2", site.location(site.north, *names))
    port = imported()[0]["sw p2"]
    assert [port.get(field) for field in ("building", "floor", "room")] == fields


def test_an_address_that_cannot_be_split_does_not_stop_the_import(site, imported):
    site.north |= {"physical_address": "behind the mill", "latitude": 48.2, "longitude": 16.3}
    ports, said = imported("--country", "AT")
    assert "sites.json:1: warning" in said and "behind the mill" in said
    assert (ports["sw p1"]["room"], ports["sw p1"]["latitude"]) == ("Room 101", "48.2")
    assert said.count("has no extent") == 1


def test_a_floor_plan_gives_the_room_its_outline(imported, tmp_path):
    ring = [[-87.6, 41.8], [-87.5999, 41.8], [-87.5999, 41.8001], [-87.6, 41.8]]
    room = {
        "type": "Feature",
        "properties": {"building": "Hall", "floor": "1", "room": "101"},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    (tmp_path / "plan.geojson").write_text(json.dumps(room))
    ports, _ = imported("plan.geojson", "--country", "US")
    assert "41.8001" in ports["sw p1"]["polygon"] and ports["sw p1"]["street"] == "Elm"


def test_an_update_shows_the_move_and_a_second_one_nothing(tool, site, imported, tmp_path):
    site.jack(site.switch, "p2", site.room)
    imported()
    site.plate["location"] = {"id": site.location(site.floor, "Room 102")["id"]}
    ports, said = imported("--update")
    assert (ports["sw p1"]["room"], ports["sw p2"]["room"]) == ("Room 102", "Room 101")
    assert "p1" in said and "p2" not in said
    before = (tmp_path / "w.yaml").read_text()
    imported("--update")
    assert (tmp_path / "w.yaml").read_text() == before


def test_a_generated_campus_has_every_port_in_its_room(site, imported):
    site.lists = large_campus(2400)
    ports, _ = imported()
    for number in range(2400):
        port = ports[f"sw{number // 40} Gi1/0/{number % 40 + 1}"]
        assert (port["building"], port["room"]) == (f"Hall {number // 2000}", str(number // 4))
