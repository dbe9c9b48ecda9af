"""dhclient -> dhcrelay -> Kea, each in a network namespace of its own, with tshark watching."""

import contextlib
import subprocess

import pytest
from lab.hosts import phone_relay_and_server
from lab.network import wait_until
from lab.paths import private_copy, program
from support import OPERA, use_wiremap, SAMPLE


@pytest.fixture
def hosts():
    with contextlib.ExitStack() as processes:
        yield phone_relay_and_server(processes)


def test_dhclient_is_told_where_it_is(kea, version, hosts, tmp_path, tool):
    phone, relay, server = hosts
    # dhcrelay's Circuit-ID is the interface's name, and its Interface-ID a number in host order.
    use_wiremap(
        kea,
        f"""version: 1
include: {SAMPLE}
switches:
  dhcrelay:
    relay: [192.0.2.1, "2001:db8:1::1"]
    ports: {{port1: opera, "0x01000000": opera, "0x00000001": opera}}
""",
    )
    interface = {4: "eth0", 6: "eth0/2001:db8:2::2"}[version]
    # Raw sockets, because veth leaves checksums unfilled and dhcrelay would drop the replies.
    kea.config["interfaces-config"] = {"interfaces": [interface]}
    kea.start(wrapper=server.prefix)

    capture, progress = tmp_path / "capture.pcapng", tmp_path / "dumpcap.log"
    port = {4: 67, 6: 547}[version]
    with progress.open("w") as log:
        dumpcap = phone.spawn(
            "dumpcap", "-i", "eth0", "-f", f"udp port {port}", "-w", capture, stderr=log
        )
    wait_until(lambda: "File:" in progress.read_text(), "the capture")

    flags = {
        4: "-4 -a -id port1 -iu uplink 198.51.100.2",
        6: "-6 -I -l port1 -u 2001:db8:2::2%uplink",
    }
    relay.spawn(program("dhcrelay"), "-d", "-q", "--no-pid", *flags[version].split())
    wait_until(lambda: f":{port}" in relay.run("ss", "-uln"), "dhcrelay")

    name, code = {4: ("geo", 123), 6: ("dhcp6.geo", 63)}[version]
    (tmp_path / "conf").write_text(f"option {name} code {code} = string; also request {name};")
    leases = tmp_path / "leases"
    leases.touch()
    phone.spawn(
        private_copy("dhclient", tmp_path),
        f"-{version}",
        "-d",
        "-q",
        "--no-pid",
        "-cf",
        tmp_path / "conf",
        "-lf",
        leases,
        "-sf",
        "/bin/true",
        "eth0",
    )
    wait_until(lambda: f"option {name} " in leases.read_text(), "a lease", 60)
    told = leases.read_text().split(f"option {name} ")[1].split(";")[0]
    assert bytes(int(byte, 16) for byte in told.split(":")).hex().upper() == OPERA[version]
    assert "-33.8570095003, 151.2152005136" in tool("decode", told).stdout

    if version == 4:
        fields = [f"-edhcp.option.rfc3825.{axis}" for axis in ("latitude", "longitude", "altitude")]
        tshark = ["tshark", "-r", capture, "-Ydhcp.option.dhcp == 5", "-Tfields", *fields]
        wait_until(lambda: subprocess.run(tshark, capture_output=True).stdout, "the captured ACK")
        dumpcap.terminate()
        dumpcap.wait()
        decoded = [float(value) for value in subprocess.check_output(tshark).split()[:3]]
        assert decoded[:2] == pytest.approx([-33.8570095, 151.2152005], abs=1e-7)
        assert decoded[2] == pytest.approx(33.7, abs=0.01)
