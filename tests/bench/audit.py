"""How long an audit of many leases takes, and how long each of its pages holds Kea."""

import json
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from lab.kea import Kea
from lab.paths import TOOL
from lab.postgres import running_cluster
from lab.traffic import exchange_all

from .setups import Crowd, Setup

LEASES = 100_000
POOLS = {4: "198.18.1.0 - 198.19.255.254", 6: "2001:db8:1:0:1::/96"}
Measure = tuple[str, float, float, float]


def _page_times(kea: Kea) -> Iterator[float]:
    """As a client sees them, in milliseconds."""
    page = {"next": "start"}
    while "next" in page:
        begun = time.perf_counter()
        page = kea.command("geoconf-lease-page", {"from": page["next"]})["arguments"]
        yield (time.perf_counter() - begun) * 1e3


def _measure(kea: Kea, setup: Setup) -> tuple[float, float, float]:
    crowd = Crowd(setup, LEASES, asks=False)
    for step in ("discover", "request"):
        crowd.check(exchange_all(setup.version, crowd.messages(step), 32), step)
    begun = time.perf_counter()
    report = subprocess.check_output([TOOL, "audit", kea.wiremap, "-s", kea.socket, "--json"])
    seconds = time.perf_counter() - begun
    if sum(json.loads(report)["devices"].values()) != LEASES:
        raise AssertionError("the audit missed leases")
    pages = list(_page_times(kea))
    return seconds, statistics.median(pages), max(pages)


def audits(scratch: Path) -> Iterator[Measure]:
    """The back end, the audit's seconds, and the median and the slowest page."""
    with running_cluster() as cluster:
        for version, backend in (
            (4, "memfile"),
            (6, "memfile"),
            (4, "PostgreSQL"),
            (6, "PostgreSQL"),
        ):
            setup = Setup("hook", LEASES, version)
            with setup.kea(scratch) as kea:
                kea.config[f"subnet{version}"][0]["pools"] = [{"pool": POOLS[version]}]
                if backend == "PostgreSQL":
                    kea.use_postgres(cluster.new_database())
                kea.use_threads(2)
                yield f"v{version} {backend}", *_measure(kea.start(), setup)
