"""Puts the questions of tests/frozen to a build. As a program, it records that build's answers."""

import contextlib
import json
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import dhcp6, network
from .dhcp4 import Client4
from .dhcp6 import Client6
from .kea import Json, Kea
from .paths import ROOT, TOOL

FROZEN = ROOT / "tests/frozen"
FOREVER = 0xFFFFFFFF
UNTRUSTED_RELAY = {4: "192.0.2.3", 6: "2001:db8:1::3"}


def recorded(name: str) -> Json:
    answers: Json = json.loads((FROZEN / f"answers/{name}.json").read_text())
    return answers


@contextlib.contextmanager
def inside_a_copy() -> Iterator[None]:
    """Every path in an answer is then relative."""
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(FROZEN, ".", dirs_exist_ok=True)
        yield


def server(version: int) -> Kea:
    kea = Kea(version, Path("kea").resolve(), Path("wiremap.yaml"))
    kea.config["valid-lifetime"] = FOREVER
    kea.parameters["trusted-relays"] = [network.RELAY[version], network.OTHER_RELAY[version]]
    kea.parameters["trusted-relays"].append(network.SERVER[version])  # The probe's.
    if version == 6:
        kea.config["subnet6"][0]["interface"] = "lo"
    return kea


def server_with_leases(version: int) -> Kea:
    kea = server(version)
    shutil.copy(f"leases{version}.csv", kea.folder / "leases")
    return kea


def phones(version: int) -> list[Client4 | Client6]:
    """One for each kind of lease entry, in the order of their addresses."""
    relay, other = network.RELAY[version], network.OTHER_RELAY[version]
    origins = [
        (b"Gi1/0/2", b"sw1", relay),
        (b"Gi1/0/13", bytes.fromhex("000600005e005301"), relay),
        (b"\xc0\xff\xee", None, other),
        (None, None, relay),
        (b"Gi1/0/2", b"sw1", UNTRUSTED_RELAY[version]),
    ]
    kind, asks = (Client4, (123, 99)) if version == 4 else (Client6, (63, 36))
    found = [
        kind(circuit, remote, asks, relay, mac=bytes([2, 0, 0, 0, 0, number]))
        for number, (circuit, remote, relay) in enumerate(origins)
    ]
    for phone in found:
        if isinstance(phone, Client6):
            phone.hops = [dhcp6.Hop(phone.relay, phone.circuit, phone.remote)]
            phone.relay = relay
    return list(found)


def renew_all(version: int, addresses: list[str]) -> Json:
    """By unicast, so that only the lease can tell the jack."""
    told = {}
    for phone, address in zip(phones(version), addresses, strict=True):
        if version == 6:
            phone.inform()  # A Renew names the server's DUID.
        phone.address = address
        reply = phone.renew()
        told[address] = {"address": reply.address, "location": reply.location, "civic": reply.civic}
    return told


def ask(question: str, kea: Kea | None = None) -> Json:
    words = shlex.split(question)
    if kea and words[0].startswith("geoconf-"):
        return kea.command(words[0], json.loads(words[1]))
    done = subprocess.run([TOOL, *words, "--json"], capture_output=True, timeout=120)
    return {"exit-status": done.returncode, "output": json.loads(done.stdout or "null")}


def _save(name: str, answers: Json) -> None:
    text = json.dumps(answers, indent=1, ensure_ascii=False)
    (FROZEN / f"answers/{name}.json").write_text(text + "\n")


def _record(version: int) -> None:
    with inside_a_copy(), server(version).start() as kea:
        addresses = [str(phone.lease().address) for phone in phones(version)]
        shutil.copy(kea.folder / "leases", FROZEN / f"leases{version}.csv")
    with inside_a_copy(), server_with_leases(version).start() as kea:
        _save(f"kea{version}", {text: ask(text, kea) for text in recorded(f"kea{version}")})
    with inside_a_copy(), server_with_leases(version).start():
        _save(f"renewals{version}", renew_all(version, addresses))


if __name__ == "__main__":
    network.set_up()
    with inside_a_copy():
        _save("tool", {question: ask(question) for question in recorded("tool")})
    _record(4)
    _record(6)
