"""Ratios given for the old alone. All data here are invented."""

import numpy as np
import pytest

from tests.estimates.prevalence.test_prevalence import country, shares
from tests.made_up import AGES, RATES, longhand, one, table


def test_children_still_take_half_the_first_bands_prevalence(lite):
    country(lite)
    lite.load("prevalence", shares([0.2, 0.4], ages=["15-79", "80-84"]), compute=False)
    lite.load("health-ratios", table(ages=["85+"], measure="m", ratio=0.5))
    age = np.array(AGES)
    healthy = np.select([age < 15, age < 80, age < 85], [0.9, 0.8, 0.6], 0.3)
    found = one(lite, "evsi")
    assert found.value == pytest.approx(longhand(RATES, healthy))
    assert set(found.flags.split(",")) == {"extended_by_ratios", "young_ages_imputed"}
