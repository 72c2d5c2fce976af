"""Timing work, and printing it beside its target."""

import multiprocessing
import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_PER_GIGABYTE = 1e9 if sys.platform == "darwin" else 1e6  # of ru_maxrss


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float  # the peak of the whole process


def best(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds: the others measure the machine's other work."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _cost(work: Callable[..., object], *arguments: Any) -> Cost:
    seconds = best(lambda: work(*arguments), 1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Cost(seconds, peak / _PER_GIGABYTE)


def apart(work: Callable[..., object], *arguments: Any) -> Cost:
    """One run in a new process, so that its peak memory is its own. Imports are not timed."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_cost, work, *arguments).result()


def show(
    what: str, found: float, unit: str, most: float | None = None, least: float | None = None
) -> None:
    met = (most is None or found <= most) and (least is None or found >= least)
    limits = [
        f"{word} {limit:g}" for word, limit in (("at least", least), ("at most", most)) if limit
    ]
    verdict = f"{', '.join(limits)}: {'met' if met else 'NOT MET'}" if limits else ""
    print(f"{what:<58}{found:>8.2f} {unit:<6}{verdict}", flush=True)


def show_median(what: str, rounds: Iterable[float], unit: str, most: float | None = None) -> None:
    """With the range of the rounds: a machine's speed drifts from minute to minute."""
    found = sorted(rounds)
    show(f"{what} ({found[0]:.2f}-{found[-1]:.2f})", statistics.median(found), unit, most)


def whole_process(*arguments: object, checkout: Path | None = None) -> Cost:
    """One run of Python with these arguments, start-up included, on this product or another's."""
    command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=checkout)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - start, usage.ru_maxrss / _PER_GIGABYTE)
