"""Generated campuses: 48 ports a switch, a room to four ports, and four vendors' Circuit-IDs."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PORTS_A_SWITCH, PORTS_A_ROOM, ROOMS_A_BUILDING = 48, 4, 500
FORMATS = ("text", "vlan-mod-port", "juniper", "sonic")


@dataclass(frozen=True)
class Port:
    """Its Circuit-ID is unique in the whole campus, as reservations and classes need."""

    number: int

    @property
    def switch(self) -> int:
        return self.number // PORTS_A_SWITCH

    @property
    def room(self) -> int:
        return self.number // PORTS_A_ROOM

    @property
    def names(self) -> tuple[str, bytes]:
        """The key in the wiremap, and the Circuit-ID."""
        switch, port = divmod(self.number, PORTS_A_SWITCH)
        module, vlan = divmod(switch, 4000)
        if switch % 4 == 0:
            return f"s{switch}-Gi1/0/{port}", f"s{switch}-Gi1/0/{port}".encode()
        if switch % 4 == 1:
            return f"{module}/{port}", struct.pack("!HHBB", 4, vlan + 1, module, port)
        if switch % 4 == 2:
            return f"ge-0/0/{port}", f"ge-0/0/{port}.0:v{switch}".encode()
        return f"Ethernet{port}", f"s{switch}:Ethernet{port}:Vlan100".encode()

    @property
    def mac(self) -> bytes:
        return b"\2\0" + self.switch.to_bytes(4, "big")

    @property
    def remote_id(self) -> bytes:
        return b"\0\6" + self.mac if self.switch % 4 == 1 else self.mac

    def position(self, north: int = 0) -> tuple[float, float]:
        row, column = divmod(self.room, 500)
        return round(north + 48.1 + row / 1e4, 4), round(11.5 + column / 1e4, 4)

    def option(self, north: int = 0) -> bytes:
        """Option 123 by the draft's formulas: 5 m are within 2^-14 and 2^-13 degrees here."""
        fields = zip((22, 21), self.position(north))
        packed = (code << 34 | round(degrees * 2**25) for code, degrees in fields)
        return b"".join(field.to_bytes(5, "big") for field in packed) + bytes(5) + b"\1"


def _lines(size: int, north: int) -> Iterator[str]:
    yield "version: 1\nplaces:\n  campus: {civic: {country: DE, city: Munich}}"
    for number in range(0, size, PORTS_A_ROOM):
        port = Port(number)
        building, first = divmod(port.room, ROOMS_A_BUILDING)
        if first == 0:
            yield f"  b{building}: {{in: campus, civic: {{building: B{building}}}}}"
        latitude, longitude = port.position(north)
        shape = f"point: [{latitude}, {longitude}], radius: 5"
        yield f"  r{port.room}: {{in: b{building}, {shape}, civic: {{room: R{first}}}}}"
    yield "switches:"
    for number in range(size):
        port = Port(number)
        if number % PORTS_A_SWITCH == 0:
            yield f"  s{port.switch}:\n    remote-id: {port.mac.hex(':')}"
            yield f"    circuit-format: {FORMATS[port.switch % 4]}\n    ports:"
        yield f"      {port.names[0]}: r{port.room}"


def write_wiremap(path: Path, size: int, north: int = 0) -> Path:
    """Every port has a line of its own, which is the worst case for loading."""
    path.write_text("\n".join(_lines(size, north)) + "\n")
    return path
