"""Masks where a single figure is at risk. All data here are invented."""

import numpy as np
import pytest

from tests.made_up import one, population, table


def test_a_registrys_only_rate_is_withheld_if_it_rests_on_three_deaths(lite):
    lite.load("population", population(ages=["0+"]), compute=False)
    lite.load("deaths", table(ages=["0+"], deaths=3))
    assert one(lite, "crude_death_rate").value == pytest.approx(6)
    public = one(lite, "crude_death_rate", public=True)
    assert np.isnan(public.value) and "confidential" in public.flags


def test_a_single_withheld_year_withholds_the_period_that_holds_it(lite):
    """Or the period's 103 deaths, less the other years' 50 and 50, would give back its 3."""
    dead = {2018: 50, 2019: 50, 2020: 50, 2021: 3}
    lite.configure({"life_table.periods": [1, 3]})
    lite.load("population", population("A", list(dead), ages=["0+"]), compute=False)
    lite.load("deaths", *(table("A", year, ages=["0+"], deaths=n) for year, n in dead.items()))
    rates = lite.series("crude_death_rate", public=True)
    withheld = rates[rates.value.isna()]
    assert len(rates) == 6
    assert set(zip(withheld.year_from, withheld.year, strict=True)) == {(2021, 2021), (2019, 2021)}
