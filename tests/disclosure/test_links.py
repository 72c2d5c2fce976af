"""Masks reach every figure that rests on the same count. All data here are invented."""

import numpy as np
import pandas as pd
import pytest

from registry.estimates.figures import disclosed
from tests import made_up
from tests.disclosure.old_ages import hidden, load_old_deaths
from tests.made_up import AGES, SHARES
from tests.offices import withheld


def test_of_several_counts_the_smallest_that_is_not_zero_is_disclosed():
    found = disclosed(np.array([3, 0, 0, np.nan, np.nan]), np.array([9, 7, 0, 2, np.nan]))
    np.testing.assert_equal(found, [3, 7, 0, 2, np.nan])


def test_subgroups_add_up_to_all_people_scale_by_scale(lite):
    load_old_deaths(lite, column="subgroup", poor=3, middle=20, rich=22, town=16, country=29)
    assert hidden(lite, "subgroup") == {"poor", "town"}
    codes, scales = ["poor", "middle", "rich", "town", "country"], ["income"] * 3 + ["place"] * 2
    lite.load(
        "subgroups", pd.DataFrame({"subgroup": codes, "scale": scales, "rank": [1, 2, 3, 1, 2]})
    )
    assert hidden(lite, "subgroup") == {"poor", "middle"}


def at_age(age, count):
    return np.where(np.array(AGES) == age, count, 0)


def load_three(lite):
    """Three areas, with plenty of deaths and respondents from all causes."""
    areas = list("ABC")
    lite.load("regions", made_up.regions(A="P", B="P", C="P"), compute=False)
    lite.load("population", made_up.population(areas), compute=False)
    lite.load("deaths", made_up.deaths(areas), compute=False)
    lite.load("prevalence", made_up.prevalence(areas), compute=False)


@pytest.fixture
def three(lite, refilled):
    return refilled(lite, load_three)


def load_cause(registry, **deaths):
    rows = [made_up.table(region, cause="x", deaths=each) for region, each in deaths.items()]
    registry.load("deaths", pd.concat(rows))


def masks(registry, **filters):
    rows = withheld(registry.series(cause="x", age=0, **filters))
    return {code: "".join(own.region) for code, own in rows.groupby("indicator")}


def test_every_figure_on_a_causes_deaths_is_withheld_with_them(three):
    """B has a count of its own that is not small. It is withheld only for A's sake."""
    load_cause(three, A=at_age(70, 2), B=at_age(70, 1100), C=at_age(70, 1200))
    shown = three.series(cause="x", age=0, region="C").dropna(subset="value")
    codes = {"life_expectancy_gain", "evsi_gain", "crude_death_rate", "standardised_death_rate"}
    codes |= {"premature_death_rate", "years_of_life_lost", "smr"}
    assert codes <= set(shown.indicator)
    assert masks(three, code=codes) == dict.fromkeys(codes, "AB")


def test_all_ages_less_premature_deaths_leave_no_small_count(three):
    young = at_age(70, 1100)
    load_cause(three, A=young + at_age(80, 2), B=young + at_age(80, 9), C=young + at_age(80, 20))
    found = masks(three)
    assert found["premature_death_rate"] == found["years_of_life_lost"] == "AB"
    assert "crude_death_rate" not in found


def test_an_smr_is_withheld_with_its_parents_count(three):
    """Its expected deaths are in proportion to the parent's rate."""
    three.load("regions", made_up.regions(P="T", Q="T", R="T"), compute=False)
    three.load("population", made_up.population(["Q", "R"]), compute=False)
    three.load("deaths", made_up.deaths(["Q", "R"]), compute=False)
    counts = {"A": 411, "B": 412, "C": 430, "Q": 2, "R": 1400}
    load_cause(three, **{region: at_age(70, count) for region, count in counts.items()})
    found = masks(three)
    assert (found["crude_death_rate"], found["smr"]) == ("APQR", "ABCPQR")


def test_few_respondents_withhold_a_gain_in_evsi_and_a_neighbours(three):
    disabled = {"A": at_age(70, 2 / 400), "B": SHARES / 4, "C": SHARES / 2}
    rows = [made_up.prevalence(region, cause="x", prevalence=p) for region, p in disabled.items()]
    three.load("prevalence", pd.concat(rows), compute=False)
    load_cause(three, **dict.fromkeys("ABC", at_age(70, 900)))
    found = masks(three, code=["life_expectancy_gain", "evsi_gain"])
    assert found == {"evsi_gain": "AB"}


def test_an_index_of_inequality_is_withheld_with_any_of_its_subgroups(lite):
    groups = {"subgroup": list("abcde"), "scale": "income", "rank": range(1, 6)}
    lite.load("subgroups", pd.DataFrame(groups), compute=False)
    lite.configure({"ages": [0, 85]})
    load_old_deaths(lite, column="subgroup", a=4, b=20, c=21, d=22, e=23)
    rows = lite.series("life_expectancy_sii")
    assert list(withheld(rows).age) == [85] and rows.value[rows.age == 0].notna().all()
