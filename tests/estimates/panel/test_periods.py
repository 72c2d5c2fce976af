"""Which pair of waves a death falls in, and which pairs have figures. The lives are invented."""

import pandas as pd
import pytest

from tests.indicators.test_panels import PLACE
from tests.made_up import one


def interviews(people, years):
    """Healthy women, all 70.5 in 2010."""
    rows = pd.DataFrame({"person": people, "sex": "female", "state": "healthy"} | PLACE)
    return pd.concat(rows.assign(year=year, age=70.5 + year - 2010) for year in years)


def test_undated_deaths_from_a_register_go_to_the_first_wave_that_missed_them(lite):
    seen = interviews(range(60), (2010, 2012, 2014)), interviews(range(60, 100), [2010])
    lite.load("panel", pd.concat(seen), compute=False)
    dead = seen[1].drop(columns="year").assign(age=None, state="dead", wave="register")
    lite.load("panel", dead, set={"year": 2014})
    moves = lite.series("panel_transitions", year_from=2010, year=2012)
    assert dict(zip(moves.state, moves.value, strict=True)) == {
        "healthy>healthy": 60,
        "healthy>dead": 40,
    }
    # They die evenly from 70.5 to 72.5: 20 of them at 71, when 80 women are alive on average.
    found = one(lite, "state_death_rate_observed", year_from=2010, year=2012, age=71)
    assert found.value == pytest.approx(20 / 80)


def test_without_a_common_calendar_only_the_whole_panel_has_rates(lite):
    """Half are seen in even years, and half in odd ones."""
    halves = interviews(range(30), (2010, 2012, 2014)), interviews(range(30, 60), (2011, 2013))
    lite.load("panel", pd.concat(halves))
    rates = lite.series("state_death_rate_observed")
    assert set(zip(rates.year_from, rates.year, strict=True)) == {(2010, 2014)}
    assert set(lite.series("evsi_period", year=2012)["flags"]) == {"no_follow_up"}
