"""Loading and computing the national case: 100 regions and 25 years, or 2 million death rows.

B, the baseline, is `pandas.read_csv` and `to_sql` of the deaths file into SQLite, by SQLAlchemy.
"""

import argparse
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import sqlalchemy as sa

from benchmarks import nation
from benchmarks.measuring import Cost, apart, best, show
from evsi import api

REGIONS, YEARS = 100, range(2000, 2025)
ONE_SERIES = """
    SELECT * FROM series
    WHERE indicator = 'evsi' AND region = 'R0042' AND sex = 'male' AND age = 65
"""


def baseline(folder: Path) -> None:
    engine = sa.create_engine(f"sqlite:///{folder}/baseline.db")
    pd.read_csv(folder / "deaths.csv").to_sql("deaths", engine, index=False)


def driver_baseline(folder: Path) -> None:
    """Given the driver's own connection, `to_sql` is little more than one `executemany`."""
    with closing(sqlite3.connect(folder / "driver.db")) as database:
        pd.read_csv(folder / "deaths.csv").to_sql("deaths", database, index=False)


def load(location: str, folder: Path, *kinds: str) -> None:
    registry = api.open(location, create=True)
    for kind in kinds:
        registry.load(kind, folder / f"{kind}.csv", complete=kind == "deaths", compute=False)


def compute(location: str) -> None:
    api.open(location).compute()


def add_year(location: str, folder: Path) -> None:
    """Three loads, each recomputed, as they would come."""
    registry = api.open(location)
    for kind in ("population", "deaths", "prevalence"):
        registry.load(kind, folder / f"{kind}.csv", complete=kind == "deaths")


@dataclass(frozen=True)
class Run:
    folder: Path
    location: str
    regions: int
    load: Cost
    compute: Cost
    year: Cost

    @property
    def seconds(self) -> float:
        return self.load.seconds + self.compute.seconds + self.year.seconds

    @property
    def gigabytes(self) -> float:
        return max(cost.gigabytes for cost in (self.load, self.compute, self.year))


def run(folder: Path, url: str | None = None, regions: int = REGIONS, years: range = YEARS) -> Run:
    location = url or str(folder / "evsi.db")
    apart(nation.write, folder, regions, years)
    apart(load, location, folder, "regions", "causes", "population", "prevalence")
    loaded, computed = apart(load, location, folder, "deaths"), apart(compute, location)
    return Run(folder, location, regions, loaded, computed, next_year(folder, location, regions))


def next_year(folder: Path, location: str, regions: int, later: int = 0) -> Cost:
    nation.write(folder / "next", regions, [YEARS.stop + later])
    return apart(add_year, location, folder / "next")


def another_year(done: Run, turn: int) -> float:
    return next_year(done.folder, done.location, done.regions, 1 + turn).seconds


def one_series(done: Run, _: int) -> float:
    with api.open(done.location).database.reading() as connection:
        return best(lambda: connection.exec_driver_sql(ONE_SERIES).all(), 200)


def in_turns(measure: Callable[[Run, int], float], large: Run, usual: Run) -> float:
    """Short work is compared back to back, since the machine's speed drifts over minutes."""
    times = [(measure(large, turn), measure(usual, turn)) for turn in range(5)]
    return min(first for first, _ in times) / min(second for _, second in times)


def main(scratch: Path, postgres: str | None, tenfold: bool) -> None:
    usual = run(scratch / "usual")
    b, direct = (apart(work, usual.folder).seconds for work in (baseline, driver_baseline))
    show("B", b, "s")
    show("The same through sqlite3 directly", direct / b, "B")
    show("Checked, versioned load of the deaths", usual.load.seconds / b, "B", 0.8)
    show("Computing and storing every indicator", usual.compute.seconds / b, "B", 1.5)
    show("One more year, loaded and recomputed", usual.year.seconds / b, "B", 0.3)
    show("Peak memory", usual.gigabytes, "GB", 1.5)
    if postgres:
        server = run(scratch / "server", postgres)
        show("The same work on PostgreSQL", server.seconds / usual.seconds, "times", 1.5)
    if tenfold:
        wide = run(scratch / "wide", regions=10 * REGIONS)
        show("Ten times the regions", wide.seconds / usual.seconds, "times", 12)
        show("Ten times the regions: peak memory", wide.gigabytes, "GB", 4)
        show("Ten times the regions: one series", in_turns(one_series, wide, usual), "times")
        shutil.rmtree(wide.folder)
        long = run(scratch / "long", years=range(YEARS.stop - 10 * len(YEARS), YEARS.stop))
        show("Ten times the history: one more year", in_turns(another_year, long, usual), "times")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="URL", help="an empty database to compare with")
    parser.add_argument("--tenfold", action="store_true", help="also ten times the size")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), **vars(parser.parse_args()))
