"""The hook does DHCP no harm: two servers, one without it, get the same packets at the same time.

Their clock moves only between rounds, so even lifetimes and the times of leases must be equal.
"""

import itertools
import select
import socket
from collections import Counter
from contextlib import ExitStack

import pytest
from lab import dhcp4, dhcp6, mix, network
from lab.clock import Clock
from lab.kea import Kea
from lab.reply import unpack_options
from support import latitude

DEVICES, ROUNDS, SECONDS_A_ROUND = 30, 24, 100
OUR_OPTIONS = {4: (99, 123, 144), 6: (36, 63)}
SERVER, PARTNER = ((54, socket.inet_aton(host[4])) for host in (network.SERVER, network.PARTNER))
VALID, PREFERRED = 3600, 3000


def send(kea, packets):
    """Returns the answers, and waits until Kea has also handled the packets that get none."""
    silent = [packet for packet in packets if (kea.version, packet.kind) == (4, "release")]
    family, port = (socket.AF_INET, 67) if kea.version == 4 else (socket.AF_INET6, 547)
    sources = {packet.source for packet in packets}
    if kea.version == 4:
        sources.add(("0.0.0.0", 68))  # Even a relayed INFORM is answered to the client.
    answers = []
    with ExitStack() as stack:
        sockets = {
            s: stack.enter_context(socket.socket(family, socket.SOCK_DGRAM)) for s in sources
        }
        for source, peer in sockets.items():
            peer.bind(source)
        for packet in packets:
            sockets[packet.source].sendto(packet.data, (kea.address, port))
        while missing := len(packets) - len(silent) - len(answers):
            ready = select.select(list(sockets.values()), [], [], 30)[0]
            assert ready, f"{kea.address} left {missing} packets unanswered"
            answers += [peer.recv(4096) for peer in ready]

    def released():
        leases = leases_of(kea)
        return not any(leases.get(packet.address, {}).get("valid-lft") for packet in silent)

    if silent:
        network.wait_until(released, "the releases")
    return answers


def leases_of(kea):
    leases = kea.command(f"lease{kea.version}-get-all")["arguments"]["leases"]
    return {lease["ip-address"]: lease for lease in leases}


def without_entry(lease):
    rest = dict(lease)
    context = rest.pop("user-context", None)
    if context is None or list(context) == ["geoconf"]:
        return rest
    return rest | {"user-context": {key: context[key] for key in context if key != "geoconf"}}


def dissect(version, answer):
    """Returns the transaction ID, and every part of the answer that is not an option of ours."""
    if version == 4:
        transaction, parts, options = answer[4:8], [("header", answer[:240])], answer[240:]
    else:
        parts = []
        if answer[0] == dhcp6.RELAY_REPLY:
            relays = [option for option in unpack_options(answer[34:], 2) if option[0] != 9]
            parts, answer = [("relay", (answer[:34], relays))], dhcp6.unwrap(answer)
        transaction, parts, options = answer[1:4], [*parts, ("header", answer[:4])], answer[4:]
    found = unpack_options(options, 1 if version == 4 else 2)
    # A NAK names the server by its own address, whatever identifier it was given.
    found = [SERVER if option == PARTNER else option for option in found]
    return transaction, parts + [part for part in found if part[0] not in OUR_OPTIONS[version]]


def in_full(version, parts):
    """The answer as it would be with whole lifetimes, not those left in Kea's cache."""
    valid, preferred = VALID.to_bytes(4, "big"), PREFERRED.to_bytes(4, "big")

    def whole(code, value):
        if (version, code) == (4, 51):
            return valid
        if (version, code) == (6, 3):  # An IA_NA's lifetimes follow its header and its address.
            return value[:32] + preferred + valid + value[40:]
        return value

    return [(code, whole(code, value)) for code, value in parts]


class Comparison:
    def __init__(self, hooked, plain, clock):
        self.hooked, self.plain, self.clock = hooked, plain, clock
        self.version = hooked.version
        self.seen = Counter()
        self.latitudes = set()

    def play(self, visits):
        """One round. `visits` has the steps of each device."""
        parse = dhcp4.parse if self.version == 4 else dhcp6.parse
        answers = []
        for steps in itertools.zip_longest(*visits.values(), fillvalue=[]):
            packets = list(itertools.chain(*steps))
            self.seen.update(packet.kind for packet in packets)
            ours = send(self.hooked, packets)
            theirs = dict(dissect(self.version, answer) for answer in send(self.plain, packets))
            for answer in ours:
                transaction, parts = dissect(self.version, answer)
                answers.append((parse(answer), parts, theirs.pop(transaction)))
        may_renew = {
            packet.address
            for device, visit in visits.items()
            for packet in itertools.chain(*visit)
            if device.has_moved and packet.kind in mix.RENEWING
        }
        renewed = self.compare_leases(may_renew)
        for reply, ours, theirs in answers:
            if ours != theirs and reply.address in renewed:
                theirs = in_full(self.version, theirs)
            assert ours == theirs
            self.latitudes.add(latitude(reply))

    def compare_leases(self, may_renew):
        """Returns those leases of `may_renew` that only the server with the hook renewed."""
        ours = {address: without_entry(lease) for address, lease in leases_of(self.hooked).items()}
        theirs = leases_of(self.plain)
        assert set(ours) == set(theirs)
        renewed = {address for address in may_renew if ours[address] != theirs[address]}
        for address, lease in theirs.items():
            expected = lease | {"cltt": self.clock.now} if address in renewed else lease
            assert ours[address] == expected
        for address in renewed:
            # From here on the two caches would run out at different times.
            lease = ours[address] | {"expire": self.clock.now + VALID}
            assert self.plain.command(f"lease{self.version}-update", lease)["result"] == 0
        self.seen["renewed in full"] += len(renewed)
        return renewed

    def surplus_writes(self):
        return self.hooked.lease_writes() - self.plain.lease_writes()


@pytest.fixture(params=[0, 0.25], ids=["uncached", "cached"])
def threshold(request):
    return request.param


@pytest.fixture
def comparison(request, campus, backend, threshold, tmp_path):
    clock = Clock(tmp_path)
    with Kea(campus.version, tmp_path, campus.wiremap, network.PARTNER[campus.version]) as plain:
        plain.remove_geoconf()
        plain.add_hook("lease_cmds")
        if backend == "postgresql":
            plain.use_postgres(request.getfixturevalue("cluster").new_database())
        for server in (campus, plain):
            mix.serve_both_links(server)
            server.use_threads()
            if threshold:
                server.config["cache-threshold"] = threshold
            else:
                server.config["cache-max-age"] = 0  # Kea 3 has a threshold by default.
            server.config["loggers"][0]["severity"] = "WARN"
            # No timer may change a lease in the middle of a round.
            server.config["expired-leases-processing"] = {
                "reclaim-timer-wait-time": 0,
                "flush-reclaimed-timer-wait-time": 65535,
            }
            server.start(clock.wrapper)
        yield Comparison(campus, plain, clock)


def test_only_our_options_and_our_entry_differ(comparison, version, threshold):
    devices = [mix.Device(version, number) for number in range(DEVICES)]
    for number in range(ROUNDS):
        comparison.clock.advance(SECONDS_A_ROUND)
        if number % 2:
            visits = {device: device.visit(may_move=True) for device in devices}
            comparison.play(visits)
        else:
            visits = {d: d.visit(may_move=False) for d in devices if not d.has_moved}
            before = comparison.surplus_writes()
            comparison.play(visits)
            assert comparison.surplus_writes() == before, "writes differ, though nothing moved"
        for device, visit in visits.items():
            device.settle(visit)

    kinds = {kind for visit in mix.VISITS[version] for step in visit for kind in step}
    assert all(comparison.seen[kind] >= 10 for kind in kinds | {"reboot"})
    assert comparison.latitudes == {None, 10, 20, 30}
    # kea-dhcp6 lets no hook set its cache aside, so there a move changes only our entry.
    assert (comparison.seen["renewed in full"] > 0) == (threshold > 0 and version == 4)
