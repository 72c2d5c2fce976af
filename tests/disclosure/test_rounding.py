"""All that is public is rounded, and last. All data here are invented."""

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa
from pandas.testing import assert_frame_equal

from registry.analysis.snapshot import snapshot
from registry.disclosure.rounding import Precision, p_values
from registry.store.rounded import rounded
from tests import made_up
from tests.commands import query, run
from tests.made_up import KEY
from tests.offices import BOTH

ESTIMATE = ["value", "se", "ci_low", "ci_high"]
# To two decimals. 1.005 is stored a little under the tie, and 0.125 exactly on it.
ROUNDED = {82.449: 82.45, 1.005: 1.01, 0.125: 0.13, -0.125: -0.13, 0.0: 0.0, 31234.561: 31234.56}
ROUNDED |= {0.0096: 0.01, 0.0034: 0.003, -0.00046: -0.0005, 3e-17: 0.0}


def test_arrays_and_both_databases_round_alike(registry):
    assert list(Precision(2).of_figures(list(ROUNDED), "life_expectancy")) == list(ROUNDED.values())
    columns = [rounded(sa.cast(x, sa.Double), sa.cast(100, sa.Double)) for x in ROUNDED]
    with registry.database.reading() as connection:
        assert list(connection.execute(sa.select(*columns)).one()) == list(ROUNDED.values())


def test_each_unit_moves_with_the_setting():
    codes = pd.Series(["life_expectancy", "evsi_share", "prevalence", "corrected_deaths"])
    found = {n: list(Precision(n).of_figures([12.34567] * 4, codes)) for n in (0, 2, 3)}
    assert found[0] == [12, 12, 12.3, 12]
    assert found[2] == [12.35, 12.3, 12.346, 12]
    assert found[3] == [12.346, 12.35, 12.3457, 12.3]


def test_a_positive_count_never_becomes_zero_but_a_difference_may():
    assert Precision(2).of_figures(0.3, "corrected_deaths") == 0.3
    assert str(Precision(2).of_differences(-0.0004, "evsi")) == "0.0"


def test_printing_fewer_digits_does_not_round_twice():
    true = np.random.default_rng(0).uniform(-90, 90, 5000)
    once, twice = (Precision(2, each).of_figures(true, "life_expectancy") for each in (True, False))
    for digits in (0, 1):
        expected = [f"{x:.{digits}f}" for x in true]
        assert [f"{x:.{digits}f}" for x in once] == expected != [f"{x:.{digits}f}" for x in twice]
    assert np.abs(once - twice).max() < 1e-7 and (once != twice).mean() < 0.12


def test_a_p_value_stays_on_its_side_of_a_threshold():
    assert list(p_values([0.04999, 0.05, 0.00999, 0.678, 1e-9])) == [0.049, 0.05, 0.0099, 0.67, 0]


def load_two_years(registry):
    place = ("A", [2015, 2020], BOTH)
    registry.load("population", made_up.population(*place), compute=False)
    registry.load("prevalence", made_up.prevalence(*place), compute=False)
    scales = {(2015, "female"): 1, (2015, "male"): 1.5, (2020, "female"): 0.9, (2020, "male"): 1.3}
    registry.load("deaths", *(made_up.deaths("A", *key, scale=s) for key, s in scales.items()))


@pytest.fixture
def two_years(registry, refilled):
    return refilled(registry, load_two_years)


def test_every_public_output_is_its_unmasked_twin_rounded(two_years, location):
    registry = two_years
    registry.release("one")
    registry.load("deaths", made_up.deaths("A", 2020, scale=0.83))
    place = {"age": [0, 65], "indicator": "evsi"}
    answers = [
        lambda public: registry.series("evsi", age=[0, 65], public=public)[["value", "ci_low"]],
        lambda public: registry.trend(public=public).filter(regex="^evsi_(st|end|ch|low|high)"),
        lambda public: registry.decompose(by="effect-age", public=public).contribution,
        lambda public: registry.gaps("evsi", public=public)[["value_first", "gap", "ci_high"]],
        lambda public: registry.diff("one", public=public, **place)[["before", "difference"]],
    ]
    for answer in answers:
        public, true = (answer(each).to_numpy() for each in (True, False))
        assert public.size and (public == true.round(1)).all() and (public != true).any()

    registry.configure({"disclosure.decimals": 3})
    view = query("SELECT * FROM series_public", location).sort_values(KEY, ignore_index=True)
    registry.export("out.csv")
    exported = pd.read_csv("out.csv").sort_values(KEY, ignore_index=True)
    asked = registry.series(public=True).sort_values(KEY, ignore_index=True)
    for rows in (exported, asked):
        assert_frame_equal(rows[ESTIMATE], view[ESTIMATE], rtol=1e-14, atol=0)
    assert (view.se.dropna() > 0).all()
    printed = run("series", "evsi", "--public", "--format", "csv", db=location)
    assert max(len(cell) for line in printed.splitlines() for cell in line.split(",")[10:14]) < 8


def test_a_release_keeps_its_precision(two_years):
    two_years.release("one")
    then = two_years.series(public=True)
    two_years.configure({"disclosure.decimals": 4})
    assert_frame_equal(two_years.series(public=True, as_of="one"), then)
    assert not two_years.series(public=True).equals(then)
    with snapshot(two_years.database) as snap:
        assert_frame_equal(snap.series(public=True, rounded=False), snap.series())


def test_an_annual_change_has_the_decimals_of_years():
    assert [Precision(n).of_annual_changes(-1.23456) for n in (0, 2, 3)] == [-1, -1.23, -1.235]
