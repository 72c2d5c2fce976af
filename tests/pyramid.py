"""Invented people on an age pyramid, so that a wrong weight by age or sex changes a figure.

`population` and `deaths` stand in for those of `made_up`, and give the same death rates.
"""

import re

import numpy as np
import pandas as pd

from tests.made_up import AGES, RATES, table

_KNOTS = [0, 1, 5, 30, 50, 65, 75, 85]
_WOMEN = np.array([0.3, 1.1, 1.3, 1.5, 1.4, 1.0, 0.7, 0.4])
_MEN = np.array([0.32, 1.16, 1.4, 1.6, 1.3, 0.8, 0.5, 0.2])
_SHAPES = {"female": _WOMEN, "male": _MEN, "all": (_WOMEN + _MEN) / 2}


def shape(sex="female", ages=AGES):
    """Each band's people, as a multiple of a usual band's. Sex `all` has the mean of the two."""
    starts = [int(re.match(r"\d+", str(age))[0]) for age in ages]
    return np.interp(starts, _KNOTS, _SHAPES[sex])


PEOPLE = 50_000 * shape()
WOMENS_SHARE = shape("female") / (shape("female") + shape("male"))


def _counts(name, usual, regions="A", years=2020, sexes="female", ages=AGES, **columns):
    tables = (
        table(regions, years, sex, ages, **{name: usual * shape(sex, ages)}, **columns)
        for sex in np.atleast_1d(sexes).tolist()
    )
    return pd.concat(tables, ignore_index=True)


def population(*place, people=50_000, **columns):
    return _counts("population", people, *place, **columns)


def deaths(*place, scale=1.0, **columns):
    return _counts("deaths", 50_000 * RATES * scale, *place, **columns)
