"""The bands that rates are computed on. All data here are invented."""

import numpy as np
import pandas as pd
import pytest

from registry.domain.flags import Flag
from registry.estimates.mortality.rates import Bands
from tests import made_up
from tests.made_up import AGES, one


@pytest.mark.parametrize(
    ("ages", "wide"),
    [
        ([0, 15, 30, 45, 60, 75, 85], False),
        ([0, 40, 60, 70, 85], True),  # fifteen years, among the old
        ([0, 40, 65, 75, 85], True),  # twenty-five, past 45
        ([0, 25, 45, 65, 75, 85], False),
        ([0, 25, 46, 65, 75, 85], True),
        ([0, 20, 45, 65, 80, 90], False),
        ([0, 20, 45, 60, 70, 81, 90], True),
    ],
)
def test_a_band_is_wide_sooner_where_many_die(ages, wide):
    bands = Bands(pd.DataFrame(), np.array(ages), (), np.zeros((1, len(ages)), int))
    assert bands.coarseness() == (Flag.WIDE_BANDS if wide else 0)


def test_a_lone_death_loses_the_years_of_its_own_age(lite):
    """At 41.5, although the standard's band 40-44 has its middle at 42.5."""
    ages = sorted([*AGES, 41, 42])
    lite.configure({"rates.interval": "tiwari", "disclosure.min_count": 0})
    lite.load("population", made_up.table(ages=ages, population=1000), compute=False)
    lite.load("deaths", made_up.table(ages=ages, deaths=(np.array(ages) == 41) * 1))
    expected = 1e5 * (7000 / 91_000) * (75 - 41.5) / 3000
    assert one(lite, "years_of_life_lost_rate").value == pytest.approx(expected)


def test_deaths_and_people_with_no_age_in_common_give_a_reason(lite):
    people = made_up.table(ages=["0-49", "50+"], population=50_000)
    lite.load("population", people, compute=False)
    lite.load("deaths", made_up.table(ages=["15-64", "65+"], deaths=300))
    rows = lite.series("crude_death_rate")
    assert len(rows) == 1 and rows.value.isna().all()
    assert "bands_do_not_fit" in rows["flags"].item()
