"""The second week."""

import pytest
from support import ports_of

LIST = """switch,remote-id,port,jack,building,floor,room,lat,lon,radius
sw1,00:00:5e:00:53:01,1,A1,Elm,1,101,40,-89,5
sw1,00:00:5e:00:53:01,2,A2,Elm,1,101,40,-89,5
sw1,00:00:5e:00:53:01,3,A3,Elm,1,102,40.0001,-89,5
"""


@pytest.fixture
def update(tool, tmp_path):
    """Updates w.yaml, which LIST gave."""

    def run(text, *flags, status=0):
        (tmp_path / "l.csv").write_text(text)
        return tool("import", *flags, "l.csv", "--country", "US", "-o", "w.yaml", status=status)

    run(LIST)
    return lambda text, *flags: run(text, "w.yaml", "--update", *flags)


def test_an_unchanged_list_leaves_the_file_as_it_is(update, tmp_path):
    wiremap = tmp_path / "w.yaml"
    wiremap.write_text(text := "# checked\n" + wiremap.read_text())
    assert "warning" not in update(LIST).stderr and wiremap.read_text() == text


def test_the_change_is_shown_as_diff_shows_it(update, tool, tmp_path):
    (tmp_path / "old.yaml").write_text((tmp_path / "w.yaml").read_text())
    shown = update(LIST.replace("A2,Elm,1,101,40,", "A2,Elm,1,102,40.0001,")).stdout
    assert (
        "changed  port 2" in shown and shown == tool("diff", "old.yaml", "w.yaml", status=1).stdout
    )
    assert [port["room"] for port in ports_of(tool).values()] == ["101", "102", "102"]


def test_a_room_with_new_coordinates_moves(update, tool):
    update(LIST.replace("40.0001", "40.0002"))
    assert [port["latitude"] for port in ports_of(tool).values()] == ["40", "40", "40.0002"]


def test_ports_that_the_list_lacks_stay_unless_pruned(update, tool):
    shorter = "".join(LIST.splitlines(keepends=True)[:3])
    assert 'kept 1 port of switch "sw1" that the new list lacks: 3;' in update(shorter).stderr
    assert len(ports_of(tool)) == 3
    assert "lost  port 3" in update(shorter, "--prune").stdout and len(ports_of(tool)) == 2


def test_a_replaced_switch_is_one_change(update, tool):
    new = LIST.replace("53:01", "53:02")
    assert update(new).stdout.count("sw1") == 1
    assert ports_of(tool)["sw1 1"]["remote-id"] == "00:00:5e:00:53:02"
    said = tool("import", "w.yaml", "-", stdin=LIST, status=1).stderr
    assert said.count("error:") == 1 and "add --update" in said


def test_a_room_that_left_the_building_loses_its_coordinates(update, tool):
    update(LIST.replace("Elm,1,102,40.0001,-89,5", "Oak,1,102,,,"))
    port = ports_of(tool)["sw1 3"]
    assert port["building"] == "Oak" and "latitude" not in port
