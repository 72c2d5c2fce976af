"""Life expectancy and EVSI on invented counts, against a table written out longhand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests import made_up
from tests.made_up import AGES, RATES, SHARES, longhand, one, prevalence, table
from tests.pyramid import WOMENS_SHARE, deaths, population

BOTH = ["female", "male"]


def test_states_institutions_and_weights(plain):
    measures = pd.DataFrame(
        {"measure": "gali", "state": ["mild", "severe", "institution"], "weight": [0.8, 0.4, 0.3]}
    )
    inside = np.where(np.array(AGES) >= 75, 0.1, 0)
    plain.load("measures", measures, compute=False)
    plain.load("population", population(), compute=False)
    plain.load("deaths", deaths())
    states = [
        prevalence(scale=s, state=name, institution_share=inside)
        for name, s in (("mild", 0.7), ("severe", 0.3))
    ]
    plain.load("prevalence", pd.concat(states))

    at_home = (1 - inside) * SHARES
    assert one(plain, "life_expectancy").value == approx(longhand(RATES))
    assert one(plain, "evsi").value == approx(longhand(RATES, 1 - inside - at_home))
    assert one(plain, "years_in_state", state="severe").value == approx(
        longhand(RATES, 0.3 * at_home)
    )
    assert one(plain, "years_in_state", state="institution").value == approx(
        longhand(RATES, inside)
    )
    worth = 1 - 0.2 * 0.7 * at_home - 0.6 * 0.3 * at_home - 0.7 * inside
    assert one(plain, "weighted_expectancy").value == approx(longhand(RATES, worth))


@pytest.mark.slow
def test_both_sexes_and_parents_weigh_their_parts_by_population(plain):
    plain.load("regions", made_up.regions(A="P", B="P", P="TOP"))
    plain.load(
        "population", population("A", 2020, BOTH), population("B", 2020, BOTH, people=150_000)
    )
    plain.load("deaths", deaths("A", 2020, BOTH))
    plain.load("prevalence", prevalence("A", 2020, BOTH), prevalence("B", 2020, BOTH, scale=0.5))
    assert plain.series("life_expectancy", region="P").empty
    assert "P as the sum of its regions, deaths missing: B" in str(plain.status())

    plain.load("deaths", deaths("B", 2020, "female", scale=3), deaths("B", 2020, "male", scale=7))
    for region in ("P", "TOP"):
        found = one(plain, "evsi", region=region, sex="all").value
        scale = (4 * WOMENS_SHARE + 8 * (1 - WOMENS_SHARE)) / 4
        assert found == approx(longhand(RATES * scale, 1 - SHARES * 0.625))


def test_a_loaded_total_comes_before_a_derived_one(plain):
    plain.load("regions", made_up.regions(A="P"), compute=False)
    plain.load("population", population(["A", "P"]), compute=False)
    plain.load("deaths", deaths("P", scale=1.1), compute=False)
    plain.load("deaths", deaths("A"))
    assert one(plain, "life_expectancy", region="P").value == approx(longhand(1.1 * RATES))


def test_subgroups_stand_apart(plain):
    for subgroup, scale in (("rich", 0.8), ("poor", 1.4)):
        plain.load("population", population(subgroup=subgroup), compute=False)
        plain.load("deaths", deaths(subgroup=subgroup, scale=scale), compute=False)
    plain.compute()
    assert one(plain, "life_expectancy", subgroup="poor").value == approx(longhand(1.4 * RATES))
    assert plain.series("life_expectancy", subgroup="all").empty


def test_a_pooled_period_and_a_lone_central_population(plain):
    plain.configure({"life_table.periods": [1, 3]})
    plain.load("population", population("A", 2020), compute=False)
    plain.load(
        "deaths", *(deaths("A", year, scale=s) for year, s in ((2019, 1.5), (2020, 1), (2021, 0.8)))
    )
    pooled = one(plain, "life_expectancy", year_from=2019, year=2021)
    assert pooled.value == approx(longhand(1.1 * RATES))
    assert pooled.flags == "partial_period"
    assert pooled.se < one(plain, "life_expectancy", year_from=2020, year=2020).se / 1.5


def test_january_stocks(plain):
    plain.load("deaths", deaths(), compute=False)
    plain.load("population", population(people=40_000, basis="jan1"))
    alone = one(plain, "life_expectancy")
    assert (alone.value, alone.flags) == (approx(longhand(1.25 * RATES)), "single_stock")
    plain.load("population", population("A", 2021, people=60_000, basis="jan1"))
    mean = one(plain, "life_expectancy")
    assert (mean.value, mean.flags) == (approx(longhand(RATES)), "")


def test_files_with_other_bands_meet_on_the_shared_ones(plain):
    plain.load(
        "population",
        table(ages=[0, 30, 50, 60, 80], population=[300, 200, 100, 150, 50]).eval(
            "population = population * 100"
        ),
        compute=False,
    )
    plain.load(
        "deaths", table(ages=[0, 10, 30, 60, 70, 80, 90], deaths=[10, 20, 90, 100, 200, 300, 200])
    )
    assert list(plain.series("life_expectancy").age) == [0, 30, 60, 80]
    rates = [300 / 15_000, 500 / 5_000]
    assert one(plain, "life_expectancy", age=60).value == approx(longhand(rates, ages=[60, 80]))


@pytest.mark.parametrize(
    ("youngest", "flag"), [(15, "young_ages_imputed"), (25, "below_survey_age")]
)
def test_ages_under_the_survey(plain, youngest, flag):
    asked = np.array(AGES) >= youngest
    plain.load("population", population(), compute=False)
    plain.load("deaths", deaths(), compute=False)
    plain.load("prevalence", prevalence()[asked])
    halved = np.where(asked, SHARES, SHARES[asked][0] / 2)
    expected = longhand(RATES, 1 - halved) if youngest <= 20 else np.nan
    found = one(plain, "evsi")
    assert (found.value, found.flags) == (approx(expected, nan_ok=True), flag)
    assert one(plain, "evsi", age=youngest).flags == ""


def test_a_suppressed_count_takes_away_only_the_ages_that_need_it(plain):
    rows = deaths().astype({"deaths": object})
    rows.loc[rows.age == 10, "deaths"] = "Suppressed"
    plain.load("population", population(), compute=False)
    plain.load("deaths", rows)
    found = plain.series("life_expectancy").set_index("age")
    assert found.value.loc[:10].isna().all()
    assert set(found["flags"].loc[:10]) == {"suppressed"}
    assert found.value[15] == approx(longhand(RATES[4:], ages=AGES[4:]))


def test_status_names_the_missing_input(registry):
    registry.load("deaths", deaths("A", [2019, 2020]))
    assert "population missing: A; 2019-2020" in str(registry.status())
    registry.load("population", population("A", [2019, 2020]))
    assert registry.status().missing == ("EVSI, prevalence or survey missing: A; 2019-2020",)


def test_a_loaded_total_that_a_revision_leaves_behind_is_pointed_out(lite):
    lite.load("deaths", deaths("A", 2020, "all", scale=2))
    assert "do not follow this file: A 2020 all" in str(lite.load("deaths", deaths()))
    whole = pd.concat([deaths("A", 2020, BOTH, scale=1.1), deaths("A", 2020, "all", scale=2.2)])
    assert "do not follow" not in str(lite.load("deaths", whole))


def test_a_suppressed_count_does_not_lift_the_least_population(lite):
    rows = deaths(scale=200 / 50_000).astype({"deaths": object})
    rows.loc[rows.age == 10, "deaths"] = "Suppressed"
    lite.load("population", population(people=200), compute=False)  # 4,400 in all
    lite.load("deaths", rows)
    assert lite.series("life_expectancy").value.isna().all()
    assert one(lite, "life_expectancy", age=65).flags == "small_population"


def test_coarse_bands_are_flagged_at_the_ages_that_they_bias(lite):
    cases = {  # the bands, and the flags at 0 and at 65
        "groups": ([0, 15, 45, 65, 75, 85], ["", ""]),
        "working": ([0, 15, 65, 75, 85], ["wide_bands", ""]),
        "old": ([0, 15, 45, 65, 85], ["wide_bands"] * 2),
        "just_wide": ([0, 25, 46, 65, 75, 85], ["wide_bands", ""]),
        "just_old": ([0, 15, 45, 65, 70, 81, 85], ["wide_bands"] * 2),
        "not_yet_old": ([0, 15, 45, 65, 80, 85], ["", ""]),
        "short": ([*range(0, 85, 5)], ["low_open_age"] * 2),
    }
    people = [population(name, ages=ages) for name, (ages, _) in cases.items()]
    lite.load("population", *people, compute=False)
    lite.load("deaths", *(table(p.region[0], ages=p.age, deaths=p.age**2 + 50) for p in people))
    found = lite.series("life_expectancy", age=[0, 65]).groupby("region")["flags"].agg(list)
    assert found.to_dict() == {name: flags for name, (_, flags) in cases.items()}
