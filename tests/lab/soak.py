"""./run soak: mixed packets against real Kea with threads, and reloads throughout."""

import os
import random
import socket
import sys
import tempfile
from collections import Counter
from pathlib import Path

from . import dhcp4, dhcp6, network
from .campus import Port, write_wiremap
from .kea import Kea
from .traffic import RELAY, WIDE_SUBNET4, exchange_all

PORTS, CLIENTS, BATCH = 10_000, 5000, 1000
MALFORMED = b"\2bad!"  # How the MAC addresses of malformed packets begin.
Client = dhcp4.Client4 | dhcp6.Client6


class Soak:
    """Two wiremaps, a degree apart, take turns. A batch may be answered from either."""

    def __init__(self, kea: Kea) -> None:
        self.kea = kea
        self.version = kea.version
        self.random = random.Random(self.version)
        self.counts: Counter[str] = Counter()
        self.kind: type[dhcp4.Client4] | type[dhcp6.Client6] = (
            dhcp4.Client4 if self.version == 4 else dhcp6.Client6
        )
        self.parse = dhcp4.parse if self.version == 4 else dhcp6.parse
        self.clients = [self._new_client() for _ in range(CLIENTS)]
        self.ports: dict[bytes, Port | None] = {}  # By MAC: where each lease was last taken.

    def _new_client(self) -> Client:
        return self.kind(relay=RELAY[self.version])

    def _is_expected(self, answer: bytes) -> bool:
        """Kea may drop a malformed packet, or answer it late, but never with a location."""
        if MALFORMED not in answer:
            return True
        if self.parse(answer).location:
            raise AssertionError(f"a malformed packet was located: {answer.hex()}")
        return False

    def _plug(self, client: Client) -> Port | None:
        """Into a port at random, or one that no wiremap has."""
        port = Port(self.random.randrange(PORTS))
        known = self.random.random() < 0.7
        client.circuit = (
            port.names[1] if known else b"?" + self.random.randbytes(self.random.randrange(8, 200))
        )
        client.remote = port.remote_id
        return port if known else None

    def _ask(self, step: str, clients: list[Client], ports: list[Port | None]) -> None:
        messages = [client.step(step) for client in clients]
        direct = self.version == 4 and step == "renew"
        answers = exchange_all(self.version, messages, 32, direct, self._is_expected)
        replies = {reply.mac: reply for reply in map(self.parse, answers)}
        for client, port in zip(clients, ports):
            reply = replies[client.mac]
            # The point alone, without the uncertainty, which differs between the two.
            allowed = {_point(port.option(north)) if port else None for north in (0, 1)}
            told = _point(bytes.fromhex(reply.location)) if reply.location else None
            if told not in allowed or reply.address in (None, "0.0.0.0"):
                raise AssertionError(f"{step} from {port}: wrong answer {reply}")
            client.accept(reply)
        self.counts[step] += len(clients)

    def _take_leases(self, clients: list[Client]) -> None:
        ports = [self._plug(client) for client in clients]
        self._ask("discover", clients, ports)
        self._ask("request", clients, ports)
        self.ports.update(zip((client.mac for client in clients), ports))

    def _send_malformed(self) -> None:
        """Twenty at a time, each group followed by a valid packet that must be answered."""
        family = socket.AF_INET if self.version == 4 else socket.AF_INET6
        port = {4: 67, 6: 547}[self.version]
        with socket.socket(family, socket.SOCK_DGRAM) as relay:
            relay.bind((RELAY[self.version], port))
            relay.settimeout(60)
            for _ in range(BATCH // 20):
                for message in [self._malformed() for _ in range(20)] + [
                    self._new_client().step("discover")
                ]:
                    relay.sendto(message, (self.kea.address, port))
                while not self._is_expected(relay.recv(4096)):
                    pass
        self.counts["malformed"] += BATCH

    def _malformed(self) -> bytes:
        client = self._new_client()
        client.mac = MALFORMED + self.random.randbytes(1)
        first, second = (Port(number) for number in self.random.sample(range(PORTS), 2))
        client.circuit, client.remote = first.names[1], first.remote_id
        if isinstance(client, dhcp6.Client6):
            other = self.random.choice([second.names[1], self.random.randbytes(300)])
            client.hops = [dhcp6.Hop(client.relay, client.circuit, client.remote, [(18, other)])]
            # Never cut short: Debian's kea-dhcp6 3.0.3 aborts on that, with or without a hook.
            return client.step("discover")
        whole = dhcp4.agent_option(second.names[1], second.remote_id)[1]
        client.extra = [
            (
                82,
                self.random.choice(
                    [whole, whole[:-1], b"\1\xff" + self.random.randbytes(9), b"\1"]
                ),
            )
        ]
        return client.step("discover")

    def _reload(self, number: int) -> None:
        source = self.kea.folder / ("broken" if number % 7 == 6 else f"north-{number % 2}")
        os.link(source, self.kea.folder / "next")
        os.replace(self.kea.folder / "next", self.kea.wiremap)
        (self.kea.folder / "next").unlink(missing_ok=True)
        self.kea.command("geoconf-reload", {"wait": number % 4 == 0})

    def run(self, packets: int) -> list[float]:
        """Returns Kea's memory after each round."""
        self._take_leases(self.clients)
        memory: list[float] = []
        while self.counts.total() < packets:
            self._reload(len(memory))
            self._take_leases(self.random.sample(self.clients, BATCH))
            renewing = self.random.sample(self.clients, BATCH)
            self._ask("renew", renewing, [self.ports[client.mac] for client in renewing])
            self._send_malformed()
            network.wait_until(
                lambda: not self.kea.command("geoconf-status")["arguments"]["loading"], "the reload"
            )
            memory.append(self.kea.memory())
        return memory


def _point(option: bytes) -> tuple[int, int]:
    return (
        int.from_bytes(option[:5], "big") % 2**34,
        int.from_bytes(option[5:10], "big") % 2**34,
    )


def soak(kea: Kea, packets: int) -> tuple[Counter[str], list[float]]:
    for north in (0, 1):
        write_wiremap(kea.folder / f"north-{north}", PORTS, north)
    (kea.folder / "broken").write_text("version: 1\ncircuits: {a: nowhere}")
    kea.wiremap = write_wiremap(kea.folder / "wiremap.yaml", PORTS)
    kea.parameters["wiremap"] = str(kea.wiremap)
    kea.config["lease-database"]["persist"] = False
    kea.config["loggers"][0]["severity"] = "WARN"
    if kea.version == 4:
        kea.config["subnet4"] = [WIDE_SUBNET4]
    kea.use_threads()
    run = Soak(kea.start())
    return run.counts, run.run(packets)


def main() -> int:
    packets = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    network.set_up()
    flat = True
    for version in (4, 6):
        with tempfile.TemporaryDirectory() as scratch, Kea(version, Path(scratch), Path()) as kea:
            counts, memory = soak(kea, packets)
            quarter = len(memory) // 4
            early, late = max(memory[quarter : 2 * quarter]), max(memory[-quarter:])
            print(
                f"DHCPv{version}: {counts.total():,} packets {dict(counts)}, {len(memory)} reloads"
            )
            print(
                f"  all answered rightly; {early:.1f} MB in the 2nd quarter, {late:.1f} in the 4th"
            )
            flat = flat and late < early * 1.1 and "CALLOUT_FAILED" not in kea.log()
    return 0 if flat else 1


if __name__ == "__main__":
    sys.exit(main())
