"""The national case: invented files of 2 sexes, 20 ages and 20 causes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

STARTS = np.array([0, 1, *range(5, 95, 5)])
AGES = ["0", "1-4", *(f"{age}-{age + 4}" for age in STARTS[2:-1]), "90+"]
CAUSES = [f"C{number:02}" for number in range(20)]


def write(folder: Path, regions: int, years: Sequence[int]) -> None:
    """regions.csv, causes.csv, population.csv, deaths.csv and prevalence.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    codes = [f"R{number:04}" for number in range(regions)]
    tree = pd.DataFrame(
        {"region": ["N", *codes], "name": ["N", *codes], "parent": ["", *["N"] * regions]}
    )
    tree.to_csv(folder / "regions.csv", index=False)
    pd.DataFrame({"cause": CAUSES, "name": CAUSES}).to_csv(folder / "causes.csv", index=False)

    shares = np.arange(1, len(CAUSES) + 1) / sum(range(1, len(CAUSES) + 1))
    for year in years:
        rng = np.random.default_rng(year)
        axes = {"region": codes, "year": [year], "sex": ["female", "male"], "age": AGES}
        cells = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(
            index=False
        )
        age = np.tile(STARTS + 2.5, 2 * regions)
        people = (rng.uniform(18_000, 22_000, len(age)) / (1 + np.exp((age - 85) / 6))).round()
        rates = (4e-4 + 2.5e-5 * np.exp(0.098 * age)) * rng.lognormal(0, 0.05, len(age))
        by_cause = cells.loc[cells.index.repeat(len(CAUSES))].assign(
            cause=np.tile(CAUSES, len(age))
        )
        limited = rng.binomial(300, 0.04 + 0.7 / (1 + np.exp((78 - age) / 11))) / 300
        tables = {
            "population": cells.assign(population=people.astype(int)),
            "deaths": by_cause.assign(deaths=rng.poisson(np.outer(people * rates, shares)).ravel()),
            "prevalence": cells.assign(measure="gali", prevalence=limited.round(4), n=300),
        }
        first = year == years[0]
        for name, rows in tables.items():
            rows.to_csv(
                folder / f"{name}.csv", index=False, header=first, mode="w" if first else "a"
            )
