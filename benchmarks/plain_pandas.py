"""What a user would write instead: the national case's life expectancies and standardised rates.

It checks nothing, keeps no history, gives no interval and withholds nothing.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.nation import AGES, STARTS

PLACE = ["region", "year", "sex"]
# The European Standard Population of 2013, from age 0 to 90 and over.
ESP = np.array([10, 40, 55, 55, 55, 60, 60, 65, 70, 70, 70, 70, 65, 60, 55, 50, 40, 25, 15, 10])


def with_totals(counts: pd.DataFrame, **totals: str) -> pd.DataFrame:
    for column, code in totals.items():
        others = [name for name in counts.index.names if name != column]
        total = counts.groupby(others).sum().assign(**{column: code})
        counts = pd.concat([counts, total.reset_index().set_index(counts.index.names)])
    return counts


def main(folder: Path) -> None:
    def read(name: str, *key: str) -> pd.DataFrame:
        rows = pd.read_csv(folder / f"{name}.csv")
        return rows.pivot(index=[*PLACE, *key], columns="age", values=name)[AGES]

    people = with_totals(read("population"), region="N", sex="all")
    deaths = with_totals(read("deaths", "cause"), region="N", sex="all", cause="all")
    rates = deaths / people.loc[deaths.index.droplevel("cause")].to_numpy()
    (1e5 * rates @ ESP / ESP.sum()).rename("value").to_csv(folder / "rates.csv")

    total = rates.xs("all", level="cause")
    m, n = total.to_numpy(), np.diff(STARTS)
    a = np.append(0.14, n[1:] / 2)
    q = n * m[:, :-1] / (1 + (n - a) * m[:, :-1])
    alive = np.column_stack([np.ones(len(m)), np.cumprod(1 - q, axis=1)])
    years = np.column_stack([alive[:, :-1] * (n - (n - a) * q), alive[:, -1] / m[:, -1]])
    life = np.cumsum(years[:, ::-1], axis=1)[:, ::-1] / alive
    pd.DataFrame(life, total.index, STARTS).to_csv(folder / "life.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
