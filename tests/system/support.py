import csv
import io

import pytest
from lab import network
from lab.paths import ETC

only4 = pytest.mark.parametrize("version", [4], ids=["v4"])
only6 = pytest.mark.parametrize("version", [6], ids=["v6"])

SAMPLE = ETC / "wiremap.yaml"
# From draft-thomson-geopriv-3825bis-03, 3.1, and RFC 6225, C.1.1.
OPERA = {4: "4BBC49360D492E6E2EC313C00021B301", 6: "4BBC49360D492E6E2EC313C00021B341"}
GEODETIC = {4: 123, 6: 63}
CIVIC = {4: 99, 6: 36}


def latitude(reply):
    """In whole degrees, or None. The tests' wiremaps tell places apart by it."""
    if reply.location is None:
        return None
    assert len(reply.location) == 32
    field = int(reply.location[:10], 16) % 2**34
    return round((field - (field >> 33 << 34)) / 2**25)


# Each place lies at the latitude in its name.
CAMPUS = """version: 1
places:
  n10: {point: [10, 1], radius: 5}
  n20: {point: [20, 1], radius: 5}
  n30: {point: [30, 1], radius: 5}
  n40: {point: [40, 1], radius: 5}
switches:
  sw1: {remote-id: sw1, ports: {p1: n10, p2: n20}}
  sw2: {remote-id: sw2, place: n30}
circuits: {J1: n10, J2: n20}
"""
SUBNETS = "subnets: {192.0.2.0/24: n40, '2001:db8:1::/64': n40}\n"
ROOMS = """version: 1
places:
  site: {civic: {country: DE, city: München, street: Ring, house-number: "1"}}
  a: {in: site, point: [48.1, 11.5], radius: 5, level: 2, civic: {room: "A <&> $si \\"1\\""}}
  b: {in: site, polygon: [[48.2, 11.5], [48.2, 11.501], [48.201, 11.5]], civic: {room: B}}
  bare: {point: [1, 2]}
switches:
  sw1: {remote-id: sw1, ports: {p1: {place: a, jack: J-1}, p2: b, p3: bare}}
subnets: {192.0.2.0/24: site, "2001:db8:1::/64": site}
"""
ROOM_A = 'A <&> $si "1"'


def plug_in(phone):
    """Takes a lease without asking for a location, and makes its address one to connect from."""
    phone.asks = ()
    phone.lease()
    if ":" in phone.address:
        network.ip(f"address replace {phone.address}/128 dev lo nodad")
    return phone


def lease_of(kea, phone):
    """Needs Kea's lease_cmds hook."""
    return kea.command(f"lease{kea.version}-get", {"ip-address": phone.address})["arguments"]


def use_wiremap(kea, text):
    kea.wiremap = kea.folder / "wiremap.yaml"
    kea.parameters["wiremap"] = str(kea.wiremap)
    kea.wiremap.write_text(text)
    return kea


def exported_rows(tool, wiremap="w.yaml"):
    """All that each port and each unused place is told, with what it inherits."""
    text = tool("export", wiremap, "--as", "csv").stdout.lstrip("\ufeff")
    return [
        {name: cell.lstrip("'") for name, cell in row.items() if cell}
        for row in csv.DictReader(io.StringIO(text))
    ]


def ports_of(tool, wiremap="w.yaml"):
    """By "switch port"."""
    rows = exported_rows(tool, wiremap)
    return {f"{row['switch']} {row['port']}": row for row in rows if "port" in row}


def places_of(tool, wiremap="w.yaml"):
    return {row["place"]: row for row in exported_rows(tool, wiremap)}
