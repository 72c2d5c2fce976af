"""The whole of `evsi demo` as one process: files, loads, computations, reports and the site."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.measuring import show_median, whole_process


def demo(checkout: Path | None) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return whole_process("-m", "evsi", "demo", folder, checkout=checkout).seconds


def main(beside: Path | None, rounds: int) -> None:
    times = [(demo(None), demo(beside) if beside else 0) for _ in range(rounds)]
    show_median("The demo", [ours for ours, _ in times], "s")
    if beside:
        show_median("  against the other checkout", [a / b for a, b in times], "times", 0.4)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="to compare with")
    parser.add_argument("--rounds", type=int, default=3, help="of which the median is shown")
    main(**vars(parser.parse_args()))
