"""A real lldpd loads the export, and tshark reads its frames at the other end of each cable."""

import json
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from lab.hosts import Host
from lab.network import ip, wait_until
from lab.paths import private_copy, program

WIREMAP = """version: 1
places:
  site: {elin: "+44 20 7946 0000", civic: {country: GB, city: London, street: The Mall}}
  west: {in: site, point: [51.5014, -0.1419], radius: 3, civic: {room: 'Büro "1"; pause'}}
  south: {point: [-33.857, 151.2152], radius: 3}
switches:
  sw: {remote-id: sw, ports: {swp1: west, swp2: west, swp3: south}}
"""
PORTS = ["swp1", "swp2", "swp3", "swp4"]
FIELDS = "loc.latitude loc.longitude civic.country civic.type civic.value ecs".split()


class Switch:
    def __init__(self, stack, folder):
        self.folder, self.socket = folder, folder / "control"
        self.host, self.phones = Host(stack), Host(stack)
        for port in PORTS:
            ends = (f"{port} netns {host.pid}" for host in (self.host, self.phones))
            ip("link add " + " type veth peer ".join(ends))
            self.host.ip(f"link set {port} up")
            self.phones.ip(f"link set {port} up")
        daemon = [private_copy("lldpd", folder), "-d", "-M4", "-u", self.socket, "-O", "/dev/null"]
        self.host.spawn(*daemon, "-L", program("lldpcli"))
        wait_until(lambda: "swp4" in self.cli("show", "interfaces").stdout, "lldpd")
        self.cli("configure", "lldp", "tx-interval", "1")

    def cli(self, *words):
        command = [program("lldpcli"), "-u", self.socket, *words]
        return subprocess.run(command, capture_output=True, text=True, timeout=30)

    def load(self, commands):
        (self.folder / "geoconf.conf").write_text(commands)
        done = self.cli("-c", self.folder / "geoconf.conf")
        assert done.returncode == 0 and "WARN" not in done.stderr, done.stderr

    def frames(self):
        """The last frame of each port: tshark's fields, and the frame itself in hex."""
        capture = self.folder / "capture"
        listen = [word for port in PORTS for word in ("-i", port)]
        self.phones.run(
            "dumpcap", "-q", "-f", "ether proto 0x88cc", *listen, "-a", "duration:3", "-w", capture
        )
        names = ["frame.interface_name", *(f"lldp.media.{name}" for name in FIELDS)]
        command = ["tshark", "-r", capture, "-Tjson"]
        decoded = json.loads(subprocess.check_output([*command, *(f"-e{name}" for name in names)]))
        raw = json.loads(subprocess.check_output([*command, "-x"]))
        found = {}
        for packet, whole in zip(decoded, raw):
            fields = {
                key.removeprefix("lldp.media."): value
                for key, value in packet["_source"]["layers"].items()
            }
            found[fields.pop(names[0])[0]] = fields, whole["_source"]["layers"]["frame_raw"][0]
        return found


@pytest.fixture
def switch():
    # lldpd's own user must be able to reach its socket.
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        Path(folder).chmod(0o755)
        yield Switch(stack, Path(folder))


def degrees(fields, name):
    """tshark gives the 34 bits as they are, after six of resolution."""
    bits = int(fields[name][0]) % 2**34
    return (bits - (bits >> 33 << 34)) / 2**25


def test_phones_hear_the_wiremaps_places(tool, tmp_path, switch):
    def load(text):
        (tmp_path / "w.yaml").write_text(text)
        switch.load(tool("export", "w.yaml", "--as", "lldpd", "--switch", "sw").stdout)

    load(WIREMAP)
    load(WIREMAP)
    heard = switch.frames()
    west, frame = heard["swp1"]
    assert [degrees(west, name) for name in FIELDS[:2]] == pytest.approx(
        [51.5014, -0.1419], abs=1e-4
    )
    assert (west["civic.country"], west["ecs"]) == (["GB"], ["442079460000"])
    address = dict(zip(west["civic.type"], west["civic.value"]))
    assert (address["3"], address["34"]) == ("London", "The Mall")
    assert 'Büro "1"; pause'.encode().hex() in frame
    assert heard["swp2"][0] == west
    assert set(heard["swp3"][0]) == set(FIELDS[:2])
    assert degrees(heard["swp3"][0], "loc.latitude") == pytest.approx(-33.857, abs=1e-4)
    assert heard["swp4"][0] == {}
    shown = tool("decode", frame).stdout
    assert all(part in shown for part in ("-0.141", "The Mall", "442079460000"))

    load(WIREMAP.replace("swp1: west, swp2: west", "swp1: south"))
    heard = switch.frames()
    assert heard["swp1"][0] == heard["swp3"][0] and heard["swp2"][0] == {}
