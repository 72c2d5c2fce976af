"""When a law of mortality is fitted, and when it gives a figure. All data here are invented."""

import numpy as np
import pandas as pd
import pytest

from registry.domain.flags import names
from registry.domain.rows import Rows
from registry.estimates.panel.laws import fitted_figures
from registry.methods.laws import Curve
from tests.indicators.test_panels import PLACE
from tests.made_up import one


def panel(dead, weight_of_the_dead=1):
    """Sixty healthy women of 70 to 76. The first few die within the two years between waves."""
    person = np.arange(60)
    dies = person < dead
    first = pd.DataFrame({"person": person, "sex": "female", "state": "healthy"} | PLACE).assign(
        year=2010, age=70.2 + person % 6, weight=np.where(dies, weight_of_the_dead, 1)
    )
    lived = np.where(dies, 1, 2)
    state = np.where(dies, "dead", "healthy")
    return first, first.assign(year=2010 + lived, age=first.age + lived, state=state)


@pytest.mark.parametrize(("dead", "weight", "fitted"), [(9, 5, False), (10, 0.2, True)])
def test_a_fit_needs_ten_deaths_whatever_they_weigh(lite, dead, weight, fitted):
    lite.load("panel", pd.concat(panel(dead, weight)))
    found = one(lite, "state_death_rate", age=70)
    assert np.isfinite(found.value) == fitted
    assert ("too_few_events" in found.flags) != fitted


def test_the_panels_death_rate_says_why_it_has_no_value(lite):
    lite.load("panel", pd.concat(panel(dead=9)))
    found = lite.series("panel_death_rate")
    assert found.value.isna().all() and set(found["flags"]) == {"too_few_events"}


@pytest.mark.parametrize(
    ("log_se", "life", "flags"), [(0.5, 10, []), (0.52, np.nan, ["wide_interval"])]
)
def test_an_expectancy_is_given_while_its_interval_spans_20_years(log_se, life, flags):
    """A constant rate of 0.1 leaves 10 years, within 2 × 1.96 × 10 × log_se: 19.6, then 20.4."""
    parameters, covariance = np.array([np.log(0.1), 0]), np.diag([log_se**2, 0])
    curve = Curve("gompertz", parameters, covariance, 1.0, np.zeros(0, bool))
    keys = Rows({"year": [2012], "year_from": [2010]})
    rows = Rows.concat(fitted_figures(keys, curve, 0, 95, np.arange(70, 96))).frame()
    found = rows[rows.indicator == "state_life_expectancy"].iloc[0]
    assert found.value == pytest.approx(life, nan_ok=True)
    assert names(found["flags"]) == flags
