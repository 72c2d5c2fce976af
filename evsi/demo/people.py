"""Invented respondents: cross-sectional surveys, and a panel followed from wave to wave."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from evsi.demo import laws
from registry.methods.arrays import Floats, Ints

STATES = np.array(["healthy", "dependent", "dead"])


def intensities(age: Floats, male: Floats) -> Floats:
    """Entries into dependency, recoveries and deaths: (from, to, person)."""
    x, never = age - 75, np.zeros(len(age))
    return np.array(
        [
            [never, np.exp(-3.6 + 0.105 * x - 0.15 * male), np.exp(-4.27 + 0.097 * x + 0.6 * male)],
            [np.exp(-1.9 - 0.05 * x), never, np.exp(-2.4 + 0.065 * x + 0.45 * male)],
            [never, never, never],
        ]
    )


def live(
    rng: np.random.Generator,
    state: Ints,
    age: Floats,
    male: Floats,
    years: Floats | float,
    per_year: int = 24,
) -> tuple[Ints, Floats]:
    """Each person's state some years later, and the time at which they last changed state.

    Nobody moves twice in one of the `per_year` steps.
    """
    state, last = state.copy(), np.zeros(len(age))
    steps = int(np.max(years) * per_year)
    step, everyone = years / steps, np.arange(len(age))
    for i in range(steps):
        rates = intensities(age + (i + 0.5) * step, male)[state, :, everyone].T
        moves = rng.random(len(age)) < -np.expm1(-rates.sum(axis=0) * step)
        target = (rng.random(len(age)) * rates.sum(axis=0) > rates.cumsum(axis=0)).sum(axis=0)
        state, last = np.where(moves, target, state), np.where(moves, (i + 0.5) * step, last)
    return state, last


def _elders(rng: np.random.Generator, size: int) -> tuple[Floats, Floats, Ints]:
    """Age, sex and state of survivors aged 65 or more, who were all healthy at 55."""
    age, male = rng.uniform(65, 98, 2 * size), rng.integers(2, size=2 * size).astype(float)
    start, years = np.full(len(age), 55.0), age - 55
    state, _ = live(rng, np.zeros(len(age), int), start, male, years, per_year=4)
    alive = np.flatnonzero(state < 2)[:size]
    return age[alive], male[alive], state[alive]


def panel(rng: np.random.Generator, waves: Sequence[int], size: int) -> list[pd.DataFrame]:
    """A table for each wave. Interviews are at mid-year, and 4% are lost between waves."""
    age, male, state = _elders(rng, size)
    people = pd.DataFrame(
        {"person": np.arange(size) + 1, "sex": np.take(laws.SEXES, male.astype(int))}
    )
    tables = [people.assign(year=waves[0], age=age, state=STATES[state])]
    followed = np.ones(size, bool)
    for last, year in pairwise(waves):
        followed &= (state < 2) & (rng.random(size) > 0.04)
        state, moved = live(rng, state, age, male, year - last)
        elapsed = np.where(state == 2, moved, year - last)
        rows = people.assign(
            year=(last + 0.5 + elapsed).astype(int), age=age + elapsed, state=STATES[state]
        )
        tables.append(rows[followed])
        age = age + year - last
    return [t.round({"age": 2}).assign(wave=n + 1) for n, t in enumerate(tables)]


def survey(rng: np.random.Generator, year: int, size: int) -> pd.DataFrame:
    """Adults in 10 strata of 30 clusters. The old are oversampled, and weigh less."""
    age, male = rng.integers(15, 98, size), rng.integers(2, size=size)
    cluster = rng.integers(300, size=size)
    frailty = rng.lognormal(0, 0.25, 300)[cluster]
    limited = (
        rng.random(size) < 0.6 * laws.disability(age - 4.0, male, np.array(year), frailty) ** 1.3
    )
    return pd.DataFrame(
        {
            "year": year,
            "sex": np.take(laws.SEXES, male),
            "age": age,
            "state": np.where(limited, "reduced", "healthy"),
            "weight": (1500 * rng.lognormal(0, 0.3, size) / (1 + np.exp((age - 82) / 6))).round(1),
            "stratum": cluster // 30 + 1,
            "cluster": cluster + 1,
        }
    )
