"""What the benchmarks share: timing with peak memory, and the lines of their Markdown tables."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

TESTS = Path(__file__).resolve().parent.parent / "tests"
DOCS = TESTS.parent / "docs"
CODES = TESTS / "data" / "codes"
sys.path.insert(0, str(TESTS))  # the benchmarks use the tests' families of codes


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu: float  # the seconds of all its processes, as last seen
    megabytes: float  # the peak of the resident memory of all its processes together
    output: str

    def __str__(self) -> str:
        return f"{seconds(self.seconds)}, {self.megabytes:.0f} MB"

    def records(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.splitlines()]


def command(*arguments: object, keep: bool = True, home: Path | None = None) -> Run:
    """Run z4codes as a user would; with `home`, the version that is in that folder."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        words = [sys.executable, "-m", "z4codes", *map(str, arguments)]
        environment = None
        if home:  # without `site`, since an editable install would answer first
            words.insert(1, "-S")
            packages = Path(psutil.__file__).parents[1]
            environment = {**os.environ, "PYTHONPATH": f"{home}{os.pathsep}{packages}"}
        child = subprocess.Popen(words, stdout=output, stderr=subprocess.DEVNULL, env=environment)
        process = psutil.Process(child.pid)
        peak, cpu, ended = 0, 0.0, threading.Event()

        def watch() -> None:
            nonlocal peak, cpu
            while not ended.wait(min(0.25, 0.01 + (time.perf_counter() - start) / 20)):
                with suppress(psutil.Error):
                    family = [process, *process.children(True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                    # A process that has ended counts with its parent, however short its life was.
                    cpu = max(cpu, sum(sum(member.cpu_times()[:4]) for member in family))

        threading.Thread(target=watch).start()
        status = child.wait()
        elapsed = time.perf_counter() - start
        ended.set()
        if status not in (0, 1):
            raise SystemExit(f"z4codes {' '.join(map(str, arguments))} ended with status {status}")
        output.seek(0)
        return Run(elapsed, cpu, peak / 1e6, output.read() if keep else "")


def median_run(*arguments: object) -> Run:
    return sorted((command(*arguments) for _ in range(5)), key=lambda run: run.seconds)[2]


def timed(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time of a call, after one that is not counted."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def seconds(value: float) -> str:
    return f"{value * 1e3:.3g} ms" if value < 0.9995 else f"{value:.3g} s" if value < 999 else f"{value:.0f} s"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def warm_up() -> None:
    """Fill the cache of compiled kernels, and use them in this process."""
    from z4codes import Catalogue
    from z4codes.runtime import jit

    jit.compiling = True
    with tempfile.TemporaryDirectory() as folder, Catalogue(Path(folder, "warm.db")) as catalogue:
        catalogue.classify(12)
        catalogue.search(24, min_lee=12, count=1)
