"""Against PHEindicatormethods and asht, and in simulation."""

import numpy as np
import pytest

from registry.domain.standards import SHIPPED
from registry.methods import rates
from tests.made_up import AGES, RATES
from tests.shared import reference


def limits(estimate):
    return np.column_stack([estimate.value, estimate.low, estimate.high])


def test_crude_rates_match_phe():
    cases = reference("rates_phe/expected_crude")
    found = rates.scaled_count(cases.deaths.to_numpy(), 1e5 / cases.population.to_numpy())
    assert limits(found) == pytest.approx(cases[["value", "ci_low", "ci_high"]].to_numpy(), 1e-9)


def test_standardised_rates_match_phe():
    given = reference("rates_phe/input")
    for case in reference("rates_phe/expected_dsr").dropna().itertuples():
        rows = given[given.case == case.case]
        weights = SHIPPED[rows.standard.iloc[0]].fitted(rows.age.to_numpy()).weights
        u = 1e5 * weights / rows.population.to_numpy()
        found = rates.weighted_sum(rows.deaths.to_numpy(float)[None], u, "dobson")
        assert limits(found)[0] == pytest.approx([case.value, case.ci_low, case.ci_high], 1e-9)


def test_the_smr_matches_phe():
    given, nation = reference("rates_phe/input"), reference("rates_phe/reference_population")
    for case in reference("rates_phe/expected_smr").itertuples():
        rows = given[given.case == case.case]
        expected = rates.expected_deaths(
            rows.population.to_numpy(), nation.deaths.to_numpy(), nation.population.to_numpy()
        )
        found = rates.scaled_count(np.array([rows.deaths.sum()], float), 100 / expected.sum())
        assert limits(found)[0] == pytest.approx([case.value, case.ci_low, case.ci_high], 1e-9)


@pytest.mark.parametrize("interval", ["dobson", "fay-feuer", "tiwari"])
@pytest.mark.parametrize("size", [100, 1000, 50_000])
@pytest.mark.parametrize("what", ["rate", "years lost"])
@pytest.mark.slow
def test_intervals_cover_the_truth(interval, size, what):
    """From 7 deaths under 75 to thousands, in a population unlike the standard."""
    ages = np.array(AGES[:16])
    people = size * np.linspace(2, 0.5, len(ages))
    u = SHIPPED["esp2013"].fitted(ages, 75).weights / people
    if what == "years lost":
        u = rates.years_before(75, ages, completed=False)
    mean = people * RATES[:16]
    deaths = np.random.default_rng(1).poisson(mean, (4000, len(ages))).astype(float)
    found, truth = rates.weighted_sum(deaths, u, interval), (u * mean).sum()
    assert np.mean((found.low <= truth) & (truth <= found.high)) >= 0.93


@pytest.mark.parametrize("mean", [0.5, 3, 9, 12, 40, 2000])
def test_the_limits_of_a_count_cover_its_mean(mean):
    low, high = rates.poisson_limits(np.random.default_rng(2).poisson(mean, 4000).astype(float))
    assert np.mean((low <= mean) & (mean <= high)) >= 0.93
