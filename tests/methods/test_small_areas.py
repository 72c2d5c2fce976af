import numpy as np
import pandas as pd
import pytest

from registry.methods import life_table, small_areas
from registry.methods.life_table import Conventions, from_rates, remaining
from tests import made_up
from tests.shared import reference


def by_age(rows, column, index="region"):
    return rows.pivot(index=index, columns="age", values=column)


def whole(*counts):
    return tuple(np.broadcast_to(each.sum(axis=0), each.shape) for each in counts)


def test_danish_rates_agree_with_mgcv():
    def women(name, years):
        rows = reference(f"small_area/{name}").query("sex == 'female' and year in @years")
        rows["age"] = rows.age.str.extract(r"(\d+)").astype(int).clip(upper=90)
        return rows.pivot_table(name, "region", "age", aggfunc="sum") / len(years)

    deaths, exposure = women("deaths", [2019]), women("population", [2019, 2020])
    counts = deaths.to_numpy(), exposure.to_numpy()
    ages = deaths.columns.to_numpy()
    fit = small_areas.fit_rates(ages, *counts, whole(*counts), np.zeros(98, int))
    expected = reference("small_area/expected_rates_2019").query("sex == 'female'")
    assert fit.linear == pytest.approx(by_age(expected, "log_rate").to_numpy(), abs=1e-6)
    each_age = np.broadcast_to(np.eye(len(ages))[:, None], (len(ages), *deaths.shape))
    errors = np.sqrt(fit.variances(each_age)[1]).T
    assert errors == pytest.approx(by_age(expected, "se_given_parent").to_numpy(), abs=1e-6)


def test_french_prevalences_agree_with_mgcv():
    given, expected = (reference(f"small_area/prevalence_{name}") for name in ("input", "expected"))
    counts = [by_age(given, name).to_numpy(float) for name in ("sample_cases", "sample_n")]
    ages = np.unique(given.age)
    fit = small_areas.fit_prevalences(ages, *counts, whole(*counts), np.zeros(80, int))
    each_age = np.broadcast_to(np.eye(len(ages))[:, None], (len(ages), *counts[0].shape))
    errors = np.sqrt(fit.variances(each_age))
    found = {"logit": fit.linear, "se": errors[0].T, "se_given_parent": errors[1].T}
    for name, values in found.items():
        assert values == pytest.approx(by_age(expected, name).to_numpy(), abs=1e-6)
    assert fit.sigma == pytest.approx(expected.sigma[0], abs=1e-6)


def test_the_gradient_is_that_of_the_longhand_table():
    ages, weight = np.array(made_up.AGES), 1 - made_up.SHARES
    table = from_rates(ages, made_up.RATES[None], Conventions(a0=0.1))
    nudged = [made_up.RATES * np.exp(1e-6 * (ages == age)) for age in ages]
    slopes = [
        (made_up.longhand(rates, weight) - made_up.longhand(made_up.RATES, weight)) / 1e-6
        for rates in nudged
    ]
    found = small_areas.rate_gradient(table, np.array([0, 14]), weight)
    assert found[0, 0] == pytest.approx(slopes, rel=1e-4)
    assert not found[1, 0, :14].any() and (found[1, 0, 14:] < 0).all()


def simulated(person_years, rounds=40):
    """Argentina's provinces, thinned: the errors of the model and of Chiang, and the coverage."""
    rows = reference("small_area/schedules").query("country == 'AR'")
    deaths, people = (by_age(rows, name, ["sex", "region"]) for name in ("deaths", "exposure"))
    ages, sex = deaths.columns.to_numpy(), pd.factorize(deaths.index.get_level_values("sex"))[0]
    parent = [each.groupby("sex").transform("sum").to_numpy(float) for each in (deaths, people)]
    rates, people = (deaths / people).to_numpy(), people.to_numpy(float)
    truth = np.tile(remaining(from_rates(ages, rates, Conventions()))[:, 0], rounds)

    exposure = np.tile(people / people.sum(axis=1, keepdims=True) * person_years, (rounds, 1))
    drawn = (
        np.random.default_rng(person_years).poisson(exposure * np.tile(rates, (rounds, 1))) * 1.0
    )
    siblings = (2 * np.arange(rounds)[:, None] + sex).ravel()
    parent = tuple(np.tile(each, (rounds, 1)) for each in parent)
    fit = small_areas.fit_rates(ages, drawn, exposure, parent, siblings)
    table = from_rates(ages, np.exp(fit.linear), Conventions())
    error = remaining(table)[:, 0] - truth
    variance = fit.variances(small_areas.rate_gradient(table, np.array([0])))[0, 0]

    chiang = from_rates(ages, drawn / exposure, Conventions())
    usable = 2 * 1.96 * np.sqrt(life_table.variance(chiang, drawn)[:, 0]) <= 20
    errors = (error, (remaining(chiang)[:, 0] - truth)[usable])
    return *(np.sqrt(np.mean(e**2)) for e in errors), np.mean(error**2 < 1.96**2 * variance)


@pytest.mark.parametrize("person_years", [1000, 2000, 5000, 20_000, 100_000])
def test_in_simulation_it_beats_chiang_and_its_intervals_cover(person_years):
    model, chiang, coverage = simulated(person_years)
    assert coverage >= 0.91
    assert model <= (0.65 if person_years <= 5000 else 1) * chiang
