"""Checking a tidy file, against pandas merely reading it: `python -m benchmarks.tidy`.

The figures are invented. Times are of the processor, and the least of five runs.
"""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import show
from registry.domain.classifications import Classifications
from registry.domain.kinds import KINDS
from registry.intake.mapping import Mapping
from registry.intake.prepare import prepare

AGES = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 90, 5)), "90+"]


def deaths(regions: int, years: int) -> pd.DataFrame:
    keys = {
        "region": [f"R{number:03}" for number in range(regions)],
        "year": range(2000, 2000 + years),
        "sex": ["female", "male"],
        "age": AGES,
    }
    rows = pd.MultiIndex.from_product(keys.values(), names=list(keys)).to_frame(index=False)
    return rows.assign(deaths=np.random.default_rng(0).poisson(200, len(rows)))


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "deaths.csv")
        for regions, years in ((10, 1), (500, 25)):
            rows = deaths(regions, years)
            rows.to_csv(file, index=False)
            read = seconds(lambda: pd.read_csv(file))
            checked = seconds(lambda: prepare(KINDS["deaths"], file, Mapping(), Classifications()))
            show(f"Checking {len(rows):,} tidy rows", 1000 * checked, "ms")
            show("  against pandas.read_csv", checked / read, "times")


if __name__ == "__main__":
    main()
