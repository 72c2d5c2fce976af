"""Gains, hospital days and morbidity on invented counts."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import evsi
from tests import made_up
from tests.commands import refusal, run
from tests.made_up import AGES, RATES, SHARES, longhand, one, prevalence, table
from tests.pyramid import PEOPLE, deaths, population

PARTS = {"heart": 0.2, "stroke": 0.1, "cancer": 0.3, "other": 0.4}


def gained(kept):
    return approx(longhand(kept * RATES) - longhand(RATES))


def load_by_cause(registry):
    registry.configure({"life_table.a0": 0.1})
    registry.load(
        "causes",
        made_up.causes(heart="circulatory", stroke="circulatory", arthritis=""),
        compute=False,
    )
    registry.load("population", population())
    listed = pd.concat(deaths(cause=cause, scale=part) for cause, part in PARTS.items())
    registry.load("deaths", listed, complete=True)


@pytest.fixture
def by_cause(registry, refilled):
    return refilled(registry, load_by_cause)


def test_a_parent_is_deleted_whole_and_counted_once(by_cause):
    assert one(by_cause, "life_expectancy").value == approx(longhand(RATES))
    assert one(by_cause, "life_expectancy_gain", cause="heart").value == gained(0.8)
    assert one(by_cause, "life_expectancy_gain", cause="circulatory").value == gained(0.7)

    before = by_cause.series()
    with_parent = PARTS | {"circulatory": 0.3}
    by_cause.load(
        "deaths", pd.concat(deaths(cause=c, scale=s) for c, s in with_parent.items()), complete=True
    )
    made_up.assert_same_series(by_cause.series(), before)


def test_a_cause_that_only_disables(by_cause):
    by_cause.load(
        "prevalence",
        pd.concat([prevalence(cause="all"), prevalence(cause="arthritis", scale=0.25)]),
    )
    assert one(by_cause, "life_expectancy_gain", cause="arthritis").value == 0
    assert one(by_cause, "evsi_gain", cause="arthritis").value == approx(
        longhand(RATES, 0.25 * SHARES)
    )
    lethal = one(by_cause, "evsi_gain", cause="cancer")
    assert lethal.value == approx(longhand(0.7 * RATES, 1 - SHARES) - longhand(RATES, 1 - SHARES))
    assert lethal.flags == "mortality_only"


@pytest.mark.parametrize("method", ["subtract", "chiang"])
def test_a_cause_that_takes_the_whole_open_band(plain, method):
    plain.configure({"cause_deletion.method": method})
    plain.load("population", population(), compute=False)
    plain.load(
        "deaths", deaths(), deaths(cause="age", scale=np.where(np.array(AGES) == 85, 1, 0.1))
    )
    found = one(plain, "life_expectancy_gain")
    assert np.isnan(found.value)
    assert "cause_takes_open_band" in found.flags


def test_several_causes_and_partial_reductions(by_cause):
    def gain(causes, indicator="life_expectancy_gain"):
        rows = by_cause.gain(causes, region="A", year=2020)
        return rows.query("age == 0 and indicator == @indicator").value.item()

    assert gain(["cancer", "heart"]) == gained(0.5)
    assert gain({"cancer": 0.5}) == gained(0.85)
    assert gain(["circulatory", "heart"]) == gain("circulatory") == gained(0.7)
    assert gain({"circulatory": 0.5, "heart": 1}) == gained(0.75)

    disabling = {"all": 1, "arthritis": 0.3, "cancer": 0.1}
    by_cause.load(
        "prevalence", pd.concat(prevalence(cause=c, scale=s) for c, s in disabling.items())
    )
    after = longhand(0.7 * RATES, 1 - 0.75 * SHARES)
    assert gain({"cancer": 1, "arthritis": 0.5}, "evsi_gain") == approx(
        after - longhand(RATES, 1 - SHARES)
    )
    whole = by_cause.gain("cancer", region="A", year=2020)
    stored = by_cause.series(["evsi_gain", "life_expectancy_gain"], cause="cancer")
    assert_allclose(whole[["value", "se"]], stored[["value", "se"]])


def test_the_gain_command(by_cause, location):
    asked = ("--region", "A", "--year", 2020)
    assert f"{longhand(0.65 * RATES) - longhand(RATES):.3f}" in run(
        "gain", "heart", "cancer=0.5", *asked, db=location
    )
    assert "not a known cause" in refusal("gain", "gout", *asked, db=location)
    assert "from 0 to 1" in refusal("gain", "heart=50", *asked, db=location)
    assert "no life table" in refusal("gain", "heart", "--region", "A", "--year", 1999, db=location)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            [("deaths", deaths()), ("deaths", pd.concat(deaths(cause=c, scale=0.6) for c in "xy"))],
            "exceeds the all-cause total",
        ),
        (
            [("population", population()), ("hospital-days", table(days=367 * 50_000))],
            "more than 366 a person",
        ),
    ],
)
def test_impossible_counts_are_refused_whichever_comes_first(registry, files, message, order):
    first, second = files[::order]
    registry.load(*first)
    with pytest.raises(evsi.InputError, match=message) as refused:
        registry.load(*second)
    assert refused.value.faults[0].row
    assert len(registry.loads()) == 1


def load_regions(registry, count, seed, compute=True):
    rng, codes = np.random.default_rng(seed), [f"R{n:02}" for n in range(count)]
    registry.load("regions", made_up.regions(**dict.fromkeys(codes, "P")), compute=False)
    registry.load("causes", made_up.causes(["vague"], heart="circulatory", stroke="circulatory"))
    sizes = dict(zip(codes, 0.7 + np.arange(count) / 10, strict=True))  # R03 has `PEOPLE`
    people = pd.concat(population(code, people=50_000 * size) for code, size in sizes.items())
    registry.load("population", people, compute=False)
    rows = pd.concat(deaths(codes, cause=c, scale=s) for c, s in (PARTS | {"vague": 0.1}).items())
    rows["deaths"] *= rows.region.map(sizes).to_numpy()
    rows["deaths"] = rng.poisson(rows.deaths * rng.lognormal(0, 0.3, len(rows)))
    registry.load("deaths", rows, complete=True, compute=compute)
    return rows


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_correction_keeps_totals_and_prevalences_sum_to_one(lite, seed):
    rows, tops = load_regions(lite, 12, seed), ["circulatory", "cancer", "other"]
    corrected = lite.series("corrected_deaths", cause=tops).groupby("region").value.sum()
    observed = rows[rows.age >= 15].groupby("region").deaths.sum()
    assert_allclose(corrected, [observed.sum(), *observed])
    linked = lite.series("linked_prevalence").pivot(index="age", columns="cause", values="value")
    assert_allclose(linked[tops].sum(axis=1), [1] * 4)
    assert_allclose(linked.heart + linked.stroke, linked.circulatory)


def test_deletion_can_use_corrected_deaths(plain):
    rows = load_regions(plain, 12, 0, compute=False).query("region == 'R03'")
    plain.configure({"cause_deletion.deaths": "corrected"})
    own = rows.pivot(index="age", columns="cause", values="deaths")
    group = np.searchsorted([15, 45, 65, 75], AGES, "right")
    by_group = own.groupby(group).sum()[1:]
    corrected = plain.series("corrected_deaths", region="R03", cause="cancer").value.to_numpy()
    parts = np.array([0, *((corrected - by_group.cancer) / by_group.vague)])
    total = own.sum(axis=1) / PEOPLE
    left = total - (own.cancer + parts[group] * own.vague) / PEOPLE
    found = one(plain, "life_expectancy_gain", region="R03", cause="cancer")
    assert found.value == approx(longhand(list(left)) - longhand(list(total)))
    asked = plain.gain("cancer", region="R03", year=2020)
    assert asked.value[0] == approx(found.value)


def test_under_ten_regions_there_is_a_reason_and_no_value(lite):
    load_regions(lite, 9, 0)
    rows = lite.series(["linked_prevalence", "linked_incidence", "corrected_deaths"])
    assert rows.value.isna().all()
    assert rows["flags"].str.contains("too_few_regions").sum() == len(rows) > 0


def test_chiangs_method_gives_a_rare_cause_a_small_gain(lite):
    lite.configure({"life_table.a0": 0.1, "cause_deletion.method": "chiang"})
    lite.load("population", population(), compute=False)
    lite.load("deaths", deaths(), deaths(cause="rare", scale=0.001))
    by_subtraction = longhand(0.999 * RATES) - longhand(RATES)
    assert one(lite, "life_expectancy_gain").value == approx(by_subtraction, rel=0.03)


def test_a_cause_that_appears_during_a_pooled_period(lite):
    lite.configure({"life_table.a0": 0.1, "life_table.periods": [3]})
    lite.load("population", population("A", 2020))
    for year, parts in {2019: {"old": 1}, 2020: {"old": 1, "new": 0.3}, 2021: {"old": 1}}.items():
        rows = pd.concat(deaths("A", year, cause=c, scale=s) for c, s in parts.items())
        lite.load("deaths", rows, complete=True)
    found = one(lite, "life_expectancy_gain", cause="new").value
    assert found == approx(longhand(RATES) - longhand(1.1 * RATES))


@pytest.mark.parametrize("order", [1, -1])
def test_a_list_that_is_coarser_in_one_year_or_region(lite, order):
    coarse, fine = {"circulatory": 0.3, "other": 0.7}, {"heart": 0.2, "stroke": 0.1, "other": 0.7}
    places = [("A", 2019, coarse), ("A", 2020, fine), ("B", 2020, coarse)]
    rows = pd.concat(deaths(r, y, cause=c, scale=s) for r, y, own in places for c, s in own.items())
    lite.configure({"life_table.a0": 0.1})
    lite.load("population", population(["A", "B"], [2019, 2020]))
    tree = made_up.causes(heart="circulatory", stroke="circulatory")
    for kind, given in [("causes", tree), ("deaths", rows)][::order]:
        lite.load(kind, given, complete=kind == "deaths")
    assert list(lite.series("life_expectancy", age=0).value) == [approx(longhand(RATES))] * 3
    found = lite.series("life_expectancy_gain", age=0, cause="circulatory")
    assert list(found.value) == [gained(0.7)] * 3
    assert lite.series("life_expectancy_gain", year=2019, cause="heart").empty


def test_one_suppressed_count_leaves_its_age_group_uncorrected(lite):
    rows = load_regions(lite, 12, 0, compute=False).query("region == 'R01' and cause == 'cancer'")
    total = lite.sql(
        "SELECT region, year, sex, age, sum(deaths) AS deaths FROM deaths GROUP BY 1, 2, 3, 4"
    )
    lite.load(
        "deaths",
        total,
        rows.assign(deaths=rows.deaths.astype(str).mask(rows.age == 50, "Suppressed")),
    )
    found = lite.series("linked_prevalence")
    assert (found.value.isna() == (found.age == 45)).all()
    reasons = found["flags"][found.age == 45]
    assert reasons.str.contains("suppressed").all() and not reasons.str.contains("missing").any()


def test_a_tree_must_fit_the_deaths_loaded_before_it(lite):
    lite.load("deaths", deaths(cause="large", scale=0.5), deaths(cause="small", scale=0.1))
    with pytest.raises(evsi.InputError, match='exceeds the total of "small"'):
        lite.load("causes", made_up.causes(large="small"))
    lite.load("causes", made_up.causes(small="large"))


def test_icd_codes_loaded_before_their_list_are_pointed_out(lite):
    lite.load("deaths", deaths(cause="C34"))
    assert "stay as they are: C34" in str(lite.load("causes", "icd10"))


@pytest.mark.parametrize("order", [1, -1])
def test_a_parents_days_are_checked_against_its_regions_people(lite, order):
    lite.load("regions", made_up.regions(A="P", B="P"))
    files = [("population", population(["A", "B"])), ("hospital-days", table("P", days=4e7))][
        ::order
    ]
    lite.load(*files[0])
    with pytest.raises(evsi.InputError, match=r"\(P.*more than 366 a person"):
        lite.load(*files[1])


def test_a_sub_cause_that_a_complete_list_omits_is_zero_unless_its_parent_has_room(lite):
    lite.configure({"life_table.a0": 0.1, "life_table.periods": [1, 2]})
    lite.load("causes", made_up.causes(heart="circulatory", stroke="circulatory"), compute=False)
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    lite.load("population", population(["A", "B"], [2019, 2020]), compute=False)
    lists = {
        ("A", 2020): {"heart": 0.2, "stroke": 0.1, "other": 0.7},
        ("B", 2020): {"heart": 0.3, "other": 0.7},
        ("A", 2019): {"heart": 0.3, "other": 0.7},
        ("B", 2019): {"circulatory": 0.3, "heart": 0.2, "other": 0.7},
    }
    files = [
        pd.concat(deaths(*place, cause=cause, scale=part) for cause, part in parts.items())
        for place, parts in lists.items()
    ]
    lite.load("deaths", *files, complete=True)
    found = lite.series("life_expectancy_gain", age=0, cause="stroke", year=2020)
    assert found.set_index(["region", "year_from"]).value.to_dict() == {
        ("A", 2020): gained(0.9),
        ("A", 2019): gained(0.95),
        ("P", 2020): gained(0.95),
    }
    with pytest.raises(evsi.EvsiError, match="from 2020 to 2019"):
        lite.gain("heart", region="A", year=2019, year_from=2020)
