"""Each kind of identifier, through a real Kea and a renewal."""

import json

import pytest
from lab.dhcp6 import Hop
from lab.reply import pack_options
from support import CAMPUS, SUBNETS, latitude, lease_of, only4, only6, use_wiremap

SWITCHES = """switches:
  moxa: {remote-id: moxa, circuit-format: "01 {vlan:2} {port:1}", ports: {3: n10}}
  forti: {circuit-format: fortiswitch, ports: {5: n10}}
  qfx: {remote-id: qfx, circuit-format: juniper, ports: {"xe-0/0/1:2": n10, "xe-0/0/1:3": n20}}
  ap: {remote-id-prefix: 00:00:5e:00:53:a1, place: n10}
  icx: {remote-id: icx, circuit-format: "subscriber-id:text", ports: {jack-5: n10, jack-6: n20}}
  cat:
    remote-id: cat
    circuit-format: vlan-mod-port
    port-name: Gi{1}/0/{2-2}
    ports: {Gi1/0/3: n10}
"""


@pytest.fixture
def site(campus):
    return use_wiremap(campus, CAMPUS.replace("switches:\n", SWITCHES) + SUBNETS).start()


def label(phone, version, jack):
    if version == 4:
        phone.circuit = phone.remote = None
        phone.extra = [(82, pack_options([(2, b"icx"), (6, jack)], 1))]
    else:
        phone.hops = [Hop(phone.relay, None, b"icx", [(38, jack)])]
    return phone


def test_each_kind_is_located_and_renewed(site, client):
    for circuit, remote in [
        (b"\1\0\x64\3", b"moxa"),
        (b"forti-\0\x64\1\5", None),
        (b"xe-0/0/1:2.0", b"qfx"),
        (None, b"00-00-5E-00-53-A1:staff"),
        (b"\0\4\0\x64\1\5", b"cat"),
    ]:
        phone = client(circuit, remote)
        assert (latitude(phone.lease()), latitude(phone.renew())) == (10, 10), remote


def test_a_subscriber_id_is_remembered_followed_and_listed(site, client, version, tool):
    phone = label(client(), version, b"jack-5")
    assert (latitude(phone.lease()), latitude(phone.renew())) == (10, 10)
    assert lease_of(site, phone)["user-context"]["geoconf"]["subscriber-id"] == "0x6a61636b2d35"
    assert (latitude(label(phone, version, b"jack-6").rebind()), latitude(phone.renew())) == (
        20,
        20,
    )
    label(phone, version, b"jack-7").rebind()
    (circuit,) = site.command("geoconf-unknown-list")["arguments"]["circuits"]
    assert (circuit["subscriber-id"], circuit["port"]) == ("jack-7", "jack-7")
    flags = ["--remote-id", "icx", "--subscriber-id", "jack-6", "--json"]
    assert json.loads(tool("probe", site.address, *flags).stdout)["geodetic"]["latitude"] == 20
    assert json.loads(tool("lookup", site.wiremap, *flags).stdout)["port"] == "jack-6"


@only6
def test_a_farther_relays_subscriber_id_is_not_the_clients(site, client):
    phone = client()
    phone.hops = [Hop("::", b"p", b"icx"), Hop(phone.relay, extra=[(38, b"jack-5")])]
    assert latitude(phone.lease()) == 40


@only4
def test_an_option_82_in_two_parts_is_one(site, client):
    phone = client(None, None, extra=[(82, b"\1\2p2"), (82, b"\2\3sw1")])
    assert (latitude(phone.lease()), latitude(phone.renew())) == (20, 20)
    assert site.statistic("geoconf-garbled") == 0


def test_repeated_identifiers_are_counted_listed_and_logged(site, client, version, tool):
    phone = client(b"p1", extra=[(82, b"\1\2p2\2\3sw1")] if version == 4 else [])
    if version == 6:
        phone.hops = [Hop(phone.relay, b"p1", b"sw1", [(18, b"p2")])]
    assert latitude(phone.lease()) == 40
    assert site.statistic("geoconf-garbled") == 2
    (entry,) = site.command("geoconf-unknown-list")["arguments"]["garbled"]
    assert (entry["flaw"], entry["relay"], entry["count"]) == ("repeated", phone.relay, 2)
    assert b"p2".hex() in entry["sent"]
    assert entry["sent"] in tool("unknown", "--socket", site.socket, "--clear").stdout
    assert site.command("geoconf-unknown-list")["arguments"]["garbled"] == []
    assert site.log().count("GEOCONF_GARBLED") == 1 and "rather than append" in site.log()
