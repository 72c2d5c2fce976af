"""A reader of `explain` can redo a gain. All data here are invented."""

import pytest

from tests import made_up, pyramid


def test_the_working_table_gives_the_gain_in_evsi(lite):
    lite.load("population", pyramid.population(), compute=False)
    prevalences = made_up.prevalence(cause="all"), made_up.prevalence(cause="x", scale=0.3)
    lite.load("prevalence", *prevalences, compute=False)
    lite.load("deaths", pyramid.deaths(cause="all"), pyramid.deaths(cause="x", scale=0.2))
    explained = lite.explain("evsi_gain", cause="x")
    table = explained.table
    without = (table.person_years_without * table.weight_without).sum() / table.survivors_without[0]
    observed = (table.person_years * table.weight).sum() / table.survivors[0]
    assert without - observed == pytest.approx(explained.figure["value"])
