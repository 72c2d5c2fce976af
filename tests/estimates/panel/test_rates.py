"""Rates counted in a panel, against counts made by hand. All the lives here are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from registry.indicators import multistate
from tests.indicators.test_panels import PLACE, simulated
from tests.made_up import one, population, regions, table


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(multistate, "DRAWS", 60)


def two_waves(years=(2010, 2014), gap=4, **outcomes):
    """Healthy women of 70.5, with the number who reach each outcome. Deaths have no date."""
    state = np.repeat(list(outcomes), list(outcomes.values()))
    first = pd.DataFrame({"person": range(len(state)), "sex": "female", "state": "healthy"} | PLACE)
    alive = np.where(state == "dead", np.nan, 1)
    second = first.assign(wave=2, year=years[1] * alive, age=(70.5 + gap) * alive, state=state)
    return first.assign(wave=1, year=years[0], age=70.5), second


def test_undated_deaths_are_spread_over_the_time_that_survivors_lived(lite):
    """They come apart, under the label of a wave whose interviews they must not replace."""
    first, second = two_waves((2010, 2013), gap=4, healthy=60, dead=40)
    lite.load("panel", first, second[:60], compute=False)
    lite.load("panel", second[60:].drop(columns="year"), set={"year": 2013})
    found = lite.series("state_death_rate_observed").set_index("age").value
    # Ten die in each year, so 90 are alive at 71.5, and 97.5 at 70.75.
    assert [found[70], found[71]] == approx([5 / (97.5 / 2), 10 / 90])


def test_survivors_in_an_unknown_state_do_not_lower_the_rates_of_moves(lite):
    lite.load("panel", *two_waves(healthy=30, unknown=50, grade1=20))
    found = one(lite, "transition_rate_observed", age=71, state="healthy>grade1")
    assert found.value == approx(20 / 50 / 4)


def test_a_wave_without_weights_keeps_the_last_ones(lite):
    first, second = two_waves(healthy=50, dead=40)
    third = second[:50].assign(wave=3, year=2018, age=78.5)
    third.loc[third.person % 2 == 0, ["year", "age", "state"]] = [np.nan, np.nan, "dead"]
    lite.load("panel", first.assign(weight=np.where(first.person % 2, 100, 300)), second, third)
    found = one(lite, "state_death_rate_observed", age=76, state="healthy", year_from=2014)
    # Of the survivors, 25 who weigh 300 die over four years, and 25 who weigh 100 live on.
    exposure = 25 * 100 + 25 * 300 / 2
    assert found.value == approx(25 * 300 / 4 / exposure)
    assert found.se == approx(np.sqrt(25 / 4) * 300 / exposure)


def test_a_parent_holds_every_step_of_regions_that_have_their_own_calendars(lite):
    lite.load("regions", regions(A="N", B="N"), compute=False)
    people = population("A", 2012), population("B", 2012, people=150_000)
    lite.load("population", *people, compute=False)
    a = pd.concat(two_waves((2014, 2016), 2, healthy=60, dead=40)).assign(region="A")
    b = pd.concat(two_waves((2010, 2015), 5, healthy=50, dead=50)).assign(region="B")
    lite.load("panel", a, b)
    assert lite.series("panel_transitions", region="N").value.sum() == 200
    found = one(lite, "state_death_rate_observed", region="N", age=71)
    # Each year 20 die in A and 10 in B, which has three times the population.
    assert found.value == approx((20 + 3 * 10) / (80 + 3 * 90))


def test_expectancies_say_when_the_old_were_not_seen(lite):
    rates = [[0, 0.08, 0.1], [0.15, 0, 0.2]]
    lite.load("panel", *simulated(np.random.default_rng(1), 2500, rates, ages=(58, 72)))
    assert "no_open_band" in one(lite, "evsi_panel_sullivan", age=65).flags
    assert one(lite, "evsi_period", age=65).flags == "extrapolated"
    assert "extrapolated" in one(lite, "state_life_expectancy", age=65, state="grade1").flags
    assert one(lite, "transition_rate", age=65, state="grade1>dead").flags == ""


def test_the_ratio_to_the_population_says_which_inputs_it_lacks(lite):
    """The panel runs from 2010 to 2012. The population dies at 2% a year, and 5% in 2012."""
    ages, interviews = [0, 70, 75, 80, 85], []
    for age in range(66, 84):
        for rows in two_waves((2010, 2012), 2, healthy=40, dead=age - 60):
            interviews.append(rows.assign(person=rows.person + 100 * age, age=rows.age + age - 70))
    lite.load("panel", pd.concat(interviews), compute=False)
    lite.load("population", population("X", [2010, 2011, 2012], ages=ages), compute=False)
    lite.load("deaths", table("X", [2010, 2011], ages=ages, deaths=1000))
    partial = one(lite, "panel_death_rate_ratio", age=75)
    assert partial.flags == "partial_period"

    last = table("X", 2012, ages=ages, deaths=[2500, "Suppressed", 2500, 2500, 2500], flags="p")
    lite.load("deaths", last)
    whole = one(lite, "panel_death_rate_ratio", age=75)
    assert (whole.value, whole.flags) == (approx(partial.value * 0.02 / 0.03), "provisional")
    assert one(lite, "panel_death_rate_ratio", age=70).flags == "provisional,suppressed"


def test_rates_run_from_age_1_to_95(lite):
    waves = pd.concat(two_waves(healthy=60, dead=40))
    infants, elders = waves.assign(age=waves.age - 70), waves.assign(age=waves.age + 23)
    lite.load("panel", pd.concat([infants, elders.assign(person=waves.person + 100)]))
    found = lite.series("state_death_rate_observed").set_index("age").value
    assert list(found.index) == [1, 2, 3, 4, 93, 94, 95]
    assert [found[1], found[94]] == approx([10 / 90] * 2)
