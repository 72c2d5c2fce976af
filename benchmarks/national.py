"""Loading and computing the national case: 100 regions and 25 years, or 2 million death rows.

B, the baseline, is `pandas.read_csv` and `to_sql` of the deaths file into SQLite, by SQLAlchemy.
"""

import argparse
import sqlite3
import tempfile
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
    load: Cost
    compute: Cost
    year: Cost
    query: float

    @property
    def seconds(self) -> float:
        return self.load.seconds + self.compute.seconds + self.year.seconds

    @property
    def gigabytes(self) -> float:
        return max(cost.gigabytes for cost in (self.load, self.compute, self.year))


def run(folder: Path, location: str, regions: int = REGIONS, years: range = YEARS) -> Run:
    apart(nation.write, folder, regions, years)
    apart(nation.write, folder / "next", regions, [years.stop])
    apart(load, location, folder, "regions", "causes", "population", "prevalence")
    costs = (
        apart(load, location, folder, "deaths"),
        apart(compute, location),
        apart(add_year, location, folder / "next"),
    )
    with api.open(location).database.reading() as connection:
        return Run(*costs, best(lambda: connection.exec_driver_sql(ONE_SERIES).all(), 200))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="URL", help="an empty database to compare with")
    parser.add_argument(
        "--tenfold", action="store_true", help="also ten times the regions and years"
    )
    asked = parser.parse_args()

    def in_scratch(
        location: str | None = None, regions: int = REGIONS, years: range = YEARS
    ) -> Run:
        with tempfile.TemporaryDirectory() as name:
            return run(Path(name), location or f"{name}/evsi.db", regions, years)

    with tempfile.TemporaryDirectory() as name:
        usual = run(Path(name), f"{name}/evsi.db")
        b, direct = (apart(work, Path(name)).seconds for work in (baseline, driver_baseline))
    show("B", b, "s")
    show("The same through sqlite3 directly", direct / b, "B")
    show("Checked, versioned load of the deaths", usual.load.seconds / b, "B", 0.8)
    show("Computing and storing every indicator", usual.compute.seconds / b, "B", 1.5)
    show("One more year, loaded and recomputed", usual.year.seconds / b, "B", 0.3)
    show("Peak memory", usual.gigabytes, "GB", 1.5)
    if asked.postgres:
        server = in_scratch(asked.postgres)
        show("The same work on PostgreSQL", server.seconds / usual.seconds, "times", 1.5)
    if asked.tenfold:
        wide = in_scratch(regions=10 * REGIONS)
        show("Ten times the regions", wide.seconds / usual.seconds, "times", 12)
        show("Ten times the regions: peak memory", wide.gigabytes, "GB", 4)
        show("Ten times the regions: one series", wide.query / usual.query, "times")
        long = in_scratch(years=range(YEARS.stop - 10 * len(YEARS), YEARS.stop))
        show(
            "Ten times the history: one more year", long.year.seconds / usual.year.seconds, "times"
        )


if __name__ == "__main__":
    main()
