"""The soak's clients, through the crash and the return of an HA pair's primary."""

import socket
from collections.abc import Sequence
from pathlib import Path

from . import dhcp6, ha, network
from .kea import Kea
from .soak_clients import BATCH, WINDOW, Clients, configure
from .traffic import SERVER_PORT, relay_socket

CLIENTS = 2000
# Of silence, after which the clients send again.
PATIENCE_SECONDS, ATTEMPTS = 5, 12


class Failover(Clients):
    """The relay forwards each packet to both servers. A packet that is sent again was lost."""

    def __init__(self, primary: Kea, standby: Kea, located: bool) -> None:
        super().__init__(primary.version, CLIENTS, located)
        self.primary, self.standby = primary, standby
        self.lost = 0
        self._crash_is_due = False

    def _exchange(self, step: str, messages: Sequence[bytes]) -> list[bytes]:
        direct = self.version == 4 and step == "renew"
        waiting = list(reversed(messages))
        under_way: dict[bytes, bytes] = {}
        lost: set[bytes] = set()
        answers: list[bytes] = []
        silences = 0
        with relay_socket(self.version, direct) as relay:
            relay.settimeout(PATIENCE_SECONDS)
            while waiting or under_way:
                while waiting and len(under_way) < WINDOW:
                    message = waiting.pop()
                    under_way[self._transaction(message)] = message
                    self._forward(relay, message)
                if self._crash_is_due and step == "request" and len(answers) == BATCH // 2:
                    self._crash_is_due = False
                    self.primary.crash()
                try:
                    answer = relay.recv(2048)
                except TimeoutError:
                    silences += 1
                    if silences == ATTEMPTS:
                        raise
                    lost.update(under_way)
                    for message in under_way.values():
                        self._forward(relay, message)
                else:
                    if under_way.pop(self._transaction(answer), None):
                        answers.append(answer)
        self.lost += len(lost)
        return answers

    def _transaction(self, message: bytes) -> bytes:
        return message[4:8] if self.version == 4 else dhcp6.unwrap(message)[1:4]

    def _forward(self, relay: socket.socket, message: bytes) -> None:
        for server in (self.primary, self.standby):
            relay.sendto(message, (server.address, SERVER_PORT[self.version]))

    def _continue_until(self, packets: int) -> None:
        """Ends with every client's renewal, which shows what the serving Kea remembers."""
        self.move_and_renew()
        while self.counts.total() < packets:
            self.move_and_renew()
        self.renew(self.clients)

    def run(self, packets: int) -> None:
        self.take_leases(self.clients)
        self._continue_until(packets // 3)
        self._crash_is_due = True
        self._continue_until(packets * 2 // 3)
        ha.wait_for("hot-standby", self.primary.start(), self.standby)
        self.renew(self.clients)
        self._continue_until(packets)


def fail_over(version: int, folder: Path, packets: int, with_hook: bool) -> Failover:
    with (
        Kea(version, folder / "primary", Path()) as primary,
        Kea(version, folder / "standby", Path(), network.PARTNER[version]) as standby,
    ):
        for server in (primary, standby):
            configure(server)
            if not with_hook:
                server.remove_geoconf()
            server.add_hook("lease_cmds")
            if version == 4:
                # Or the standby would ignore a request for what the primary offered.
                server.use_server_id(primary.address)
        ha.start_pair(primary, standby)
        run = Failover(primary, standby, with_hook)
        run.run(packets)
        if "CALLOUT_FAILED" in primary.log() + standby.log():
            raise AssertionError("a callout failed")
        return run
