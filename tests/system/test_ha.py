"""Two servers with Kea's high-availability hook."""

import pytest
from lab import network
from lab.kea import Kea
from support import latitude, only6


def join_pair(server, name):
    peers = [
        {"name": "first", "url": "http://127.0.0.1:8001/", "role": "primary"},
        {"name": "second", "url": "http://127.0.0.1:8002/", "role": "standby"},
    ]
    threads = {"enable-multi-threading": True, "http-dedicated-listener": True}
    timing = {"heartbeat-delay": 1000, "max-response-delay": 2000, "max-unacked-clients": 0}
    relationship = {"this-server-name": name, "mode": "hot-standby", "peers": peers}
    server.use_threads(2)
    server.config["cache-threshold"] = 0.5
    server.add_hook(
        "ha", {"high-availability": [relationship | timing | {"multi-threading": threads}]}
    )
    return server


def wait_for(state, *servers):
    for server in servers:
        network.wait_until(
            lambda: server.command("ha-heartbeat")["arguments"]["state"] == state, state, 90
        )


@pytest.fixture
def partner(campus, version, tmp_path):
    with Kea(version, tmp_path, campus.wiremap, network.PARTNER[version]) as server:
        server.add_hook("lease_cmds")
        server.config[f"subnet{version}"] = campus.config[f"subnet{version}"]
        join_pair(campus, "first").start()
        join_pair(server, "second").start()
        wait_for("hot-standby", campus, server)
        yield server


def renew_at_partner(first, partner, phones):
    first.stop()
    wait_for("partner-down", partner)
    for phone in phones:
        phone.server = partner.address
    return [latitude(phone.renew()) for phone in phones]


def test_the_partner_locates_a_renewal(campus, partner, client):
    stayed, moved = client(b"p1"), client(b"p1")
    stayed.lease()
    moved.lease()
    moved.circuit = b"p2"
    moved.lease()
    assert renew_at_partner(campus, partner, [stayed, moved]) == [10, 20]
    assert "GEOCONF_AFTER_HA" not in campus.log()


@only6
def test_a_partner_that_was_down_catches_up_with_a_cached_move(campus, partner, client):
    phone = client(b"p1")
    phone.lease()
    partner.stop()
    wait_for("partner-down", campus)
    phone.circuit = b"p2"
    phone.lease()
    wait_for("hot-standby", partner.start(), campus)
    assert renew_at_partner(campus, partner, [phone]) == [20]


@only6
def test_the_wrong_order_of_hooks_is_logged(campus):
    hooks = join_pair(campus, "first").config["hooks-libraries"]
    hooks.append(hooks.pop(0))
    assert "GEOCONF_AFTER_HA" in campus.start().log()
