"""kea-wiremap against a running Kea."""

import json
import re
import shlex
import shutil
import time

import pytest
from lab import network
from lab.paths import ETC, ROOT
from support import CAMPUS, GEODETIC, SUBNETS, lease_of, only4, use_wiremap


def probe(tool, kea, *flags, status=0):
    return json.loads(tool("probe", kea.address, *flags, "--json", status=status).stdout)


@only4
def test_the_tutorial_runs_as_written(kea, client, tool, tmp_path):
    shutil.copytree(ETC, tmp_path / "etc")
    use_wiremap(kea, "version: 1").start()
    phone = client(bytes.fromhex("000400640107"), bytes.fromhex("000600005e005310"))
    phone.lease()
    text = (ROOT / "docs/tutorial.md").read_text().replace("\\\n", "")
    steps = re.findall(r"(?m)^\$ (.*)\n((?:[^$`].*\n)*)", text)
    assert len(steps) >= 7
    for command, shown in steps:
        words = shlex.split(command.replace("/etc/kea/wiremap.yaml", str(kea.wiremap)))[1:]
        if words[0] in ("reload", "locate", "unknown"):
            words += ["--socket", kea.socket]
        done = tool(*words, status=1 if words[0] == "diff" else 0)
        output = (done.stderr + done.stdout).replace(str(kea.wiremap), "/etc/kea/wiremap.yaml")
        for line in shown.splitlines():
            assert all(part.strip() in output for part in line.split("…")), output
    assert b"Loans desk" in bytes.fromhex(client(phone.circuit, phone.remote, (99,)).lease().civic)


def test_a_probe_gets_a_clients_answer_and_no_lease(campus, client, version, tool):
    wiremap = CAMPUS.replace("sw2: {remote-id: sw2", "sw2: {relay: [203.0.113.1, '2001:db8:9::1']")
    use_wiremap(campus, wiremap + SUBNETS).start()
    found = probe(tool, campus, "--circuit-id", "p2", "--remote-id", "sw1")
    assert campus.command(f"lease{version}-get-all")["arguments"]["leases"] == []
    assert found["options"][str(GEODETIC[version])] == client(b"p2").lease().location
    assert found["geodetic"]["latitude"] == 20
    for flag, address, north in [
        ("--relay", network.RELAY, 40),
        ("--relay", {4: "203.0.113.1", 6: "2001:db8:9::1"}, 30),
        ("--address", {4: "192.0.2.77", 6: "2001:db8:1::77"}, 40),
    ]:
        assert probe(tool, campus, flag, address[version])["geodetic"]["latitude"] == north
    assert probe(tool, campus, "--circuit-id", "nowhere", status=1)["options"] == {}


def test_a_missing_server_is_named(tool):
    assert (
        "no answer from port 67" in tool("probe", "127.0.0.1", "--timeout", "0.1", status=1).stderr
    )
    assert "cannot reach Kea at gone" in tool("status", "--socket", "gone", status=1).stderr


@only4
def test_status_and_reload_show_every_error(campus, tool):
    socket = ("--socket", campus.start().socket)
    assert "4 places" in tool("status", *socket).stdout
    campus.wiremap.write_text(CAMPUS.replace("p1: n10", "p1: Zürich"))
    assert 'unknown place "Zürich"' in tool("reload", *socket, status=1).stderr
    assert "still serving" in tool("status", *socket, status=1).stdout
    campus.wiremap.write_text(CAMPUS + SUBNETS)
    assert json.loads(tool("reload", *socket, "--json").stdout)["counts"]["subnets"] == 2


def test_locate_goes_from_an_address_to_the_jack(campus, client, version, tool):
    use_wiremap(campus, CAMPUS.replace("p2: n20", "p2: {place: n20, jack: Büro 2}")).start()
    phone = client(b"p2", asks=())
    phone.lease()

    def locate(address, status=0):
        done = tool("locate", address, "--socket", campus.socket, "--json", status=status)
        return json.loads(done.stdout)

    host = phone.address if version == 4 else f"[{phone.address}]"
    header = f"Call-Info: <http://example.com/a,b>;purpose=icon, <sip:x@{host}:5060> ;"
    header += ' Purpose="original-identity"'
    for address in [phone.address, header] + [phone.mac.hex("-")] * (version == 4):
        found = locate(address)
        assert (found["place"], found["jack"], found["geodetic"]["latitude"]) == (
            "n20",
            "Büro 2",
            20,
        )
        assert found["evidence"]["age-seconds"] == pytest.approx(0, abs=600)
    assert locate(network.OTHER_RELAY[version], 1)["lease"] is None
    ended = lease_of(campus, phone) | {"expire": int(time.time()) - 9000}
    campus.command(f"lease{version}-update", ended)
    assert locate(phone.address, 1)["lease"]["current"] is False


@only4
def test_locate_names_every_place_where_a_mac_holds_a_lease(campus, client, tool):
    other = {"id": 2, "subnet": "198.18.0.0/24", "pools": [{"pool": "198.18.0.100/32"}]}
    campus.config["subnet4"].append(other)
    campus.start()
    phone = client(b"p1")
    phone.lease()
    phone.relay, phone.circuit = "198.18.0.1", b"p2"
    phone.lease()
    done = tool("locate", phone.mac.hex(":"), "--socket", campus.socket, "--json")
    found = json.loads(done.stdout)
    assert {found["place"], found["other-leases"][0]["place"]} == {"n10", "n20"}
    assert "it also holds" in done.stderr


@pytest.mark.parametrize(
    "given",
    [
        "Call-Info: <sip:192.0.2.7>; purpose=info",
        "<sip:a.example>;purpose=original-identity",
        "192.0.2",
    ],
)
def test_locate_refuses_what_names_no_device(tool, given):
    assert tool("locate", given, status=2).stdout == ""
