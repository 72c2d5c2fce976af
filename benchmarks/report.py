"""The demo's HTML and PDF against its charts alone: python -m benchmarks.report [DEMO_DB]

The target is at most twice the time that matplotlib needs. Times are of the processor, the best
of several runs, after one run that loads modules and fonts.
"""

import os
import platform
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import evsi
from evsi.demo import run
from evsi.demo.country import COUNTRY
from registry.analysis.snapshot import snapshot
from reports import report

RUNS = 5
TARGET = 2
T = TypeVar("T")


def measure(database: Path) -> dict[str, float]:
    times: dict[str, list[float]] = {}

    def timed(step: str, work: Callable[[], T]) -> T:
        start = time.process_time()
        result = work()
        times.setdefault(step, []).append(time.process_time() - start)
        return result

    def once(registry: evsi.Registry) -> None:
        with snapshot(registry.database) as snap:
            built = timed("queries, analyses and text", lambda: report.build(snap, COUNTRY))
        timed("charts", lambda: built.charts)
        timed("HTML", built.html)
        timed("PDF", built.pdf)

    with evsi.open(database) as registry:
        for _ in range(RUNS + 1):
            once(registry)
    return {step: min(seconds[1:]) for step, seconds in times.items()}


def main() -> None:
    with TemporaryDirectory() as folder:
        given = sys.argv[1:]
        times = measure(Path(given[0]) if given else run.build(Path(folder), lambda line: None))
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for step, seconds in times.items():
        print(f"{step:28}{seconds:6.2f} s")
    ratio = sum(times.values()) / times["charts"]
    print(f"The whole takes {ratio:.2f} times the charts alone. The target is at most {TARGET}.")
    sys.exit(ratio > TARGET)


if __name__ == "__main__":
    main()
