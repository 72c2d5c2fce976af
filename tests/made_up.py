"""Small invented tables, and a life table written out longhand to check results against."""

import numpy as np
import pandas as pd

AGES = [0, 1, *range(5, 90, 5)]
RATES = np.array([0.004, 0.0003, *(0.0002 + 2.2e-5 * np.exp(0.1 * np.arange(7.5, 90, 5)))])
SHARES = np.linspace(0.03, 0.6, len(AGES))
KEY = ["indicator", "region", "year", "year_from", "sex", "subgroup", "age"]
KEY += ["measure", "state", "cause"]


def table(regions="A", years=2020, sexes="female", ages=AGES, **columns):
    """A row for each place and age. A column is a constant, or a value for each age."""
    return pd.concat(
        [
            pd.DataFrame({"region": region, "year": year, "sex": sex, "age": ages, **columns})
            for region in np.atleast_1d(regions).tolist()
            for year in np.atleast_1d(years).tolist()
            for sex in np.atleast_1d(sexes).tolist()
        ],
        ignore_index=True,
    )


def population(*place, people=50_000, **columns):
    return table(*place, population=people, **columns)


def deaths(*place, scale=1.0, **columns):
    return table(*place, deaths=50_000 * RATES * scale, **columns)


def prevalence(*place, scale=1.0, **columns):
    given = {"measure": "gali", "prevalence": SHARES * scale, "n": 400} | columns
    return table(*place, **given)


def regions(**parents):
    codes = sorted({*parents, *parents.values()})
    return pd.DataFrame(
        {"region": codes, "name": codes, "parent": [parents.get(c, "") for c in codes]}
    )


def causes(unspecified=(), **parents):
    codes = sorted({*parents, *parents.values(), *unspecified} - {""})
    return pd.DataFrame(
        {
            "cause": codes,
            "name": codes,
            "parent": [parents.get(code, "") for code in codes],
            "unspecified": [str(code in unspecified) for code in codes],
        }
    )


def longhand(rates, weights=1.0, ages=AGES, a0=0.1):
    """Weighted years to be lived from the first age, by Chiang's table."""
    alive, total = 1.0, 0.0
    for i, (rate, weight) in enumerate(
        zip(rates, np.broadcast_to(weights, len(ages)), strict=True)
    ):
        if i == len(ages) - 1:
            return total + weight * alive / rate
        n = ages[i + 1] - ages[i]
        a = a0 if ages[i] == 0 else n / 2
        dying = alive * n * rate / (1 + (n - a) * rate)
        total += weight * (n * (alive - dying) + a * dying)
        alive -= dying
    raise ValueError("no ages")


def one(registry, code, **filters):
    """The only row that matches; by default at age 0."""
    rows = registry.series(code, **{"age": 0} | filters)
    assert len(rows) == 1, rows
    return next(rows.itertuples())


def assert_same_series(found, expected):
    found, expected = (rows.sort_values(KEY, ignore_index=True) for rows in (found, expected))
    pd.testing.assert_frame_equal(found, expected, rtol=1e-9, atol=1e-12)
