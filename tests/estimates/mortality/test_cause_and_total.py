"""A cause's deaths, set against those of all causes. All data here are invented."""

import numpy as np
import pytest

from tests.made_up import AGES, one, regions, table
from tests.pyramid import deaths, population


def test_a_cause_on_finer_bands_than_its_total_does_not_exceed_it(lite):
    """It has 500 deaths from age 45, and all causes only 400 from their next band, at 65."""
    bands = ["0-44", "45-64", "65+"]
    lite.load("population", people := population(ages=bands), compute=False)
    total = table(ages=["0-64", "65+"], cause="all", deaths=[600, 400])
    lite.load("deaths", total, table(ages=bands, cause="x", deaths=[100, 300, 200]))
    found = one(lite, "crude_death_rate", cause="x")
    assert (found.value, found.flags) == (pytest.approx(1e5 * 600 / people.population.sum()), "")


def test_no_gain_rests_on_a_band_where_the_cause_exceeds_all_causes(lite):
    """No file shows it: the total is the parent's, and the cause is added up from its regions."""
    lite.load("regions", regions(A="N", B="N").assign(whole=["", "", "true"]), compute=False)
    lite.load("population", population("N"), compute=False)
    share = np.where(np.array(AGES) == 50, 0.75, 0.1)
    lite.load("deaths", deaths("N", cause="all"), deaths(["A", "B"], cause="x", scale=share))
    at_birth = one(lite, "life_expectancy_gain", region="N", cause="x")
    assert np.isnan(at_birth.value) and at_birth.flags == "cause_exceeds_total"
    at_65 = one(lite, "life_expectancy_gain", region="N", cause="x", age=65)
    assert at_65.value > 0 and at_65.flags == ""
    for code in ("premature_death_rate", "years_of_life_lost"):
        rate = one(lite, code, region="N", cause="x")
        assert np.isnan(rate.value) and "cause_exceeds_total" in rate.flags
