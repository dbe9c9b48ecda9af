"""When the hook writes a lease, and which one."""

import socket
import time

import pytest
from lab import dhcp4, dhcp6, ha, network
from lab.kea import Kea
from support import CAMPUS, latitude, lease_of, only4, only6, use_wiremap

FAR_RELAY = {4: "198.18.0.1", 6: network.OTHER_RELAY[6]}


def add_far_link(kea):
    far = {
        4: {"subnet": "198.18.0.0/24", "pools": [{"pool": "198.18.0.128/25"}]},
        6: {"subnet": "2001:db8:2::/64", "pools": [{"pool": "2001:db8:2::1:0/112"}]},
    }[kea.version]
    relay = {"ip-addresses": [FAR_RELAY[kea.version]]}
    kea.config[f"subnet{kea.version}"].append(far | {"id": 2, "relay": relay})
    return kea


def place_of(kea, **device):
    arguments = {key.replace("_", "-"): value for key, value in device.items()}
    return kea.command("geoconf-locate", arguments)["arguments"]["place"]


def show_jack(phone):
    """With the one message that makes Kea touch no lease."""
    return phone.inform() if isinstance(phone, dhcp4.Client4) else phone.send(dhcp6.CONFIRM)


def times_of(kea, phone):
    lease = lease_of(kea, phone)
    return lease["cltt"], lease["valid-lft"]


def show_jack_and_ask_at_once(phone, second, second_server=None):
    """Sends an INFORM or a Confirm, and then `second` without waiting. Returns the two replies."""
    is_v4 = isinstance(phone, dhcp4.Client4)
    family, port, parse = (
        (socket.AF_INET, 67, dhcp4.parse) if is_v4 else (socket.AF_INET6, 547, dhcp6.parse)
    )
    first = (
        phone.message(dhcp4.INFORM, [], phone.address) if is_v4 else phone.message(dhcp6.CONFIRM)
    )
    with (
        socket.socket(family, socket.SOCK_DGRAM) as relay,
        socket.socket(family, socket.SOCK_DGRAM) as device,
    ):
        relay.bind((phone.relay, port))
        device.bind((phone.address, 68) if is_v4 else (network.CLIENT6, 546))
        relayed = second[3] == 1 if is_v4 else second[0] == dhcp6.RELAY_FORWARD
        relay.sendto(first, (phone.server, port))
        (relay if relayed else device).sendto(second, (second_server or phone.server, port))
        replies = []
        for peer in (device if is_v4 else relay, relay if relayed else device):
            peer.settimeout(phone.timeout)
            replies.append(parse(peer.recv(2048)))
    return replies


def rebinding(phone):
    if isinstance(phone, dhcp4.Client4):
        return phone.message(dhcp4.REQUEST, [(50, socket.inet_aton(phone.address))])
    return phone.message(dhcp6.REBIND)


def renewing(phone):
    if isinstance(phone, dhcp4.Client4):
        return phone.step("renew")
    return phone.message(dhcp6.RENEW, relayed=False)


def leased_a_second_ago(client, count):
    """So that a renewal changes the expiry, by which SQL detects a concurrent write."""
    phones = [client(b"p1") for _ in range(count)]
    for phone in phones:
        phone.lease()
    time.sleep(1.1)
    return phones


@pytest.mark.parametrize("second", [rebinding, renewing])
def test_a_move_and_a_request_back_to_back_are_both_served(campus, backend, client, second):
    campus.config["cache-threshold"] = 0.00001
    campus.use_threads()
    campus.start()
    phones = leased_a_second_ago(client, 60)
    begun = int(time.time())
    for phone in phones:
        phone.circuit = b"p2"
        replies = show_jack_and_ask_at_once(phone, second(phone))
        assert phone.address in [reply.address for reply in replies]
    for phone in phones:
        assert times_of(campus, phone)[0] >= begun
        assert latitude(phone.renew()) == 20


def test_two_servers_on_one_database_share_a_move(campus, database, client, version, tmp_path):
    with Kea(version, tmp_path, campus.wiremap, network.PARTNER[version]) as other:
        other.config[f"subnet{version}"] = campus.config[f"subnet{version}"]
        for server in (campus, other):
            server.config["cache-threshold"] = 0.00001
            server.use_postgres(database)
            server.use_threads()
            server.start()
        quiet, *phones = leased_a_second_ago(client, 40)
        for phone in phones:
            phone.circuit = b"p2"
            replies = show_jack_and_ask_at_once(phone, rebinding(phone), other.address)
            assert phone.address in [reply.address for reply in replies]
        quiet.circuit = b"p2"
        show_jack(quiet)
        assert {place_of(other, ip_address=phone.address) for phone in [quiet, *phones]} == {"n20"}
        assert "GEOCONF_CALLOUT_FAILED" not in other.log()


@pytest.mark.parametrize("threads", [False, True])
def test_a_silent_move_costs_one_write_and_no_time(campus, backend, client, threads):
    if threads:
        campus.use_threads()
    campus.start()
    (phone,) = leased_a_second_ago(client, 1)
    times, writes = times_of(campus, phone), campus.lease_writes()
    phone.circuit = b"p2"
    for _ in range(3):
        show_jack(phone)
    assert (times_of(campus, phone), campus.lease_writes()) == (times, writes + 1)
    campus.stop()
    campus.start()
    assert latitude(phone.renew()) == 20


def let_both_relays_serve(kea):
    relays = [network.RELAY[kea.version], network.OTHER_RELAY[kea.version]]
    kea.config[f"subnet{kea.version}"][0]["relay"] = {"ip-addresses": relays}
    kea.config["cache-threshold"] = 0.5
    return relays


@pytest.mark.parametrize("jack", [(b"p1", b"sw1"), (b"unmapped", b"sw9"), (None, None)])
def test_a_router_pair_causes_no_write(campus, backend, client, jack):
    relays = let_both_relays_serve(campus)
    campus.start()
    phone = client(*jack)
    phone.lease()
    writes = campus.lease_writes()
    for phone.relay in relays * 3:
        phone.rebind()
        phone.lease()
        show_jack(phone)
    assert campus.lease_writes() == writes


def test_another_relay_is_a_move_if_it_names_the_switch(campus, client):
    first, second = let_both_relays_serve(campus)
    switches = (
        f"switches:\n  a: {{relay: '{first}', ports: {{p1: n10}}}}\n"
        f"  b: {{relay: '{second}', ports: {{p1: n30}}}}\n"
    )
    use_wiremap(campus, CAMPUS.replace("switches:\n", switches)).start()
    phone = client(b"p1", None)
    phone.lease()
    for step in (type(phone).rebind, type(phone).lease, show_jack):
        for phone.relay, expected in ((second, 30), (first, 10)):
            step(phone)
            assert latitude(phone.renew()) == expected


@only4
@pytest.mark.parametrize("pause", [0, 1.1])
def test_a_mac_is_located_at_the_lease_it_returned_to(campus, backend, client, pause):
    add_far_link(campus).config["cache-threshold"] = 0.5
    campus.start()
    phone = client()
    near, far = (network.RELAY[4], b"p1", "n10"), (FAR_RELAY[4], b"p2", "n20")
    for phone.relay, phone.circuit, expected in (far, near, far, near):
        time.sleep(pause / 2 if expected == "n20" else pause)
        phone.lease()
        assert place_of(campus, hw_address=phone.mac.hex(":")) == expected
    writes = campus.lease_writes()
    phone.rebind()
    assert campus.lease_writes() == writes
    if pause:
        campus.stop()
        assert place_of(campus.start(), hw_address=phone.mac.hex(":")) == "n10"


@only6
@pytest.mark.parametrize("step", [dhcp6.CONFIRM, dhcp6.REQUEST, dhcp6.REBIND])
def test_a_lease_on_another_link_stays_where_it_is(campus, client, step):
    add_far_link(campus).config["cache-threshold"] = 0.5
    campus.start()
    phone = client(b"p1")
    near = phone.lease().address
    phone.relay, phone.address = FAR_RELAY[6], None
    far = phone.lease().address
    phone.circuit = b"p2"
    phone.send(step)
    assert [place_of(campus, ip_address=address) for address in (near, far)] == ["n10", "n20"]


def test_an_address_shown_on_the_wrong_link_keeps_its_jack(campus, client, version):
    add_far_link(campus).start()
    phone = client(b"p1")
    address = phone.lease().address
    phone.relay, phone.circuit = FAR_RELAY[version], b"p2"
    show_jack(phone)
    assert place_of(campus, ip_address=address) == "n10"


@only6
def test_a_lease_in_a_removed_subnet_costs_no_reply_in_a_pair(campus, client, tmp_path):
    add_far_link(campus).start()
    phone = client(b"p1", relay=FAR_RELAY[6])
    phone.lease()
    phone.relay, phone.address = network.RELAY[6], None
    phone.lease()
    campus.stop()
    del campus.config["subnet6"][1]
    campus.config["sanity-checks"] = {"lease-checks": "none"}
    with Kea(6, tmp_path, campus.wiremap, network.PARTNER[6]) as partner:
        partner.add_hook("lease_cmds")
        ha.start_pair(campus, partner)
        phone.circuit = b"p2"
        assert latitude(phone.lease()) == 20
        assert place_of(partner, ip_address=phone.address) == "n20"
