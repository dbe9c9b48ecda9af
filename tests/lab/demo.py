"""./run demo: real Kea servers tell clients on the sample campus where they are."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from . import network
from .dhcp4 import Client4
from .dhcp6 import Client6
from .kea import Kea
from .paths import ETC, TOOL

JACKS = [
    ("sw1 Gi1/0/1, the Opera House", b"Gi1/0/1", b"sw1"),
    ("sw1 Gi1/0/13, its box office", b"Gi1/0/13", b"sw1"),
    ("sw9 Gi1/0/1, not in the wiremap", b"Gi1/0/1", b"sw9"),
]


def meaning(option: str) -> str:
    decoded = json.loads(subprocess.check_output([TOOL, "decode", "--json", option]))
    if "civic" in decoded:
        return ", ".join(decoded["civic"].values())
    sides = " m by ".join(f"{axis['meters']:.0f}" for axis in decoded["region"].values())
    return f"{decoded['latitude']:.6f}, {decoded['longitude']:.6f}, within {sides} m"


def show(title: str, client: Client4 | Client6, codes: tuple[int, int]) -> bool:
    reply = client.lease()
    print(f"  {title}: leased {reply.address}")
    geodetic, civic = (reply.hex(code) for code in codes)
    if geodetic:
        print(f"    option {codes[0]:<3}  {geodetic}  {meaning(geodetic)}")
    if civic:
        print(f"    option {codes[1]:<3}  {meaning(civic)}")
    if not geodetic and not civic:
        print("    no location")
    return geodetic is not None


def main() -> int:
    network.set_up()
    located = []
    protocols: list[tuple[int, type[Client4] | type[Client6], tuple[int, int]]] = [
        (4, Client4, (123, 99)),
        (6, Client6, (63, 36)),
    ]
    for version, client, codes in protocols:
        with tempfile.TemporaryDirectory() as scratch:
            with Kea(version, Path(scratch), ETC / "wiremap.yaml") as kea:
                release = kea.start().command("version-get")["text"]
                print(f"\nkea-dhcp{version} {release}, with etc/wiremap.yaml")
                for title, circuit, remote in JACKS:
                    located.append(show(title, client(circuit, remote, codes), codes))
                show("sw1 Gi1/0/1, a client that did not ask", client(b"Gi1/0/1", asks=()), codes)
    print("\nNext: build/kea-wiremap lookup etc/wiremap.yaml --circuit-id Gi1/0/13 --remote-id sw1")
    return 0 if any(located) else 1


if __name__ == "__main__":
    sys.exit(main())
