"""The script in docs/netbox.md, from a server to a real Kea."""

import os
import re
import subprocess

from lab.netbox import Server, large_campus
from lab.paths import BUILD, ROOT
from support import only4, use_wiremap


@only4
def test_the_nightly_job_reloads_unless_too_much_changes(kea):
    use_wiremap(kea, "version: 1\n").start()
    (kea.folder / "netbox.token").write_text("0123abcd\n")
    script = re.search(r"(?s)```bash\n(.*?)```", (ROOT / "docs/netbox.md").read_text())[1]
    script = script.replace("/etc/kea", str(kea.folder))
    script = script.replace("reload", f"reload --socket {kea.socket}")

    def night(ports):
        with Server(large_campus(ports)) as server:
            server.page_size = 1000
            command = ["sh", "-c", script.replace("https://netbox.example.org", server.url)]
            done = subprocess.run(command, env={"PATH": f"{BUILD}:{os.defpath}"})
        return done.returncode, kea.command("geoconf-status")["arguments"]["counts"]["ports"]

    assert night(40) == (0, 40)
    assert night(120) == (1, 40)
    assert night(80) == (0, 80)
