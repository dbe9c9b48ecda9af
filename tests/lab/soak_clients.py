"""The soak's clients, which keep moving between jacks and check every answer."""

import random
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence

from . import dhcp4, dhcp6
from .campus import Port, write_wiremap
from .kea import Kea
from .traffic import RELAY, WIDE_SUBNET4

PORTS, BATCH, WINDOW = 10_000, 1000, 32
Client = dhcp4.Client4 | dhcp6.Client6


def configure(kea: Kea) -> None:
    kea.wiremap = write_wiremap(kea.folder / "wiremap.yaml", PORTS)
    kea.parameters["wiremap"] = str(kea.wiremap)
    kea.config["loggers"][0]["severity"] = "WARN"
    if kea.version == 4:
        kea.config["subnet4"] = [WIDE_SUBNET4]


class Clients(ABC):
    """An answer may be from either of two wiremaps, a degree apart."""

    def __init__(self, version: int, count: int, located: bool = True) -> None:
        self.version = version
        self.located = located
        self.random = random.Random(self.version)
        self.counts: Counter[str] = Counter()
        self.kind: type[dhcp4.Client4] | type[dhcp6.Client6] = (
            dhcp4.Client4 if self.version == 4 else dhcp6.Client6
        )
        self.parse = dhcp4.parse if self.version == 4 else dhcp6.parse
        self.clients = [self._new_client() for _ in range(count)]
        self.ports: dict[bytes, Port | None] = {}  # By MAC: where each lease was last taken.

    def _new_client(self) -> Client:
        return self.kind(relay=RELAY[self.version])

    @abstractmethod
    def _exchange(self, step: str, messages: Sequence[bytes]) -> list[bytes]:
        """Returns an answer to each message, in any order."""

    def _plug(self, client: Client) -> Port | None:
        """Into a port at random, or one that no wiremap has."""
        port = Port(self.random.randrange(PORTS))
        known = self.random.random() < 0.7
        client.circuit = (
            port.names[1] if known else b"?" + self.random.randbytes(self.random.randrange(8, 200))
        )
        client.remote = port.remote_id
        return port if known and self.located else None

    def _ask(self, step: str, clients: list[Client], ports: list[Port | None]) -> None:
        answers = self._exchange(step, [client.step(step) for client in clients])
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

    def take_leases(self, clients: list[Client]) -> None:
        ports = [self._plug(client) for client in clients]
        self._ask("discover", clients, ports)
        self._ask("request", clients, ports)
        self.ports.update(zip((client.mac for client in clients), ports))

    def renew(self, clients: list[Client]) -> None:
        self._ask("renew", clients, [self.ports[client.mac] for client in clients])

    def move_and_renew(self) -> None:
        self.take_leases(self.random.sample(self.clients, BATCH))
        self.renew(self.random.sample(self.clients, BATCH))


def _point(option: bytes) -> tuple[int, int]:
    return (
        int.from_bytes(option[:5], "big") % 2**34,
        int.from_bytes(option[5:10], "big") % 2**34,
    )
