"""Ragged inputs, all invented, whose right figures were worked out from their true counts."""

import pandas as pd
import pytest
from pytest import approx

from registry.domain.errors import InputError
from tests import made_up
from tests.commands import run
from tests.made_up import RATES, longhand, one, prevalence
from tests.pyramid import deaths, population
from tests.shared import PROJECT

CASES = PROJECT / "tests/cases/sums"


def load(registry, case, *names, **options):
    """Each name is a kind, or `kind:file`. Returns the last summary."""
    for name in names:
        kind, _, file = name.partition(":")
        # Regions and people alone give no figure.
        compute = name == names[-1] or kind not in ("regions", "population")
        path = CASES / f"{case}-{file or kind}.csv"
        summary = registry.load(kind, path, compute=compute, **options)
    return summary


def rows_of(registry, region):
    return registry.sql(f"SELECT * FROM series WHERE region = '{region}'")


def at_birth(registry, region, **filters):
    """Life expectancy and the crude rate."""
    codes = ("life_expectancy", "crude_death_rate")
    return [one(registry, code, region=region, **filters).value for code in codes]


def test_own_deaths_are_not_divided_by_an_only_childs_population(lite):
    load(lite, "only-child", "regions", "population", "deaths")
    assert set(rows_of(lite, "P").indicator) == {"years_of_life_lost"}  # which has no denominator
    assert "P has its own deaths, but the population of its only region" in str(lite.status())
    people = pd.read_csv(CASES / "only-child-population.csv")
    lite.load("population", people.assign(region="P", population=4 * people.population))
    assert at_birth(lite, "P") == approx([79.52, 1435], abs=0.005)


@pytest.mark.slow
def test_a_total_is_made_of_its_largest_loaded_parts(lite):
    load(lite, "restated", "regions", "population", "deaths:provisional", "deaths:final")
    assert at_birth(lite, "P") == approx([79.52, 1435], abs=0.005)
    explained = lite.explain("life_expectancy", region="P")
    behind = explained.slices.groupby("kind").region.agg(list).to_dict()
    assert behind == {"deaths": ["AB", "C"], "population": ["AB", "C"]}
    assert "Deaths, 2 of load 4: AB, C; 2020; female." in str(explained)


def test_a_restated_split_is_in_its_parent(lite):
    load(lite, "split", "regions", "population", "deaths")
    assert at_birth(lite, "P") == approx([77.35, 1722], abs=0.005)
    assert "parts_unchecked" not in "".join(lite.series()["flags"])


def test_a_total_of_another_year_shows_that_the_parts_fall_short(lite):
    load(lite, "other-year", "regions", "population", "deaths")
    assert set(rows_of(lite, "P").year) == {2019}
    assert "they add up to 25.0% of its own population of 2019" in str(lite.status())


def test_unchecked_parts_are_flagged_and_told(lite):
    summary = load(lite, "two-children", "regions", "population", "deaths")
    assert rows_of(lite, "P")["flags"].str.contains("parts_unchecked").all()
    assert one(lite, "crude_death_rate", region="P").value == approx(717.5)
    assert "Warning: P: nothing shows" in str(summary)
    assert "parts_unchecked" in run("release", "one", db=lite.database.path)
    assert "P: its own population is set against its regions' deaths" in str(lite.status())


def test_a_pooled_prevalence_is_not_mixed_with_a_single_year(lite):
    lite.configure({"life_table.periods": [3]})
    load(lite, "pooled-prevalence", "population", "deaths", "prevalence:period", "prevalence:year")
    assert lite.series("evsi", age=0).value.tolist() == approx([55.66] * 3, abs=0.005)
    assert lite.series("prevalence", year_from=2018).value.tolist() == approx([0.3] * 15)


@pytest.mark.slow
def test_a_zero_reaches_only_the_ages_of_its_list(lite):
    load(lite, "from-65", "regions", "population")
    told = load(lite, "from-65", "deaths:deaths-a", "deaths:deaths-b", complete=True)
    assert "the deaths start at age 65" in told.loads[0].warnings[0]
    rates = lite.series("crude_death_rate", region="P", cause="road")
    assert rates[["age", "value"]].to_numpy().tolist() == [[65, 0]]


def test_a_zero_stops_where_its_list_does(lite):
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    lite.load("population", population(["A", "B"]), compute=False)
    lite.load("deaths", deaths("A", cause="x"), complete=True, compute=False)
    young = made_up.table("B", ages=["0-14", "15-64"], cause="y", deaths=[10, 90])
    lite.load("deaths", young, complete=True, partial_ages=True)
    assert one(lite, "crude_death_rate", region="P", cause="x").flags == "no_open_band"


def test_an_smr_needs_no_population_in_each_band(lite):
    load(lite, "smr", "regions", "population", "deaths")
    assert one(lite, "smr", region="A").value == approx(100 * 1436 / 1435)


@pytest.mark.slow
@pytest.mark.parametrize("order", [("regions", "deaths"), ("deaths", "regions")])
def test_records_give_no_zeros_before_a_region_existed(lite, order):
    lite.configure({"life_table.periods": [1, 3]})
    load(lite, "merger", "population")
    for kind in order:
        options = {"records": True, "complete": order[0] == "deaths"} if kind == "deaths" else {}
        file = "deaths:records" if kind == "deaths" else kind
        assert not load(lite, "merger", file, **options).loads[0].warnings
    for code, expected in (("life_expectancy", 83.2), ("standardised_death_rate", 857)):
        found = lite.series(code, region="AB", age=0).value
        assert found.tolist() == approx([expected] * 4, rel=6e-4)


def test_a_sparse_list_that_starts_after_its_population_is_a_question(lite):
    load(lite, "young", "population")
    with pytest.raises(InputError, match=r"row 2, column age.*--first-age 0.*--first-age 15"):
        load(lite, "young", "deaths", complete=True)
    assert not load(lite, "young", "deaths", complete=True, first_age=15).loads[0].warnings
    assert lite.series("crude_death_rate").age.tolist() == [15]

    file, path = CASES / "young-deaths.csv", lite.database.path
    run("load", "deaths", file, "--complete", "--first-age", 0, db=path)
    codes = ("standardised_death_rate", "crude_death_rate", "life_expectancy")
    assert [one(lite, code).value for code in codes] == approx([1642, 1686, 74.7], rel=6e-4)


@pytest.mark.slow
@pytest.mark.parametrize("first", ["death-records", "suicides"])
def test_records_with_no_cause_are_no_list_of_causes(lite, first):
    lite.load("causes", "icd10")
    load(lite, "one-cause", "population")
    for file in sorted(["death-records", "suicides"], key=lambda file: file != first):
        load(lite, "one-cause", f"deaths:{file}", records=file == "death-records")
    assert set(lite.series("crude_death_rate").cause) == {"", "suicide"}


def test_a_total_that_was_left_out_as_redundant_is_no_list_either(plain):
    plain.load("population", population("A", 2020, ["female", "male"]), compute=False)
    rows = [deaths("A", 2020, ["female", "male"], cause=cause, scale=0.5) for cause in "xy"]
    rows += [deaths("A", 2020, "all", cause=cause) for cause in "xy"]
    plain.load("deaths", pd.concat(rows), complete=True, compute=False)
    plain.load("deaths", deaths("A", 2020, "all", cause="x"))
    assert one(plain, "life_expectancy", sex="all").value == approx(longhand(RATES))


@pytest.fixture
def province(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    return lite


def flagged(registry):
    rows = registry.series()
    rows = rows[rows["flags"].str.contains("parts_unchecked")]
    return set(zip(rows.region, rows.indicator, strict=True))


def test_a_total_that_agrees_in_one_year_vouches_for_the_others(province):
    province.load("population", population("P", [2019, 2020], people=100_000), compute=False)
    province.load("deaths", deaths(["A", "B"], 2020))
    assert ("P", "life_expectancy") in flagged(province)
    agreeing = province.load("population", population(["A", "B"], 2019)).loads[0]
    assert not flagged(province)
    assert one(province, "life_expectancy", region="P").value == approx(longhand(RATES))
    province.revert(agreeing.load_id)
    assert ("P", "life_expectancy") in flagged(province)


def test_one_more_year_that_agrees_recomputes_no_other(province):
    def year(year):
        people = [population(["A", "B"], year), population("P", year, people=100_000)]
        province.load("population", pd.concat(people), compute=False)
        return province.load("deaths", deaths(["A", "B"], year)).changes.recomputed

    assert [year(2019), year(2020)] == [3, 3]


@pytest.mark.parametrize(
    ("kind", "rows", "code"),
    [
        ("hospital-days", made_up.table("P", days=90_000), "hospital_days"),
        ("prevalence", prevalence("P"), "evsi"),
    ],
)
def test_every_kind_is_set_against_its_population(province, kind, rows, code):
    province.load("population", population(["A", "B"]), compute=False)
    province.load("deaths", deaths(["A", "B"]), compute=False)
    province.load(kind, rows)
    assert ("P", code) in flagged(province)
    assert flagged(province).isdisjoint([("P", "life_expectancy"), ("P", "prevalence")])


def test_a_published_table_is_set_against_the_prevalence_of_parts(province):
    survivors = 1e5 * (1 - RATES).cumprod() ** 5
    province.load("life-table", made_up.table("P", survivors=survivors), compute=False)
    province.load("population", population(["A", "B"]), compute=False)
    province.load("prevalence", prevalence(["A", "B"]))
    assert {code for _, code in flagged(province)} == {"evsi", "evsi_share", "years_in_state"}


def test_a_grouping_that_agrees_does_not_vouch_for_the_tree(province):
    """The zones hold an area that nobody declared."""
    zones = pd.DataFrame({"grouping": "zones", "region": ["Y", "Z"], "member": ["A", "B"]})
    province.load("groupings", zones, compute=False)
    people = [
        population("P", [2019, 2020], people=150_000),
        population(["Y", "Z"], 2019, people=75e3),
    ]
    province.load("population", pd.concat(people), compute=False)
    province.load("deaths", deaths(["A", "B"], 2020))
    assert ("P", "life_expectancy") in flagged(province)


def test_a_near_agreement_of_a_country_does_not_vouch_for_a_small_province(province):
    province.load("regions", made_up.regions(P="N", Q="N"), compute=False)
    people = [population("P", people=125_000), population("Q", people=5e6)]
    province.load("population", *people, compute=False)
    dead = [deaths(["A", "B"]), deaths("Q", scale=100), deaths("N", scale=102.5)]
    province.load("deaths", *dead)
    assert ("P", "life_expectancy") in flagged(province)


def test_a_total_of_one_cause_shows_a_gap_too(province):
    province.load("population", population(["A", "B"], [2019, 2020]), compute=False)
    rows = [deaths(["A", "B"], [2019, 2020], cause="x"), deaths("P", 2019, cause="x", scale=3)]
    province.load("deaths", *rows)
    assert rows_of(province, "P").indicator.tolist() == [
        "years_of_life_lost"
    ]  # from its own deaths


def test_hospital_days_of_another_year_show_nothing(province):
    province.load("population", population(["A", "B"], [2019, 2020]), compute=False)
    province.load("deaths", deaths(["A", "B"], [2019, 2020]), compute=False)
    days = made_up.table("P", 2019, days=100_000), made_up.table(["A", "B"], 2020, days=20_000)
    province.load("hospital-days", *days)
    assert len(province.series("life_expectancy", region="P", age=0)) == 2
