"""kea-wiremap audit, on a wiremap alone and with the leases of a real Kea."""

import csv
import io
import json
import subprocess
from collections import Counter

import pytest
from lab import dhcp4, dhcp6
from lab.paths import TOOL
from lab.traffic import RELAY, WIDE_SUBNET4, exchange_all
from support import only4, only6, use_wiremap

WIREMAP = f"""version: 1
places:
  hall: {{civic: {{country: US, city: X, street: Elm, building: Hall}}}}
  lab: {{in: hall, civic: {{floor: "1", room: Lab}}}}
  desk: {{in: hall, civic: {{floor: "1", seat: "7", name: {"n" * 230}}}}}
  upstairs: {{in: hall, civic: {{floor: "2"}}}}
  yard: {{point: [1, 2], radius: 9, civic: {{country: US, city: X, room: Shed}}}}
  town: {{civic: {{country: US, city: X}}}}
switches:
  sw1:
    remote-id: sw1
    place: hall
    ports:
      p1: {{place: lab, jack: J1}}
      p2: {{place: desk, jack: j1}}
      p3: {{place: upstairs, jack: J1}}
      p4: hall
  sw2: {{remote-id: sw2, ports: {{"p[1-2]": yard, p3: town}}}}
  mistyped: {{remote-id: sw33, place: hall}}
circuits: {{J9: lab}}
"""


def grades(room=0, building=0, coordinates=0, none=0):
    return {"room": room, "building": building, "coordinates": coordinates, "none": none}


@pytest.fixture
def audit(tool, tmp_path):
    (tmp_path / "w.yaml").write_text(WIREMAP)
    return lambda *flags, status=0: tool("audit", "w.yaml", *flags, status=status)


def test_ports_are_graded_and_what_falls_short_is_named(audit):
    report = json.loads(audit("--json").stdout)
    assert report["ports"] == grades(4, 1, 2, 1) and "devices" not in report
    assert {each["name"]: each["ports"] for each in report["buildings"]} == {
        "Hall, Elm, X": grades(4, 1),
        "X": grades(0, 0, 2, 1),
    }
    assert [each["ports"] for each in report["switches"]] == [
        grades(3, 1),
        grades(0, 0, 2, 1),
        grades(),
    ]
    assert [(each["kind"], each["subject"], each["line"]) for each in report["findings"]] == [
        ("no-street-address", "yard", 7),
        ("no-street-address", "town", 8),
        ("no-floor-or-room", "hall", 3),
        ("jack-on-two-ports", "j1", 15),
        ("switch-without-place", "sw2", 18),
        ("address-too-long", "desk", 5),
    ]
    shown = audit().stdout
    assert 'w.yaml:7: place "yard" has no street address, for 2 ports' in shown
    assert shown.endswith("4 of 8 ports get a room (50.0%)\n")


def test_rooms_may_number_their_own_jacks(tool, tmp_path):
    places = {f"r{n}": {"civic": {"country": "US", "room": str(n)}} for n in range(3)}
    circuits = {f"c{n}": {"place": f"r{n % 3}", "jack": "A"} for n in range(4)}
    (tmp_path / "w.yaml").write_text(
        json.dumps({"version": 1, "places": places, "circuits": circuits})
    )
    shown = tool("audit", "w.yaml").stdout
    assert shown.count("two ports") == 1 and "circuit c0, and circuit c3" in shown


@pytest.mark.parametrize(
    "flags, status",
    [
        ("--require room=50", 0),
        ("--require room=50.1", 1),
        ("--require building=62.5% --require coordinates=87", 0),
        ("--require room=1 --require ports:coordinates=88", 1),
        ("--require rom=50", 2),
        ("--require room=101", 2),
        ("--require room", 2),
        ("--require devices:room=1", 2),
        ("--mac 00:00:5e", 2),
        ("--socket absent --mac phone", 2),
        ("--socket absent --subnet 192.0.2.0/33", 2),
        ("--socket absent", 1),
    ],
)
def test_the_exit_status(audit, flags, status):
    audit(*flags.split(), status=status)


# The number of devices, their Circuit-ID and Remote-ID, their grade, and part of the reason.
CROWD = [
    (2000, b"p1", b"sw1", "room", None),
    (200, b"p4", b"sw1", "building", 'place "hall" has no floor or room'),
    (150, b"p9", b"sw1", "building", 'switch "sw1" does not list port "p9"'),
    (70, b"p1", b"sw2", "coordinates", 'place "yard" has no street address'),
    (50, b"p1", b"sw3", "none", "name no switch"),
    (30, None, None, "none", "no Circuit-ID or Remote-ID"),
]


def lease_all(version, phones):
    parse = dhcp4.parse if version == 4 else dhcp6.parse
    for step in ("discover", "request"):
        answers = exchange_all(version, [phone.step(step) for phone in phones], 16)
        by_mac = {reply.mac: reply for reply in map(parse, answers)}
        for phone in phones:
            phone.accept(by_mac[phone.mac])


def test_2500_leases_give_the_exact_counts_while_offers_go_on(audit, kea, backend, version, client):
    kea.use_threads()
    kea.config["loggers"][0]["severity"] = "WARN"
    if version == 4:
        kea.config["subnet4"] = [dict(WIDE_SUBNET4)]
    use_wiremap(kea, WIREMAP).add_hook("lease_cmds")
    kea.start()
    crowd = [(client(*row[1:3], (), RELAY[version]), row) for row in CROWD for _ in range(row[0])]
    gone = [client(b"p1", b"sw1", (), RELAY[version]) for _ in range(3)]
    lease_all(version, gone + [phone for phone, _ in crowd])
    for phone, ending in zip(gone, [{"expire": 4000}, {"state": 1}, {"state": 2}]):
        lease = kea.command(f"lease{version}-get", {"ip-address": phone.address})["arguments"]
        assert kea.command(f"lease{version}-update", lease | ending)["result"] == 0

    with (kea.folder / "report").open("w") as output:
        run = subprocess.Popen(
            [TOOL, "audit", kea.wiremap, "-s", kea.socket, "--json"], stdout=output
        )
        while run.poll() is None:
            assert client(b"p1", b"sw1", (), RELAY[version]).discover().address
    report = json.loads((kea.folder / "report").read_text())
    assert (run.returncode, report["served"]) == (0, True)
    assert report["devices"] == grades(2000, 350, 70, 80)
    assert [each["devices"] for each in report["switches"]] == [
        grades(2000, 350),
        grades(0, 0, 70),
        grades(),
    ]
    listed = {each["ip-address"]: each for each in report["findings"] if each["kind"] == "device"}
    assert len(listed) == 500
    for phone, (*_, grade, reason) in crowd[2000:]:
        assert listed[phone.address]["grade"] == grade and reason in listed[phone.address]["reason"]
    assert [each["subject"] for each in report["findings"] if each["kind"] == "silent-switch"] == [
        "mistyped"
    ]

    def picked(*flags):
        return json.loads(audit("-s", kea.socket, "--json", *flags).stdout)["devices"]

    last = crowd[-1][0]
    assert picked("--subnet", crowd[0][0].address, "--subnet", last.address) == grades(1, none=1)
    alike = Counter(row[3] for phone, row in crowd if phone.mac[:5] == last.mac[:5])
    assert picked("--mac", last.mac[:5].hex("-").upper()) == grades(**alike)
    assert len(audit("-s", kea.socket).stdout.splitlines()) < 60
    audit("-s", kea.socket, "--require", "devices:room=80")
    audit("-s", kea.socket, "--require", "devices:room=80.1", status=1)
    assert (
        "no devices"
        in audit("-s", kea.socket, "--mac", "ff", "--require", "room=0", status=1).stderr
    )


def test_the_proposed_entry_mends_the_device(audit, tool, kea, client, tmp_path):
    use_wiremap(kea, WIREMAP).start()
    client(b"p1", b"sw3").lease()
    findings = json.loads(audit("-s", kea.socket, "--json").stdout)["findings"]
    (tmp_path / "more.yaml").write_text(findings[-1]["entry"].replace("p1:", "p1: lab"))
    (tmp_path / "w.yaml").write_text(WIREMAP + "include: [more.yaml]\n")
    done = audit("-s", kea.socket, "--json")
    assert json.loads(done.stdout)["devices"] == grades(1)
    assert "Kea serves another wiremap" in done.stderr


def test_an_untrusted_relay_locates_nobody(audit, kea, client):
    use_wiremap(kea, WIREMAP).parameters["trusted-relays"] = ["198.51.100.1", "2001:db8:9::1"]
    kea.start()
    client(b"p1", b"sw1").lease()
    report = json.loads(audit("-s", kea.socket, "--json").stdout)
    assert report["devices"] == grades(none=1) and "not trusted" in report["findings"][-1]["reason"]


@only4
def test_a_kea_without_a_wiremap_fails_a_requirement(audit, kea, client):
    use_wiremap(kea, "broken: [").start()
    client(b"p1", b"sw1").lease()
    assert "serves no wiremap" in audit("-s", kea.socket, "--require", "room=1", status=1).stderr


@only4
def test_what_a_device_calls_itself_stays_text(audit, campus):
    use_wiremap(campus, WIREMAP).config["hostname-char-set"] = ""
    campus.start()
    lease = {"ip-address": "192.0.2.7", "hw-address": "02:00:00:00:00:07", "hostname": '=a,"b"\n'}
    assert campus.command("lease4-add", lease)["result"] == 0
    rows = list(
        csv.DictReader(io.StringIO(audit("-s", campus.socket, "--csv").stdout.lstrip("\ufeff")))
    )
    assert [(row["kind"], row["room"], row["none"]) for row in rows[:2]] == [
        ("ports", "4", "1"),
        ("devices", "0", "1"),
    ]
    assert rows[-1]["hostname"].startswith('\'=a,"b"') and "\n" not in rows[-1]["hostname"]
    assert rows[-1]["reason"] == "its lease does not remember a jack"


@only6
def test_pages_skip_prefixes_and_refuse_bad_arguments(campus, client):
    campus.start()
    prefix = {"ip-address": "2001:db8::", "type": "IA_PD", "prefix-len": 56, "subnet-id": 1}
    assert (
        campus.command("lease6-add", prefix | {"duid": "00:03:00:01:02", "iaid": 1})["result"] == 0
    )
    address = client(b"p1", b"sw1").lease().address

    def page(**arguments):
        return campus.command("geoconf-lease-page", arguments)

    assert page(limit=1)["arguments"] == {"leases": [], "next": "2001:db8::"}
    rest = page(**{"from": "2001:db8::"})["arguments"]
    assert [each["ip-address"] for each in rest["leases"]] == [address] and "next" not in rest
    for bad in ({"limit": 0}, {"limit": "1"}, {"from": "192.0.2.1"}, {"from": "x"}, {"to": 1}):
        assert page(**bad)["result"] == 1
