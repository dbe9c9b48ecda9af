"""A time of day for leases that stands still until a test moves it.

Only time() is replaced. libfaketime would also shift the timers that Kea and the hook wait for.
"""

import subprocess
from pathlib import Path

from .paths import program


class Clock:
    def __init__(self, folder: Path) -> None:
        self.now = 1_894_000_000  # January 2030, far from any change to summer time.
        self._file = folder / "clock"
        self.advance(0)
        source, library = Path(__file__).with_suffix(".c"), folder / "clock.so"
        subprocess.run([program("gcc"), "-shared", "-fPIC", "-o", library, source], check=True)
        # For Kea.start().
        self.wrapper = ["env", f"LD_PRELOAD={library}", f"LAB_CLOCK={self._file}"]

    def advance(self, seconds: int) -> None:
        self.now += seconds
        following = self._file.with_suffix(".next")
        following.write_text(f"{self.now}\n")
        following.replace(self._file)
