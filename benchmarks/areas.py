"""Many small areas: 7,000 under 32 parents and a country, 5 years, 2 sexes and 20 ages, invented.

B, the baseline, is `pandas.read_csv` and `to_sql` of the deaths file into SQLite, by SQLAlchemy.
Our side is timed as whole commands, start-up included.
With --beside, another checkout does the same work in each round.
With --communes, 35,000 areas are declared, loaded, computed and reported on instead.
"""

import argparse
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Cost, apart, show, show_median
from benchmarks.nation import AGES, STARTS
from benchmarks.national import baseline, command
from evsi import api

AREAS, PARENTS, YEARS = 7_000, 32, range(2016, 2021)
COMMUNES, DEPARTMENTS = 35_000, 96
ROUNDS = 3
# With their targets: in B, and as a share of the time that format 0002's release takes.
STEPS = (("Computing and storing every indicator", 2.5, 1.0), ("Revising one area", 0.4, 0.5))


def write(folder: Path, areas: int, parents: int, years: Sequence[int]) -> None:
    """regions.csv, population.csv, deaths.csv, and revised.csv with one area's last year."""
    rng = np.random.default_rng(0)
    codes = [f"A{number:05}" for number in range(areas)]
    above = [f"P{number:02}" for number in range(parents)]
    regions = ["N", *above, *codes]
    parent = ["", *["N"] * parents, *(above[number % parents] for number in range(areas))]
    tree = pd.DataFrame({"region": regions, "name": regions, "parent": parent})
    tree.to_csv(folder / "regions.csv", index=False)

    axes = {"region": codes, "year": years, "sex": ["female", "male"], "age": AGES}
    cells = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    age = np.tile(STARTS + 2.5, len(cells) // len(AGES))
    size = np.repeat(rng.lognormal(np.log(60), 0.8, areas), len(cells) // areas)
    people = np.ceil(size / (1 + np.exp((age - 85) / 6))).astype(int)
    deaths = cells.assign(deaths=rng.binomial(people, 4e-4 + 2.5e-5 * np.exp(0.098 * age)))
    cells.assign(population=people).to_csv(folder / "population.csv", index=False)
    deaths.to_csv(folder / "deaths.csv", index=False)
    revised = deaths[(deaths.region == codes[0]) & (deaths.year == years[-1])]
    revised.assign(deaths=revised.deaths + 1).to_csv(folder / "revised.csv", index=False)


def load(location: str, folder: Path, periods: str, checkout: Path | None = None) -> Cost:
    """The cost of the last load, that of the deaths."""
    command(location, "init", checkout=checkout)
    command(location, "settings", f"life_table.periods={periods}", checkout=checkout)
    for kind in ("regions", "population", "deaths"):
        words = ("load", kind, folder / f"{kind}.csv", "--no-compute")
        cost = command(location, *words, checkout=checkout)
    return cost


def compute_and_revise(location: str, folder: Path, checkout: Path | None = None) -> list[Cost]:
    """On a copy of the registry, if it is a file."""
    if "://" not in location:
        location = shutil.copy(location, str(folder / "copy.db"))
    steps = (["compute"], ["load", "deaths", str(folder / "revised.csv")])
    return [command(location, *words, checkout=checkout) for words in steps]


def compute(location: str) -> None:
    api.open(location).compute()


def report(location: str, folder: Path) -> None:
    registry = api.open(location)
    registry.status()
    registry.report("N", folder / "report.html")


def main(folder: Path, postgres: str | None, communes: bool, beside: Path | None) -> None:
    location = postgres or str(folder / "evsi.db")
    if communes:
        apart(write, folder, COMMUNES, DEPARTMENTS, YEARS[-1:])
        for what, cost in (
            ("Loading the deaths", load(location, folder, "1")),
            ("Computing", apart(compute, location)),
            ("Status and report", apart(report, location, folder)),
        ):
            show(f"{what}, {COMMUNES:,} communes ({cost.gigabytes:.1f} GB)", cost.seconds, "s")
        return
    apart(write, folder, AREAS, PARENTS, YEARS)
    load(location, folder, "1,5")
    if beside:
        load(other := str(folder / "other.db"), folder, "1,5", beside)
    baselines, ours, theirs = [apart(baseline, folder).seconds], [], []
    for _ in range(1 if postgres else ROUNDS):
        ours.append(compute_and_revise(location, folder))
        if beside:
            theirs.append(compute_and_revise(other, folder, beside))
        baselines.append(apart(baseline, folder).seconds)
    b = np.convolve(baselines, [0.5, 0.5], "valid")  # of before and after each round
    show_median("B", baselines, "s")
    for step, (what, target, share) in enumerate(STEPS):
        seconds = np.array([costs[step].seconds for costs in ours])
        show_median(what, seconds / b, "B", target)
        if beside:
            ratios = seconds / [costs[step].seconds for costs in theirs]
            show_median("  against the other checkout", ratios, "times", share)
    show("Peak memory", max(cost.gigabytes for costs in ours for cost in costs), "GB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="URL", help="an empty database, in place of SQLite")
    parser.add_argument("--communes", action="store_true", help="35,000 areas for one year")
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="to compare with")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), **vars(parser.parse_args()))
