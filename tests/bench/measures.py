"""What is measured of one setup."""

import re
import subprocess
import time
from pathlib import Path

from lab.traffic import exchange_all

from .setups import Crowd, Setup


def _send(crowd: Crowd, step: str, window: int) -> float:
    """Returns the seconds that Kea took."""
    version = crowd.setup.version
    messages = crowd.messages(step)
    start = time.perf_counter()
    answers = exchange_all(version, messages, window, direct=version == 4 and step == "renew")
    seconds = time.perf_counter() - start
    crowd.check(answers, step)
    return seconds


def instructions(setup: Setup, scratch: Path, profiles: Path) -> dict[str, float]:
    """For each packet, by callgrind, after a warm-up. The profiles are kept."""
    count = 20 if setup.way == "classes" else 1000
    name = f"v{setup.version}-{setup.way}-{setup.ports}"
    output = scratch / f"callgrind-{name}"
    valgrind = [
        "valgrind",
        "--tool=callgrind",
        "--instr-atstart=no",
        f"--callgrind-out-file={output}",
    ]
    with setup.kea(scratch) as kea:
        process = kea.start(valgrind, 900).process
        assert process is not None
        pid = str(process.pid)

        def control(flag: str) -> None:
            subprocess.run(["callgrind_control", flag, pid], check=True, capture_output=True)

        def measure(crowd: Crowd, step: str, title: str) -> float:
            control("--zero")
            _send(crowd, step, 1)
            control("--dump")
            profile = next(scratch.glob(f"{output.name}.*"))
            text = profile.read_text()
            profile.unlink()
            (profiles / f"{name}-{title}").write_text(text)
            return int(re.findall(r"(?m)^totals: (\d+)", text)[0]) / count

        control("--instr=on")
        warm = Crowd(setup, count // 5)
        for step in ("discover", "request", "renew"):
            _send(warm, step, 1)
        crowd = Crowd(setup, count)
        found = {"silent": measure(Crowd(setup, count, asks=False), "discover", "silent")}
        found |= {step: measure(crowd, step, step) for step in ("discover", "request", "renew")}
    return found | {"lease": found["discover"] + found["request"]}


def throughput(setup: Setup, scratch: Path, threads: int) -> float:
    """Offers a second: the best of three rounds."""
    count = 2_000_000 // setup.ports if setup.way == "classes" else 20_000
    with setup.kea(scratch) as kea:
        if threads:
            kea.use_threads(threads)
        kea.start(seconds=900)
        return max(count / _send(Crowd(setup, count), "discover", 32) for _ in range(3))


def start(setup: Setup, scratch: Path) -> dict[str, float]:
    """Seconds until Kea answers, and its memory then in MB: the least of up to five starts."""
    rounds: list[dict[str, float]] = []
    kea = setup.kea(scratch)
    while len(rounds) < 5 and sum(each["seconds"] for each in rounds) < 25:
        with kea:
            kea.launch()
            begun = time.perf_counter()
            kea.wait_until_ready(900)
            seconds = time.perf_counter() - begun
            rounds.append({"seconds": seconds, "memory": kea.memory(), "peak": kea.memory("VmHWM")})
            _send(Crowd(setup, 20), "discover", 1)
    return {key: min(each[key] for each in rounds) for key in rounds[0]}
