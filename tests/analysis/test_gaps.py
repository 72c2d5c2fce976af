import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import evsi
from evsi import EvsiError
from tests import made_up
from tests.made_up import RATES, longhand, one


def test_the_gap_between_the_sexes(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load(
        "population", made_up.population("A", [2019, 2020], ["female", "male"]), compute=False
    )
    risks = {"female": 1, "male": 1.02}
    lite.load("deaths", *(made_up.deaths("A", [2019, 2020], s, scale=risks[s]) for s in risks))
    (gap,) = lite.gaps("life_expectancy", public=False).itertuples()
    se = np.hypot(*(one(lite, "life_expectancy", year=2020, sex=s).se for s in ("female", "male")))
    assert (gap.first, gap.second, gap.year, gap.age) == ("female", "male", 2020, 0)
    assert gap.gap == pytest.approx(longhand(RATES) - longhand(1.02 * RATES))
    assert gap.p_value == pytest.approx(2 * stats.norm.sf(gap.gap / se))
    assert (gap.ci_low, gap.ci_high) == pytest.approx(stats.norm.interval(0.95, gap.gap, se))


@pytest.mark.slow
def test_every_pair_of_subgroups_with_holms_allowance(lite):
    for group, scale in (("all", 1.01), ("a", 1), ("b", 1.01), ("c", 1.03)):
        lite.load("population", made_up.population(subgroup=group))
        lite.load("deaths", made_up.deaths(subgroup=group, scale=scale))
    gaps = lite.gaps("life_expectancy", between="subgroup", sex="female", public=False).sort_values(
        "p_value"
    )
    assert list(gaps["first"] + gaps.second) == ["ac", "bc", "ab"]
    assert list(gaps.p_holm) == pytest.approx(list(gaps.p_value * [3, 2, 1]))


@pytest.mark.slow
def test_a_regions_gap_to_its_parent_varies_as_its_standard_error_says(lite):
    """400 simulated years. A is 70% of P: if independent, its error would be 2.4 times wider."""
    rng, years = np.random.default_rng(1), range(1700, 2100)
    lite.load("regions", made_up.regions(A="P", B="P"))
    for region, people in (("A", 70_000), ("B", 30_000)):
        rows = made_up.table(region, years, population=people)
        drawn = rng.poisson(people * np.tile(RATES, len(years)))
        lite.load("population", rows, compute=False)
        lite.load("deaths", rows.drop(columns="population").assign(deaths=drawn), compute=False)
    lite.compute()
    gaps = lite.gaps("life_expectancy", between="region", sex="female", year=years)
    spread = gaps.groupby("first").agg(seen=("gap", "std"), stated=("se", "mean"))
    assert list(spread.stated) == pytest.approx(list(spread.seen), rel=0.1)

    alone = lite.gaps("life_expectancy", between="region", region="B", sex="female", year=2000)
    pd.testing.assert_series_equal(
        alone.iloc[0].drop("p_holm"),
        gaps[(gaps["first"] == "B") & (gaps.year == 2000)].iloc[0].drop("p_holm"),
        check_names=False,
    )


def test_without_a_sample_size_there_is_a_gap_but_no_test(france):
    gaps = france.gaps("evsi")
    assert gaps.gap.notna().all() and gaps.p_value.isna().all()


def test_nothing_to_compare_is_said(france):
    with pytest.raises(EvsiError, match="differ only by subgroup"):
        france.gaps("evsi", between="subgroup")


@pytest.fixture(scope="module")
def divided(empty_file, tmp_path_factory):
    """A (70%) and B make P, and are the zones Z1 and Z2. A has two scales of subgroups."""
    registry = evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("gaps")))
    registry.load("regions", made_up.regions(A="P", B="P"), compute=False)
    zones = {"grouping": "zone", "region": ["Z1", "Z2"], "member": ["A", "B"]}
    registry.load("groupings", pd.DataFrame(zones), compute=False)
    codes = {"poor": 1.5, "affluent": 1, "school": 1.2, "degree": 1}
    ranks = {"subgroup": list(codes), "scale": ["income"] * 2 + ["study"] * 2, "rank": [1, 2] * 2}
    registry.load("subgroups", pd.DataFrame(ranks), compute=False)
    cells = [("A", "all", 70_000, 1), ("B", "all", 30_000, 1.2)]
    cells += [("A", code, 35_000, risk) for code, risk in codes.items()]
    rows = pd.concat(
        made_up.table(region, subgroup=subgroup, population=people, deaths=people * RATES * risk)
        for region, subgroup, people, risk in cells
    )
    registry.load("population", rows.drop(columns="deaths"), compute=False)
    registry.load("deaths", rows.drop(columns="population"))
    return registry


def test_rates_have_a_ratio_and_subgroups_meet_on_their_own_scale(divided):
    asked = {"between": "subgroup", "region": "A", "public": False}
    gaps = divided.gaps("standardised_death_rate", **asked)
    assert gaps[["first", "second"]].values.tolist() == [["poor", "affluent"], ["school", "degree"]]
    assert list(gaps.ratio) == pytest.approx([1.5, 1.2])
    assert ((gaps.ratio_low < gaps.ratio) & (gaps.ratio < gaps.ratio_high)).all()
    assert list(divided.gaps("life_expectancy", subgroup="study", **asked)["first"]) == ["school"]


def test_the_regions_of_a_grouping_are_set_against_the_region_that_they_divide(divided):
    gaps = divided.gaps("crude_death_rate", between="zone", public=False)
    assert gaps[["first", "second"]].values.tolist() == [["Z1", "P"], ["Z2", "P"]]
    # A less P is 0.3 times A less B, which are independent.
    se = np.hypot(*(one(divided, "crude_death_rate", region=r, subgroup="all").se for r in "AB"))
    assert list(gaps.se) == pytest.approx([0.3 * se, 0.7 * se])


@pytest.mark.parametrize(
    ("code", "why"), [("smr", "Use standardised_death_rate"), ("evsi_modelled", "is modelled")]
)
def test_what_cannot_be_compared_is_refused(divided, code, why):
    with pytest.raises(EvsiError, match=why):
        divided.gaps(code, between="region")


def test_few_clusters_widen_a_gap_as_they_do_its_terms(lite):
    random = np.random.default_rng(3)
    asked = made_up.table("A", 2020, ["female", "male"], ages=[90] * 600, measure="m", stratum="s")
    asked["cluster"] = asked.index % 3
    asked["state"] = np.where(random.random(1200) < 0.35 + 0.1 * asked.cluster, "ill", "healthy")
    lite.load("survey", asked)
    (gap,) = lite.gaps("prevalence", public=False).itertuples()
    women, men = lite.series("prevalence", sex=["female", "male"]).itertuples()
    above = np.hypot(women.ci_high - women.value, men.value - men.ci_low)
    assert gap.ci_high - gap.gap == pytest.approx(above) and above > 3 * gap.se
