"""Prevalence pooled over sexes, regions, years and causes. All data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.made_up import AGES, RATES, assert_same_series, causes, longhand, one, regions, table
from tests.pyramid import WOMENS_SHARE, deaths, population, shape

BOTH = ["female", "male"]
LATER = {"compute": False}
LIFE = longhand(RATES)


def country(registry, *place, periods=(1,), counted=None, **parents):
    """A pyramid for each sex, with equal mortality, in the places `counted` or else in all."""
    registry.configure({"life_table.a0": 0.1, "life_table.periods": list(periods)})
    if parents:
        registry.load("regions", regions(**parents), **LATER)
    registry.load("population", population(*(counted or place)), **LATER)
    registry.load("deaths", deaths(*place), **LATER)


def shares(p, *place, ages=AGES, **columns):
    return table(*place, ages=ages, **{"measure": "m", "prevalence": p, "n": 400} | columns)


def answers(tenths, *place, ages=range(15, 100), **columns):
    """Ten respondents of each age, of whom `tenths` are disabled."""
    states = np.tile(["disabled"] * tenths + ["healthy"] * (10 - tenths), len(ages))
    return table(*place, ages=np.repeat(ages, 10), measure="m", state=states, **columns)


def load(registry, kind, *parts, **options):
    return registry.load(kind, pd.concat(parts, ignore_index=True), **options)


@pytest.mark.parametrize(("other", "whole"), [(("B", 2020), "N"), (("A", 2021), "A")])
def test_parts_on_different_bands_keep_their_detail_and_their_error(lite, other, whole):
    country(lite, ["A", "B"], [2020, 2021], periods=(1, 2), A="N", B="N")
    p = [0.1, 0.3, 0.6]
    lite.load("prevalence", shares(p, ages=["0-49", "50-79", "80+"]), **LATER)
    lite.load("prevalence", shares(p, *other, ages=["0-44", "45-74", "75+"]))
    value = variance = 0
    for starts in ([0, 50, 80], [0, 45, 75]):
        for band, share in enumerate(p):
            years = longhand(RATES, np.searchsorted(starts, AGES, "right") == band + 1)
            value += years * (1 - share) / 2
            variance += (years / 2) ** 2 * share * (1 - share) / 400
    found = lite.series("evsi", age=0, region=whole, year=other[1])
    found = next(found[found.year_from == 2020].itertuples())
    assert (found.value, found.flags) == (approx(value), "")
    assert variance < found.se**2 < variance * 1.01  # mortality adds the rest


def test_a_small_count_withholds_every_finer_band_of_the_parent(lite):
    country(lite, ["A", "B"], A="N", B="N")
    lite.load("prevalence", shares([0.1, 0.005, 0.3], ages=["0-49", "50-79", "80+"]), **LATER)
    lite.load("prevalence", shares([0.1, 0.2, 0.3], "B", ages=["0-44", "45-74", "75+"]))
    public = lite.series("prevalence", region="N", public=True).set_index("age").value
    assert public[[50, 75]].isna().all()
    assert public[0] == approx(0.1)


def test_years_without_population_weigh_as_the_central_one(lite):
    country(lite, "A", [2019, 2020, 2021], BOTH, periods=[3], counted=("A", 2020, BOTH))
    years = [shares(p, "A", y, BOTH) for y, p in ((2019, 0.1), (2020, 0.4), (2021, 0.1))]
    load(lite, "prevalence", *years, shares(0.3, "A", 2021, BOTH, measure="late"))
    for measure, p in (("m", 0.2), ("late", 0.3)):
        found = lite.series("evsi", age=0, measure=measure).set_index("sex").value
        assert found.to_dict() == approx(dict.fromkeys([*BOTH, "all"], LIFE * (1 - p)))


def test_a_missing_young_population_leaves_the_older_ages(lite):
    people = pd.concat([population(people=150_000.0), population("A", 2020, "male")])
    people["population"] = people.population.mask(people.age == 1)
    lite.load("population", people, **LATER)
    load(lite, "deaths", deaths(scale=3), deaths("A", 2020, "male"), **LATER)
    load(lite, "prevalence", shares(0.1), shares(0.3, "A", 2020, "male"))
    disabled = (0.1 * 3 * shape("female") + 0.3 * shape("male")) / (3 * shape() + shape("male"))
    healthy = longhand(RATES[2:], 1 - disabled[2:], AGES[2:])
    assert one(lite, "evsi", sex="all", age=5).value == approx(healthy)

    lite.load("population", population("A", 2020, "male")[2:])
    assert "missing" in one(lite, "prevalence", sex="all").flags


def test_years_by_state_add_up_when_parts_have_different_states(lite):
    country(lite, "A", 2020, BOTH)
    lite.load("prevalence", shares(0.1, state="mild", institution_share=0.05), **LATER)
    lite.load("prevalence", shares(0.2, "A", 2020, "male", state="severe"))
    found = lite.series("years_in_state", sex="all", age=0).set_index("state")
    hers, his = longhand(RATES, WOMENS_SHARE), longhand(RATES, 1 - WOMENS_SHARE)
    expected = {"mild": 0.095 * hers, "severe": 0.2 * his, "institution": 0.05 * hers}
    assert found.value.to_dict() == approx(expected)
    assert set(found["flags"]) == {"definition_differs"}
    assert found.value.sum() + one(lite, "evsi", sex="all").value == approx(LIFE)


def test_a_cause_on_other_bands_takes_the_totals_institutions(lite):
    country(lite)
    inside = np.where(np.array(AGES) >= 80, 0.3, 0)
    lite.load("prevalence", shares(0.4, institution_share=inside), **LATER)
    lite.load("prevalence", shares(0.2, ages=["0-74", "75+"], cause="c"))
    found = one(lite, "evsi_gain")
    young = np.array(AGES) < 75
    years = np.array([longhand(RATES, band * (1 - inside)) for band in (young, ~young)])
    assert found.value == approx(0.2 * years.sum())
    assert found.se == approx(np.sqrt((years**2).sum() * 0.2 * 0.8 / 400), rel=0.01)
    asked = lite.gain("c", region="A", year=2020).query("indicator == 'evsi_gain' and age == 0")
    assert (asked.value.item(), asked.se.item()) == approx((found.value, found.se))


def test_an_empty_institution_share_is_0_only_at_young_ages(lite):
    country(lite, "A", 2020, BOTH)
    ages = np.array(AGES)
    inside = np.where(ages >= 60, 0.1, np.nan)
    men = shares(0.2, "A", 2020, "male")
    gap = shares(0.2, measure="gap", institution_share=np.where(ages == 80, np.nan, inside))
    load(lite, "prevalence", shares(0.2, institution_share=inside), men, gap)
    found = one(lite, "evsi", sex="female", measure="m")
    assert (found.value, found.flags) == (approx(longhand(RATES, 0.8 - 0.08 * (ages >= 60))), "")
    assert one(lite, "evsi", sex="all").flags == "definition_differs"
    assert "missing" in one(lite, "evsi", measure="gap", age=80).flags
    assert one(lite, "evsi", measure="gap", age=85).value == approx(0.72 / RATES[-1])


def test_one_prevalence_for_many_ages_is_flagged(lite):
    country(lite)
    rows = answers(2)
    lite.load("prevalence", shares([0.1, 0.4], ages=["15-64", "65+"], measure="table"), **LATER)
    top_coded = rows.assign(age=rows.age.clip(upper=65), measure="top_coded")
    load(lite, "survey", top_coded, rows[~rows.age.between(70, 79)].assign(measure="gap"))
    assert lite.series("evsi", age=65).set_index("measure")["flags"].to_dict() == {
        "table": "low_open_age",
        "top_coded": "low_open_age",
        "gap": "bands_joined",
    }
    assert one(lite, "prevalence", measure="table", age=65).flags == ""


def test_a_complete_list_gives_totals_parents_and_zeros(lite):
    country(lite, ["A", "B"], A="N", B="N")
    lite.load("causes", causes(a="P", b="P", c=""), **LATER)
    lite.load("deaths", deaths("A", scale=0.1, cause="b"), **LATER)
    old = np.array(AGES) >= 65
    lists = [shares(0.1, cause="a"), shares(0.2, cause="c"), shares(0.3, "B", cause="c")]
    load(lite, "prevalence", *lists, shares(0.1, "B", cause="b")[old], complete=True)
    assert one(lite, "evsi", region="A").value == approx(0.7 * LIFE)
    assert one(lite, "evsi", region="B").value == approx(longhand(RATES, 0.7 - 0.1 * old))
    total = one(lite, "prevalence", region="A")
    assert total.se == approx(np.sqrt(0.3 * 0.7 / 400))
    assert one(lite, "evsi_gain", region="A", cause="P").value == approx(0.1 * LIFE)
    assert one(lite, "evsi_gain", region="N", cause="a").value == approx(0.05 * LIFE)
    assert one(lite, "evsi_gain", region="A", cause="b").flags == ""


def test_causes_that_overlap_have_no_total(lite):
    country(lite)
    load(lite, "prevalence", shares(0.6, cause="a"), shares(0.6, cause="b"), complete=True)
    assert one(lite, "evsi").flags == "cause_exceeds_total"


def test_a_survey_that_stops_short_says_so(lite):
    country(lite)
    rows = answers(2, ages=range(15, 80))
    decade = rows.age // 10 * 10
    labelled = rows.assign(age=decade.astype(str) + "-" + (decade + 9).astype(str))
    top_coded = answers(2).assign(age=lambda rows: rows.age.clip(upper=80))
    surveys = {"bare": rows, "labelled": labelled, "top_coded": top_coded}
    load(lite, "survey", *(each.assign(measure=name) for name, each in surveys.items()))
    found = lite.series("evsi", age=65).set_index("measure")
    assert found["flags"].to_dict() == {
        "bare": "extrapolated",
        "labelled": "no_open_band",
        "top_coded": "",
    }
    assert found.value.top_coded == approx(0.8 * longhand(RATES[14:], ages=AGES[14:]))
    assert one(lite, "prevalence", measure="labelled", age=70).value == approx(0.2)


def test_respondents_are_pooled_at_the_ages_that_every_part_covers(lite):
    country(lite, ["A", "B"], A="N", B="N")
    surveys = {
        "late": answers(5, "B", ages=range(65, 100)),
        "short": answers(5, "B", ages=range(15, 70)),
        "few": answers(5, "B").iloc[[200, 405, 600]],
    }
    both = (pd.concat([answers(1), rows]).assign(measure=name) for name, rows in surveys.items())
    load(lite, "survey", *both)
    found = lite.series("prevalence", region="N").set_index(["measure", "age"]).value
    assert found["late"].to_dict() == approx(dict.fromkeys(range(65, 90, 5), 0.3))
    assert found["short"].dropna().to_dict() == approx(dict.fromkeys(range(15, 70, 5), 0.3))
    assert "no_open_band" in one(lite, "evsi", region="N", measure="short", age=65).flags
    assert list(found["few"].index) == list(range(15, 90, 5))


@pytest.mark.parametrize(("counted", "expected"), [([2019, 2020], 0.325), ([2018], 0.25)])
def test_years_of_respondents_weigh_as_their_populations(lite, counted, expected):
    lite.configure({"life_table.periods": [2]})
    people = (population("A", y, people=50_000 * (1 + 2 * (y == 2020))) for y in counted)
    load(lite, "population", *people, **LATER)
    load(lite, "survey", answers(1, "A", 2019, weight=1), answers(4, "A", 2020, weight=80))
    assert one(lite, "prevalence", year=2020, age=65).value == approx(expected)


def test_regions_share_a_stratum_only_if_they_share_its_clusters(lite):
    lite.load("regions", regions(A="N", B="N"))

    def survey(region, first_cluster, *tenths):
        parts = (answers(t, region, cluster=first_cluster + i) for i, t in enumerate(tenths))
        return pd.concat(parts).assign(stratum=1)

    a, b = survey("A", 1, 1, 3), survey("B", 3, 5, 9)
    load(lite, "survey", a, b)
    shared = np.var([0.1, 0.3, 0.5, 0.9], ddof=1) / 4
    assert one(lite, "prevalence", region="N", age=65).se == approx(np.sqrt(shared))
    lite.load("survey", a, **LATER)
    lite.load("survey", survey("B", 1, 5, 9))
    apart = (np.var([0.1, 0.3], ddof=1) + np.var([0.5, 0.9], ddof=1)) / 8
    assert one(lite, "prevalence", region="N", age=65).se == approx(np.sqrt(apart))


@pytest.mark.parametrize(
    ("kind", "given"),
    [("prevalence", lambda t, *place: shares(t / 10, *place)), ("survey", answers)],
)
def test_subgroups_grandparents_and_breaks_do_not_depend_on_the_order_of_work(lite, kind, given):
    lite.configure({"life_table.periods": [1, 2]})
    lite.load("regions", regions(A="P", B="P", P="N", C="N"), compute=False)
    lite.load("measures", pd.DataFrame({"measure": ["m"], "break_years": ["2020"]}))
    years, sizes = [2019, 2020], {"A": 1, "B": 2, "C": 5}
    people = [population(code, years, people=size * 10_000) for code, size in sizes.items()]
    lite.load("population", pd.concat(people).assign(subgroup="poor"), **LATER)
    rows = pd.concat(given(t, code, years) for code, t in (("A", 1), ("B", 2), ("C", 6)))
    lite.load(kind, rows.assign(subgroup="poor"), **LATER)
    lite.revert(lite.load(kind, given(9, "A", 2019).assign(subgroup="poor")).loads[0].load_id)

    found = lite.series("prevalence", region="N", age=65)
    found = found[found.year_from >= 2019]
    assert set(found.subgroup) == {"poor"}
    assert list(found.value) == approx([(0.1 + 2 * 0.2 + 5 * 0.6) / 8] * 3)
    assert list(found["flags"] == "break") == list(found.year == 2020)
    before = lite.sql("select * from series")
    lite.compute(all=True)
    assert_same_series(lite.sql("select * from series"), before)


def test_regions_of_respondents_weigh_as_their_people_of_the_ages_surveyed(lite):
    """A is full of children and B of the very old, and neither were asked."""
    age = np.array(AGES)
    people = {"A": 9000 * shape() * np.exp(-age / 25), "B": 300 * shape() * np.exp(age / 30)}
    lite.load("regions", regions(A="N", B="N"), **LATER)
    load(lite, "population", *(table(c, population=own) for c, own in people.items()), **LATER)
    load(lite, "survey", answers(1, ages=range(20, 80)), answers(5, "B", ages=range(20, 80)))
    sizes = [own[(age >= 20) & (age < 80)].sum() for own in people.values()]
    expected = np.average([0.1, 0.5], weights=sizes)
    assert one(lite, "prevalence", region="N", age=40).value == approx(expected)


def test_institutions_shrink_every_error_of_the_household_survey(lite):
    """Also where nobody, or everybody, is in a state: its error is that of one more answer."""
    inside, ages = np.array([0.1, 0.2, 0.4]), ["0-49", "50-79", "80+"]
    given = {"mild": [0, 0.3, 1], "severe": [0, 0.1, 0]}
    rows = (shares(p, ages=ages, state=s, institution_share=inside) for s, p in given.items())
    load(lite, "prevalence", *rows)
    found = lite.series("prevalence").set_index("state")
    for state, at_home in (given | {"": [0, 0.4, 1]}).items():
        p = np.clip(at_home, 1 / 401, 400 / 401)
        if state == "":  # the Sullivan guide takes the variance of the share with institutions
            p[1] = 0.2 + 0.8 * 0.4
        assert found.se[state].to_numpy() == approx((1 - inside) * np.sqrt(p * (1 - p) / 400)), (
            state
        )
        value = (1 - inside) * at_home + inside * (state == "")
        assert list(found.value[state]) == approx(value), state
