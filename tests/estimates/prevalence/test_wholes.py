"""A prevalence is derived only from parts that make up the whole. All data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from registry.analysis.snapshot import snapshot
from registry.estimates.prevalence.samples import samples
from registry.indicators import health
from tests import pyramid
from tests.estimates.prevalence.test_prevalence import LATER, answers, load, shares
from tests.made_up import one, population, regions

SOURCES = pytest.mark.parametrize(
    ("kind", "given"),
    [("prevalence", lambda tenths, *place: shares(tenths / 10, *place)), ("survey", answers)],
    ids=["table", "respondents"],
)


@SOURCES
def test_parts_that_fall_short_give_no_prevalence_of_the_parent(lite, kind, given):
    tree = regions(A="N", B="N", C="M", D="M", E="L", F="L")
    lite.load("regions", tree.assign(whole=tree.region.map({"M": "false"})), **LATER)
    load(lite, "population", population(list("ABCDEF")), population("N", people=900_000), **LATER)
    load(lite, kind, given(1, list("ACE")), given(3, list("BDF")))
    found = lite.series("prevalence", age=65, region=["N", "M", "L"]).set_index("region").value
    assert found.to_dict() == approx({"L": 0.2})


@SOURCES
def test_a_parent_and_a_group_follow_their_regions_through_a_merger(lite, kind, given):
    tree = regions(A="N", B="N", AB="N", C="N")
    dates = {"last_year": {"A": "2020", "B": "2020"}, "first_year": {"AB": "2021"}}
    lite.load("regions", tree.assign(**{n: tree.region.map(d) for n, d in dates.items()}), **LATER)
    group = pd.DataFrame({"grouping": "coast", "region": "G", "member": ["A", "C"]})
    lite.load("groupings", group, **LATER)
    load(lite, "population", population(list("ABC")), population(["AB", "C"], 2021), **LATER)
    load(lite, kind, given(1, ["A", "B"]), given(4, "C", [2020, 2021]), given(6, "AB", 2021))
    found = lite.series("prevalence", age=65).set_index(["region", "year"]).value
    assert [found["N", 2020], found["N", 2021], found["G", 2020]] == approx([0.2, 0.5, 0.25])


def test_a_pooled_table_serves_its_own_period_and_counts_its_error_once(lite):
    lite.configure({"life_table.periods": [1, 3]})
    lite.load("regions", regions(A="N", B="N"), **LATER)
    years, pooled = [2018, 2019, 2020], "2018-2020"
    lite.load(
        "population", population("A", pooled, people=450_000), population("B", years), **LATER
    )
    lite.load("prevalence", shares(0.1, "A", pooled), shares(0.9, "A"), shares(0.5, "B", years))
    period = {"age": 65, "year_from": 2018, "year": 2020}
    alone = one(lite, "prevalence", region="A", **period)
    assert (alone.value, alone.se, alone.flags) == (approx(0.1), approx(0.015), "")
    assert one(lite, "prevalence", region="A", age=65, year_from=2020).value == approx(0.9)
    parent = one(lite, "prevalence", region="N", **period)
    assert parent.value == approx(0.75 * 0.1 + 0.25 * 0.5)
    assert parent.se == approx(np.hypot(0.75 * 0.015, 0.25 * 0.025 / np.sqrt(3)))


def test_samples_have_their_effective_size(lite):
    lite.load("regions", regions(A="N", B="N"), **LATER)
    tiny = answers(5, "B", ages=[40]).assign(weight=[3] * 5 + [1] * 5)
    load(lite, "survey", answers(2, weight=1), tiny, **LATER)
    lite.load("prevalence", shares(0.2, measure="table"), **LATER)
    with snapshot(lite.database) as snap:
        table, survey = (samples(snap.inputs(health.FAMILY, r, 2020, 2020))[0] for r in "AB")
    assert table.size[0] == approx(400)
    at = list(survey.ages).index(40)
    assert (survey.share[0, at], survey.size[0, at], survey.cases[0, at]) == approx((0.75, 8, 5))


def test_another_years_people_weigh_the_sexes_only_on_the_same_ground(lite):
    """A grew before the survey of 2020, and C after it. Their people were counted in 2021."""
    ends = {"last_year": {"B": "2019", "D": "2020"}, "merged_into": {"B": "A", "D": "C"}}
    tree, both = regions(A="N", B="N", C="M", D="M"), ["female", "male"]
    lite.configure({"life_table.periods": [2]})
    lite.load("regions", tree.assign(**{n: tree.region.map(d) for n, d in ends.items()}), **LATER)
    lite.load("population", pyramid.population(["A", "C"], 2021, both), **LATER)
    hers = shares(0.1, ["A", "C"], [2020, 2021])
    load(lite, "prevalence", hers, shares(0.3, ["A", "C"], [2020, 2021], "male"), **LATER)
    lite.load("prevalence", shares(0.5, ["A", "C"], 2020, "male"))
    found = lite.series("prevalence", region=["A", "C"], sex="all", age=85, year=2021)
    whole = found[~found["flags"].str.contains("partial_period")].set_index("region").value
    assert whole.to_dict() == approx({"A": 0.4 - 0.3 * pyramid.WOMENS_SHARE[-1]})
