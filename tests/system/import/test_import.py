"""Sheets as people save them."""

import json
import os
import pty
import subprocess

import pytest
import yaml
from lab.paths import TOOL

CLEAN = """switch,remote id,port,jack,building,floor,room,latitude,longitude,radius,country,city
sw1,00:1b:54:aa:bb:01,Gi1/0/1,J-09,Süd,1,007,-33.5,151.25,4.5,AU,Sydney
sw1,00:1b:54:aa:bb:01,Gi1/0/2,J-10,Süd,1,007,-33.5,151.25,4.5,AU,Sydney
sw1,00:1b:54:aa:bb:01,Gi1/0/3,J-11,Süd,1,008,-33.75,151.25,4.5,AU,Sydney
"""
WIREMAP = """version: 1

places:
  Sydney:
    civic: {country: AU, city: Sydney}
  Süd:
    in: Sydney
    civic: {building: Süd}
  Süd/1:
    in: Süd
    civic: {floor: "1"}
  Süd/1/007:
    in: Süd/1
    point: [-33.5, 151.25]
    radius: 4.5
    civic: {room: "007"}
  Süd/1/008:
    in: Süd/1
    point: [-33.75, 151.25]
    radius: 4.5
    civic: {room: "008"}

switches:
  sw1:
    remote-id: "00:1b:54:aa:bb:01"
    ports:
      Gi1/0/[1-2]: {place: Süd/1/007, jack: "J-[09-10]"}
      Gi1/0/3: {place: Süd/1/008, jack: J-11}
"""
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
SAVED = {
    "clean": CLEAN,
    "bom": "\ufeff" + CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows-1252": CLEAN.encode("cp1252"),
    "decimal-commas": CLEAN.replace(",", ";").replace(".", ","),
    "sep-line": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Switch ports, 2026\nBuilding,Süd\n\n" + CLEAN,
    "empty-rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "spaces": CLEAN.replace(",", " ,\u00a0"),
    "minus": CLEAN.replace("-33", "\u221233"),
    "dms": CLEAN.replace("-33.5", "33°30'00\"S").replace("151.25", "151° 15′ E"),
    "text-formula": CLEAN.replace("007", '="007"'),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "reordered": HEADER + "".join(reversed(ROWS)),
    "cisco-mac": CLEAN.replace("00:1b:54:aa:bb:01", "001B.54AA.BB01", 1),
    "country-name": CLEAN.replace("AU", "Australia"),
    "headings": "Switch Name,REMOTE_ID,Interface,Outlet,Bldg,FLOOR,Room No.,Lat,Lng,Radius (m),"
    "CountryOrRegion,Town\n" + "".join(ROWS),
}


@pytest.fixture
def imported(tool, tmp_path):
    """Imports files with these contents."""

    def run(*contents, flags=(), status=0):
        names = [f"{number}.csv" for number in range(len(contents))]
        for name, text in zip(names, contents):
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tool("import", *names, *flags, status=status)

    return run


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_form_gives_the_same_wiremap(imported, form):
    assert imported(SAVED[form]).stdout == WIREMAP


@pytest.mark.parametrize(
    "sheet, message",
    [
        *[
            (CLEAN.replace("Gi1/0/2", date), '0.csv:3: error: column "port": "' + date + '" looks')
            for date in ("2-Jan", "Jan-02", "1/2/2026", "2026-01-02", "02.01.2026", "46024")
        ],
        (CLEAN + ROWS[2].replace("0/3", "0/1"), '5: error: this row and 0.csv:2 disagree on "Gi'),
        (CLEAN + ROWS[2].replace("bb:01", "bb:02"), "disagree on the remote-id"),
        ("place,lat,lon\na,1,2\na,1,3\n", "3: error: this row and 0.csv:2 disagree on the coord"),
        (b"PK\3\4\x14\0", "a workbook"),
        (CLEAN.encode().replace(b"J-11", b"J\xe9"), "4:32: error: this is not UTF-8"),
        (b"\xd0\xcf\x11\xe0\xa1", "a workbook"),
        (CLEAN.replace("00:1b:54:aa:bb:01", "1.12233E+11"), "turned into a number"),
        (CLEAN.replace("008", "#REF!"), "a formula's error"),
        (CLEAN.replace("-33.75", "-33,75"), "4: error: the row has 13 cells"),
        (CLEAN.replace("4.5", '"1,200"'), "thousands or a decimal"),
        (CLEAN.replace("J-10", '"J-10'), "3: error: a quote opens in this row"),
        (CLEAN.replace("-33.75,151.25", "151.25,-33.75"), "swapped"),
        (CLEAN.replace("-33.75", ""), "only one of latitude and longitude"),
        (CLEAN.replace("jack", "interface"), 'columns "port" and "interface" both mean port'),
        ('switch,port,room,note\ns,1,1,"old\ns,2,2,\ns,3,3,19"\n', "runs on to line 4"),
        ("a,b\n1,2\n", "no header row"),
        (HEADER, "nothing to import"),
        ("switch,port,place\ns,1,kitchen\n,2,kitchen\n", '3: error: port "2" has no switch'),
        ("switch,port,place\ns,1,kitchen\n", '2: error: unknown place "kitchen"'),
        ("Subnet,Lat,Lon\n192.0.2.0,1,2\n", "has no prefix length"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_what_is_ambiguous_is_named_and_nothing_is_written(imported, tmp_path, sheet, message):
    assert message in imported(sheet, flags=["-o", "w.yaml"], status=1).stderr
    assert not (tmp_path / "w.yaml").exists()


def test_no_row_or_column_is_dropped_in_silence(imported):
    sheet = CLEAN + "sw1,,Gi1/0/9,,,,,,,,,\nTotal,,,,,,,,,,,\n" + ROWS[0] + HEADER
    sheet = sheet.replace("-33.75", "-33.501")
    done = imported(sheet.replace("\n", ",x\n").replace("city,x", "city,VLAN"))
    assert done.stdout == WIREMAP.replace("-33.75", "-33.501")
    assert [line.split(": ")[0] for line in done.stderr.splitlines() if "0.csv" in line][:5] == [
        f"0.csv:{line}" for line in (1, 5, 6, 7, 8)
    ]
    assert 'ignored 1 column: "VLAN"' in done.stderr


def test_flags_map_columns_fill_gaps_and_shorten_ports(imported):
    sheet = CLEAN.replace("jack", "Dose").replace("Gi1", "GigabitEthernet1")
    sheet = sheet.replace(",radius,country", "").replace(",4.5,AU", "")
    plain = imported(sheet)
    assert "add --shorten-ports" in plain.stderr and "add --country" in plain.stderr
    flags = "--column Dose=jack --country au --set radius=4.5 --shorten-ports".split()
    assert imported(sheet, flags=flags).stdout == WIREMAP


def test_teams_lists_join_on_the_location_id(imported):
    done = imported(
        "ChassisID,PortID,Description,LocationID\n00-1B-54-AA-BB-01,7,desk,a1\n",
        "chassisID,Description,LocationID\n001b54aabb01,closet,b2\n",
        "Subnet,Description,LocationID\n192.0.2.0,lan,b2\n",
        "LocationId,Location,HouseNumber,StreetName,City,CountryOrRegion,Latitude,Longitude\n"
        "a1,Desk 4,1,Main,Redmond,US,47.64,-122.13\nb2,,1,Main,Redmond,US,47.64,-122.13\n",
        flags=["--set", "mask=255.255.255.0"],
    )
    wiremap = yaml.safe_load(done.stdout)
    mac = "00:1b:54:aa:bb:01"
    assert wiremap["switches"] == {mac: {"remote-id": mac, "place": "b2", "ports": {"7": "a1"}}}
    assert wiremap["subnets"] == {"192.0.2.0/24": "b2"}
    assert wiremap["places"]["a1"]["civic"] == {"additional": "Desk 4"}


def test_rooms_of_one_name_at_different_points_stay_apart(imported):
    done = imported("circuit,room,lat,lon,country\nJ1,Lab,1,1,US\nJ2,Lab,2,2,US\n")
    wiremap = yaml.safe_load(done.stdout)
    points = [wiremap["places"][place]["point"] for place in wiremap["circuits"].values()]
    assert points == [[1, 1], [2, 2]] and "each keeps a place of its own" in done.stderr


@pytest.mark.parametrize(
    "rows",
    ["s,1,NYC,,101,40,-74\ns,2,Boston,,101,,", "s,1,,North,,40,-74\ns,2,,North,901,,"],
    ids=["another site", "the building's only point is a jack's"],
)
def test_a_room_borrows_no_strangers_point(imported, tool, rows):
    sheet = f"switch,port,site,building,room,lat,lon\n{rows}\n"
    done = imported(sheet, flags="--country US -o w.yaml".split())
    assert "has no coordinates" in done.stderr
    found = tool(*"lookup w.yaml --remote-id s --circuit-id 2 --json".split())
    assert "123" not in json.loads(found.stdout)["options"]


def test_a_blank_port_is_not_every_port(imported):
    done = imported(CLEAN + ROWS[0].replace("Gi1/0/1,J-09", ","))
    assert done.stdout == WIREMAP and "5: warning: the row has no port" in done.stderr


@pytest.mark.parametrize(
    "sheet, message",
    [
        (CLEAN.replace("Gi1/0/3", "Gi1/0/6-12"), '"Gi1/0/6-12" is taken as one port'),
        (CLEAN.replace("Gi1/0/3", '"1/3, 1/4"'), '"1/3, 1/4" is taken as one port'),
        (CLEAN, '"Süd/1/008" lies 28 km from "Süd/1/007", in the same building'),
        (CLEAN.replace("4.5", "45000"), "is a room, yet 90 km across"),
        ('switch,port,country,room,note\ns,1,US,1,"old\n\ns,2,US,2,19"\n', "hold whole rows"),
    ],
    ids=["range", "list", "far", "wide", "quote"],
)
def test_likely_slips_are_warned_of(imported, sheet, message):
    assert message in imported(sheet).stderr


def test_nothing_is_overwritten_without_force(imported, tmp_path):
    target = tmp_path / "w.yaml"
    target.write_text("mine")
    target.chmod(0o640)
    assert "add --force" in imported(CLEAN, flags=["-o", target], status=1).stderr
    imported(b"PK\3\4", flags=["-o", target, "--force"], status=1)
    assert target.read_text() == "mine"
    report = json.loads(imported(CLEAN, flags=["-o", target, "--force", "--json"]).stdout)
    assert (report["rows"], report["counts"]["ports"]) == (3, 3)
    assert target.read_text() == WIREMAP and target.stat().st_mode & 0o777 == 0o640
    assert sorted(path.name for path in tmp_path.iterdir()) == ["0.csv", "w.yaml"]


def test_100000_rows_import_with_progress_on_a_terminal(tool, tmp_path):
    rows = (f"s{i // 48},p{i % 48},r{i // 4},{i // 4 / 1e5},9,5,US\n" for i in range(100_000))
    (tmp_path / "big.csv").write_text(
        "remote-id,port,room,lat,lon,radius,country\n" + "".join(rows)
    )
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [TOOL, "import", "big.csv", "-o", "w.yaml"], cwd=tmp_path, stderr=terminal
    )
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as output, pytest.raises(OSError):
        while True:
            shown += output.read(65536)
    assert process.wait() == 0 and b"\r\x1b[Kread 50000 rows" in shown
    assert "100000 ports" in tool("check", "w.yaml").stdout
