"""Deaths by cause that have no ages. All data here are invented."""

import numpy as np

from tests.made_up import one, prevalence, table
from tests.pyramid import deaths, population


def test_a_cause_without_ages_gives_no_gain_and_stops_no_other(lite):
    lite.load("population", population(), compute=False)
    lite.load("prevalence", prevalence(), compute=False)
    lite.load("deaths", deaths(cause="all"), deaths(cause="x", scale=0.2), compute=False)
    lite.load("deaths", table(ages=["0+"], cause="y", deaths=500))
    for code in ("life_expectancy_gain", "evsi_gain"):
        found = one(lite, code, cause="y")
        assert np.isnan(found.value) and "no_age_detail" in found.flags
        assert one(lite, code, cause="x").value > 0
