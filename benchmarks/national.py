"""Loading and computing the national case: 100 regions and 25 years, or 2 million death rows.

B, the baseline, is `pandas.read_csv` and `to_sql` of the deaths file into SQLite, by SQLAlchemy.
Our side is timed as whole processes, start-up included; B is timed without its imports.
"""

import argparse
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy as sa

from benchmarks import nation
from benchmarks.measuring import Cost, apart, best, show, show_median, whole_process
from evsi import api

REGIONS, YEARS = 100, range(2000, 2025)
ONE_SERIES = """
    SELECT * FROM series
    WHERE indicator = 'evsi' AND region = 'R0042' AND sex = 'male' AND age = 65
"""
# Each step's targets: in B, and as a share of the time of format 0002's release.
STEPS = {
    "load": ("Checked, versioned load of the deaths", 0.4, 1.0),
    "compute": ("Computing and storing every indicator", 1.0, 0.7),
    "year": ("One more year, loaded and recomputed", 0.2, 0.7),
}
YEARLY_KINDS = ("population", "deaths", "prevalence")
A_YEARS_LOADS = f"""
import sys, evsi
registry = evsi.open(sys.argv[1])
for kind in {YEARLY_KINDS}:
    registry.load(kind, f"{{sys.argv[2]}}/{{kind}}.csv", complete=kind == "deaths")
"""


def baseline(folder: Path) -> None:
    (database := folder / "baseline.db").unlink(missing_ok=True)
    engine = sa.create_engine(f"sqlite:///{database}")
    pd.read_csv(folder / "deaths.csv").to_sql("deaths", engine, index=False)


def driver_baseline(folder: Path) -> None:
    """Given the driver's own connection, `to_sql` is little more than one `executemany`."""
    with closing(sqlite3.connect(folder / "driver.db")) as database:
        pd.read_csv(folder / "deaths.csv").to_sql("deaths", database, index=False)


def command(location: str, *words: object, checkout: Path | None = None) -> Cost:
    return whole_process("-m", "evsi", "--db", location, *words, checkout=checkout)


def load(
    location: str, folder: Path, kind: str, *options: str, checkout: Path | None = None
) -> Cost:
    complete = ["--complete"] if kind == "deaths" else []
    return command(
        location, "load", kind, folder / f"{kind}.csv", *complete, *options, checkout=checkout
    )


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


def run(
    folder: Path,
    url: str | None = None,
    regions: int = REGIONS,
    years: range = YEARS,
    checkout: Path | None = None,
) -> Run:
    location = url or str(folder / "evsi.db")
    if not folder.exists():
        apart(nation.write, folder, regions, years)
    (folder / "evsi.db").unlink(missing_ok=True)
    command(location, "init", checkout=checkout)
    for kind in ("regions", "causes", "population", "prevalence"):
        load(location, folder, kind, "--no-compute", checkout=checkout)
    loaded = load(location, folder, "deaths", "--no-compute", checkout=checkout)
    computed = command(location, "compute", checkout=checkout)
    year = next_year(folder, location, regions, checkout=checkout)
    return Run(folder, location, regions, loaded, computed, year)


def next_year(
    folder: Path, location: str, regions: int, later: int = 0, checkout: Path | None = None
) -> Cost:
    """One process makes three loads, each with its recomputation, as a script or the inbox does."""
    nation.write(folder / "next", regions, [YEARS.stop + later])
    return whole_process("-c", A_YEARS_LOADS, location, folder / "next", checkout=checkout)


def next_year_by_commands(done: Run) -> float:
    nation.write(folder := done.folder / "next", done.regions, [YEARS.stop + 1])
    return sum(load(done.location, folder, kind).seconds for kind in YEARLY_KINDS)


@contextmanager
def own_schema(url: str) -> Iterator[str]:
    """The URL of a new schema in a PostgreSQL database, which is dropped afterwards."""
    server = sa.make_url(url).set(drivername="postgresql+psycopg")
    with sa.create_engine(server, isolation_level="AUTOCOMMIT").connect() as connection:
        connection.exec_driver_sql("CREATE SCHEMA evsi_benchmark")
        try:
            inside = server.update_query_dict({"options": "-csearch_path=evsi_benchmark"})
            yield inside.render_as_string(hide_password=False)
        finally:
            connection.exec_driver_sql("DROP SCHEMA evsi_benchmark CASCADE")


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
    return next_year(done.folder, done.location, done.regions, 2 + turn).seconds


def one_series(done: Run, _: int) -> float:
    with api.open(done.location).database.reading() as connection:
        return best(lambda: connection.exec_driver_sql(ONE_SERIES).all(), 200)


def in_turns(measure: Callable[[Run, int], float], large: Run, usual: Run) -> float:
    """Short work is compared back to back, since the machine's speed drifts over minutes."""
    times = [(measure(large, turn), measure(usual, turn)) for turn in range(5)]
    return min(first for first, _ in times) / min(second for _, second in times)


def main(
    scratch: Path, postgres: str | None, tenfold: bool, rounds: int, beside: Path | None
) -> None:
    apart(nation.write, folder := scratch / "usual", REGIONS, YEARS)
    baselines, runs, by_commands, on_server = [apart(baseline, folder).seconds], [], [], []
    others = []
    for _ in range(rounds):
        if beside:
            others.append(run(folder, checkout=beside))
        runs.append(usual := run(folder))
        by_commands.append(next_year_by_commands(usual))
        baselines.append(apart(baseline, folder).seconds)
        if postgres:
            shutil.copytree(
                folder, files := scratch / "server", ignore=shutil.ignore_patterns("*.db")
            )
            with own_schema(postgres) as url:
                on_server.append(run(files, url).seconds / usual.seconds)
            shutil.rmtree(files)
    b = np.convolve(baselines, [0.5, 0.5], "valid")  # of before and after each round
    show_median("B", baselines, "s")
    show("The same through sqlite3 directly", apart(driver_baseline, folder).seconds / b[-1], "B")
    for step, (what, in_b, share) in STEPS.items():
        ours, theirs = (
            np.array([getattr(e, step).seconds for e in some]) for some in (runs, others)
        )
        show_median(what, ours / b, "B", in_b)
        if beside:
            show_median("  against the other checkout", ours / theirs, "times", share)
    show_median("One more year, as three commands", by_commands / b, "B")
    together = [each.load.seconds + each.compute.seconds for each in runs]
    show_median("Load and computation together", together / b, "B")
    show("Peak memory", max(each.gigabytes for each in runs), "GB", 1.5)
    show("Life expectancies and rates alone, in plain pandas", plain_pandas(usual) / b[-1], "B")
    if postgres:
        show_median("The same work on PostgreSQL", on_server, "times", 1.5)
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
    parser.add_argument("--postgres", metavar="URL", help="a database to compare with")
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="to compare with")
    parser.add_argument("--rounds", type=int, default=3, help="of which the median is shown")
    parser.add_argument("--tenfold", action="store_true", help="also ten times the size")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), **vars(parser.parse_args()))
