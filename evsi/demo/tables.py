"""Invented figures as the rows of a file."""

from itertools import pairwise

import numpy as np
import pandas as pd

from evsi.demo import laws
from registry.methods.arrays import Floats, Ints, Numbers

SURVEY_AGES = np.array([15, 25, 35, 45, 55, 65, 75, 85])
ASKED = np.array([500, 600, 600, 600, 600, 550, 400, 200])  # of each sex, in a region


def long(places: dict[str, list[str]], ages: Ints = laws.AGES, **values: Numbers) -> pd.DataFrame:
    """Arrays of (place..., year, sex, age) as rows."""
    labels = [str(a) if b == a + 1 else f"{a}-{b - 1}" for a, b in pairwise(ages)]
    axes = places | {
        "year": list(laws.YEARS),
        "sex": list(laws.SEXES),
        "age": [*labels, f"{ages[-1]}+"],
    }
    rows = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    return rows.assign(**{name: array.ravel() for name, array in values.items()})


def prevalence(
    rng: np.random.Generator, places: dict[str, list[str]], frailty: Floats, asked: Ints = ASKED
) -> pd.DataFrame:
    age = SURVEY_AGES + 5.0
    male, year = np.array([0.0, 1.0])[:, None], laws.YEARS[:, None, None]
    limited = rng.binomial(asked, laws.disability(age, male, year, frailty[:, None, None, None]))
    severe = rng.binomial(limited, laws.severe_share(age))
    counts = np.array([limited - severe, severe])
    rows = long(
        {"state": ["moderate", "severe"]} | places,
        SURVEY_AGES,
        prevalence=(counts / asked).round(4),
        n=asked + 0 * counts,
    )
    return rows.assign(measure="limitation", cause="all")
