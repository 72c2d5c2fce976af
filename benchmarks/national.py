"""Loading and computing the national case: 100 regions and 25 years, or 2 million death rows.

B, the baseline, is `pandas.read_csv` and `to_sql` of the deaths file into SQLite, by SQLAlchemy.
Our side is timed as whole commands, start-up included; B is timed without its imports.
"""

import argparse
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy as sa

from benchmarks import nation
from benchmarks.measuring import Cost, apart, best, show, whole_process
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


def command(location: str, *words: object) -> Cost:
    return whole_process("-m", "evsi", "--db", location, *words)


def load(location: str, folder: Path, kind: str, *options: str) -> Cost:
    complete = ["--complete"] * (kind == "deaths")
    return command(location, "load", kind, folder / f"{kind}.csv", *complete, *options)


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
    command(location, "init")
    for kind in ("regions", "causes", "population", "prevalence"):
        load(location, folder, kind, "--no-compute")
    loaded, computed = (
        load(location, folder, "deaths", "--no-compute"),
        command(location, "compute"),
    )
    return Run(folder, location, regions, loaded, computed, next_year(folder, location, regions))


def next_year(folder: Path, location: str, regions: int, later: int = 0) -> Cost:
    """Three commands, each with its recomputation, as the files would come."""
    nation.write(folder / "next", regions, [YEARS.stop + later])
    costs = [
        load(location, folder / "next", kind) for kind in ("population", "deaths", "prevalence")
    ]
    return Cost(sum(cost.seconds for cost in costs), max(cost.gigabytes for cost in costs))


def plain_pandas(done: Run) -> float:
    """Its time, once its figures are seen to be ours."""
    seconds = whole_process("-m", "benchmarks.plain_pandas", done.folder).seconds
    place = {"region": "R0042", "year": YEARS[-1], "sex": "male"}
    for code, file, column in (
        ("life_expectancy", "life", "0"),
        ("standardised_death_rate", "rates", "value"),
    ):
        theirs = pd.read_csv(done.folder / f"{file}.csv").merge(pd.DataFrame([place]))[column]
        ours = api.open(done.location).series(code, age=0, cause="", **place).value.item()
        np.testing.assert_allclose(theirs.iloc[-1], ours, rtol=1e-5)
    return seconds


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
    show("Checked, versioned load of the deaths", usual.load.seconds / b, "B", 0.4)
    show("Computing and storing every indicator", usual.compute.seconds / b, "B", 1.0)
    show("One more year, loaded and recomputed", usual.year.seconds / b, "B", 0.2)
    show("Peak memory", usual.gigabytes, "GB", 1.5)
    show("Life expectancies and rates alone, in plain pandas", plain_pandas(usual) / b, "B")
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
