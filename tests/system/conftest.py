import subprocess

import pytest
from lab import network
from lab.dhcp4 import Client4
from lab.dhcp6 import Client6
from lab.kea import Kea
from lab.paths import ETC, TOOL
from support import CAMPUS, use_wiremap


@pytest.fixture(scope="session", autouse=True)
def private_network():
    network.set_up()


@pytest.fixture(params=[4, 6], ids=["v4", "v6"])
def version(request):
    """Tests of one protocol narrow this with support.only4 or support.only6."""
    return request.param


@pytest.fixture
def client(version):
    return Client4 if version == 4 else Client6


@pytest.fixture
def kea(version, tmp_path_factory):
    """Configured with the sample wiremap, and not yet started."""
    with Kea(version, tmp_path_factory.mktemp("kea"), ETC / "wiremap.yaml") as server:
        yield server
        assert server.stop() == 0
        if (server.folder / "log").exists():
            assert "GEOCONF_CALLOUT_FAILED" not in server.log()


@pytest.fixture
def campus(kea):
    """As `kea`, with support.CAMPUS and Kea's lease commands."""
    use_wiremap(kea, CAMPUS).add_hook("lease_cmds")
    if kea.version == 6:
        # Kea serves a unicast Renew only in a subnet that it knows to be on that interface.
        kea.config["subnet6"][0]["interface"] = "lo"
    return kea


@pytest.fixture
def tool(tmp_path):
    """Runs kea-wiremap in a scratch folder, and checks its exit status."""

    def run(*arguments, status=0, stdin=""):
        done = subprocess.run(
            [TOOL, *map(str, arguments)],
            cwd=tmp_path,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run
