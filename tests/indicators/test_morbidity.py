"""Linked morbidity and its intervals, against scipy's regression, on invented regions."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests import made_up

AGES, WIDTHS, REGIONS = [0, 15, 45, 65, 75], [30, 20, 10, 10], [f"R{n:02}" for n in range(12)]
PEOPLE = np.array([40_000, 90_000, 60_000, 20_000, 15_000]) * np.linspace(0.5, 3, 12)[:, None]
PEOPLE *= np.random.default_rng(4).uniform(0.7, 1.3, PEOPLE.shape)


def longhand(cause, total, people, width):
    """Each indicator's value and standard error in one age group, from the regions' rates."""
    line = stats.linregress(total, cause)
    leverage = total.var() + (2 / width - total.mean()) ** 2
    lethality = np.average(cause, weights=people) / line.slope
    return {
        "prevalence": (line.slope, line.stderr),
        "incidence": (line.intercept + line.slope * 2 / width, line.stderr * np.sqrt(leverage)),
        "lethality": (lethality, lethality * line.stderr / line.slope),
    }


def test_values_and_intervals(lite):
    random = np.random.default_rng(5)
    usual = PEOPLE * [0.0005, 0.001, 0.006, 0.02, 0.08] * random.uniform(0.6, 1.4, (12, 1))
    cause, others = random.poisson(0.4 * usual), random.poisson(0.6 * usual)
    rows = made_up.table(REGIONS, ages=AGES)
    lite.load("regions", made_up.regions(**dict.fromkeys(REGIONS, "P")), compute=False)
    lite.load("population", rows.assign(population=PEOPLE.ravel()), compute=False)
    listed = [rows.assign(cause=c, deaths=d.ravel()) for c, d in (("c", cause), ("d", others))]
    lite.load("deaths", pd.concat(listed), complete=True)

    rates = (cause / PEOPLE).T[1:], ((cause + others) / PEOPLE).T[1:]
    groups = list(map(longhand, *rates, PEOPLE.T[1:], WIDTHS))
    t, weights = stats.t.ppf(0.975, 10), PEOPLE[:, 1:].sum(axis=0) / PEOPLE[:, 1:].sum()
    for name in groups[0]:
        value, se = np.array([group[name] for group in groups]).T
        mean = np.array([weights @ value]), np.sqrt([weights**2 @ se**2])
        for code, (expected, error) in ((name, (value, se)), (f"{name}_mean", mean)):
            found = lite.series(f"linked_{code}", region="P", cause="c")
            limits = np.column_stack([expected, error, expected - t * error, expected + t * error])
            assert found[["value", "se", "ci_low", "ci_high"]].to_numpy() == pytest.approx(limits)

    counted = "SELECT people FROM results WHERE indicator = '{}' AND cause = 'c' ORDER BY age"
    by_group = cause.sum(axis=0)[1:]
    assert list(lite.sql(counted.format("linked_incidence")).people) == list(by_group)
    assert list(lite.sql(counted.format("linked_incidence_mean")).people) == [by_group.sum()]
    table = lite.explain("linked_prevalence", cause="c", age=45).table
    assert list(table.region) == REGIONS and not table.unspecified.any()
    assert list(table.corrected_rate) == pytest.approx(list(rates[0][1]))
    assert list(table.death_rate) == pytest.approx(list(rates[1][1]))
