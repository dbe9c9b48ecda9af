"""A DHCPv4 client together with its relay. It shares no code with the product."""

import itertools
import socket
import struct
from dataclasses import dataclass, field

from . import network
from .reply import Options, Reply, pack_options, unpack_options

DISCOVER, OFFER, REQUEST, DECLINE, ACK, NAK, RELEASE, INFORM = range(1, 9)
_numbers = itertools.count(1)


def agent_option(circuit: bytes | None, remote: bytes | None = None) -> tuple[int, bytes]:
    given = [(code, value) for code, value in ((1, circuit), (2, remote)) if value is not None]
    return 82, pack_options(given, 1)


def parse(data: bytes) -> Reply:
    options = unpack_options(data[240:], 1)
    return Reply(
        4, dict(options)[53][0], socket.inet_ntoa(data[16:20]), options, len(data), data[28:34]
    )


@dataclass
class Client4:
    circuit: bytes | None = None
    remote: bytes | None = b"sw1"
    asks: tuple[int, ...] = (123,)
    relay: str = network.RELAY[4]
    server: str = network.SERVER[4]
    extra: Options = field(default_factory=list)
    mac: bytes = field(default_factory=lambda: b"\x02\0" + next(_numbers).to_bytes(4, "big"))
    address: str = "0.0.0.0"
    timeout: float = 5
    server_id: bytes = b""

    def message(
        self, kind: int, options: Options, ciaddr: str = "0.0.0.0", relayed: bool = True
    ) -> bytes:
        giaddr = self.relay if relayed else "0.0.0.0"
        header = struct.pack(
            "!4BI4x4s8x4s208s4s",
            *(1, 1, 6, relayed, next(_numbers)),
            *(socket.inet_aton(ciaddr), socket.inet_aton(giaddr), self.mac, b"\x63\x82\x53\x63"),
        )
        options = [(53, bytes([kind])), (55, bytes([1, 3, *self.asks])), *options, *self.extra]
        if relayed and (self.circuit is not None or self.remote is not None):
            options.append(agent_option(self.circuit, self.remote))
        return header + pack_options(options, 1) + b"\xff"

    def step(self, name: str) -> bytes:
        """The message of "discover", "request" or a unicast "renew", for sending in bulk."""
        if name == "renew":
            return self.message(REQUEST, [], self.address, relayed=False)
        if name == "request":
            return self.message(
                REQUEST, [(50, socket.inet_aton(self.address)), (54, self.server_id)]
            )
        return self.message(DISCOVER, [])

    def accept(self, reply: Reply) -> None:
        self.address = str(reply.address)
        self.server_id = reply.all(54)[0]

    def send(self, message: bytes, local: tuple[str, int] | None = None) -> Reply:
        return parse(
            network.exchange(
                message,
                local or (self.relay, 67),
                (self.server, 67),
                lambda answer: answer[4:8] == message[4:8],
                self.timeout,
            )
        )

    def discover(self) -> Reply:
        return self.send(self.message(DISCOVER, []))

    def request(self, address: str, *server_id: bytes) -> Reply:
        chosen = [(50, socket.inet_aton(address))] + [(54, value) for value in server_id]
        self.address = address
        return self.send(self.message(REQUEST, chosen))

    def lease(self) -> Reply:
        offer = self.discover()
        return self.request(str(offer.address), *offer.all(54))

    def renew(self) -> Reply:
        """By unicast, past the relay."""
        return self.send(self.step("renew"), (self.address, 68))

    def rebind(self) -> Reply:
        return self.send(self.message(REQUEST, [], self.address))

    def inform(self, relayed: bool = True) -> Reply:
        address = "192.0.2.50" if self.address == "0.0.0.0" else self.address
        return self.send(self.message(INFORM, [], address, relayed), (address, 68))
