"""Whose identifiers count."""

import pytest
from lab import dhcp4, network
from lab.dhcp4 import agent_option
from lab.dhcp6 import Hop
from support import CAMPUS, SUBNETS, latitude, only4, only6, use_wiremap


@pytest.mark.parametrize("parameter", ["trusted-relays", "trusted-sources"])
def test_an_untrusted_relays_clients_get_an_address_only(campus, client, version, parameter):
    campus.parameters[parameter] = [network.RELAY[version]]
    use_wiremap(campus, CAMPUS + SUBNETS).start()
    assert latitude(client(b"p1").lease()) == 10
    phone = client(b"p1", relay=network.OTHER_RELAY[version])
    for reply in (phone.lease(), phone.renew()):
        assert reply.address is not None and reply.location is None
    assert campus.statistic("geoconf-untrusted") == 3
    assert "GEOCONF_UNTRUSTED_RELAY" in campus.log()


@only4
@pytest.mark.parametrize("accept, expected", [(False, 10), (True, None)])
def test_a_client_cannot_learn_another_jack_by_renewing(campus, client, accept, expected):
    campus.parameters["accept-unrelayed"] = accept
    campus.start()
    phone = client(b"p1")
    phone.lease()
    phone.extra = [agent_option(b"p2", b"sw1")]
    assert latitude(phone.renew()) == expected
    phone.extra = []
    assert latitude(phone.renew()) == expected


@only4
def test_a_client_is_not_its_own_relay(campus, client):
    campus.start()
    phone = client(b"p1")
    phone.lease()
    phone.relay, phone.circuit = phone.address, b"p2"
    reply = phone.rebind()
    assert (reply.type, reply.location) == (dhcp4.ACK, None)


@only4
@pytest.mark.parametrize("accept", [False, True])
def test_unrelayed_option_82_needs_accept_unrelayed(campus, client, accept):
    campus.parameters["accept-unrelayed"] = accept
    campus.start()
    phone = client(extra=[agent_option(b"p2", b"sw1")])
    assert latitude(phone.inform(relayed=False)) == (20 if accept else None)
    assert ("set accept-unrelayed" in campus.log()) != accept


@only4
def test_a_snooping_switch_on_the_servers_vlan_is_followed(campus, client):
    campus.parameters["accept-unrelayed"] = True
    campus.start()
    phone = client(address="192.0.2.150", extra=[agent_option(b"p1", b"sw1")])
    assert latitude(phone.renew()) == 10
    phone.extra = [agent_option(b"p2", b"sw1")]
    assert latitude(phone.renew()) == 20
    phone.extra = []
    assert latitude(phone.renew()) == 20


@only4
def test_two_circuit_ids_never_make_a_third(campus, client):
    use_wiremap(campus, CAMPUS.replace("J1:", "J1J2: n30, J1:") + SUBNETS).start()
    assert latitude(client(b"J2", None, extra=[agent_option(b"J1")]).lease()) == 40
    assert latitude(client(None, None, extra=[(82, b"\1\2J1\1\2J2")]).lease()) == 40


@only6
@pytest.mark.parametrize(
    "hops, expected",
    [
        ([Hop("::", b"p1", b"sw1"), Hop(network.RELAY[6], b"p2", b"sw1")], 10),
        ([Hop("::"), Hop(network.RELAY[6], b"p2", b"sw1")], 20),
        ([Hop("::", b"p1"), Hop(network.RELAY[6], None, b"sw1")], 10),
        ([Hop("::", b"p1"), Hop(network.RELAY[6], b"p2", b"sw1")], None),
        ([Hop(network.RELAY[6], b"J1", b"")], 10),
        ([Hop(network.RELAY[6], b"J1", extra=[(18, b"J2")])], None),
        ([Hop(network.RELAY[6], b"J1\0")], 10),
    ],
    ids="lightweight silent remote-only mixed enterprise-only repeated nul".split(),
)
def test_identifiers_come_from_the_relay_nearest_the_client(campus, client, hops, expected):
    campus.start()
    assert latitude(client(hops=hops).lease()) == expected


@only6
def test_a_client_cannot_wrap_itself_in_a_trusted_relay(campus, client):
    campus.parameters["trusted-relays"] = [network.RELAY[6]]
    campus.start()
    hops = [Hop(network.OTHER_RELAY[6], b"p2", b"sw1"), Hop(network.RELAY[6], b"p1", b"sw1")]
    assert client(hops=hops).lease().location is None
    assert latitude(client(b"p1", extra=[(18, b"J2")]).lease()) == 10
