"""Counts, prevalences and life tables that come already pooled."""

import pandas as pd
import pytest
from pytest import approx

from registry.domain.errors import InputError
from tests import made_up, shared
from tests.made_up import RATES, longhand, one
from tests.pyramid import deaths, population

PERIOD = "2013-2015"


def periods_of(registry, **filters):
    rows = registry.series("life_expectancy", age=0, **filters)
    return sorted(set(zip(rows.year_from, rows.year, strict=True)))


@pytest.mark.slow
def test_a_pooled_period_serves_itself_and_no_other(plain):
    plain.configure({"life_table.periods": [1, 2]})
    plain.load("population", population("A", [2013, 2014, 2015]), compute=False)
    plain.load("deaths", deaths("A", PERIOD, scale=3.6))
    assert periods_of(plain) == [(2013, 2015)]
    assert "the deaths came pooled over other years" in str(plain.status())

    plain.load("deaths", deaths("A", [2013, 2014, 2015]))
    pooled = one(plain, "life_expectancy", year=2015, year_from=2013)
    assert pooled.value == approx(longhand(1.2 * RATES))
    for first in (2014, 2015):
        found = one(plain, "life_expectancy", year=2015, year_from=first)
        assert found.value == approx(longhand(RATES))
    explained = plain.explain("life_expectancy", year=2015, year_from=2013)
    assert explained.files.load_id.tolist() == [1, 2]
    assert explained.sums == ("Population: the sum of the years 2013, 2014, 2015.",)

    plain.revert(2)
    assert (2013, 2015) not in periods_of(plain)


def test_a_parent_adds_parts_that_came_pooled_to_parts_that_did_not(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", made_up.regions(A="P", B="P"))
    years = [2013, 2014, 2015]
    people = [population("A", PERIOD, people=150_000), population("B", years)]
    lite.load("population", *people, compute=False)
    lite.load("deaths", deaths("A", PERIOD, scale=6), deaths("B", years))
    assert one(lite, "life_expectancy", region="P").value == approx(longhand(1.5 * RATES))


def test_status_says_why_a_period_has_no_figure(lite):
    lite.configure({"life_table.periods": [3]})
    lite.load("population", population("A", [2014, 2015]), compute=False)
    lite.load("deaths", deaths("A", [2014, 2015]), deaths("B", PERIOD), compute=False)
    told = str(lite.status())
    assert "3 years, deaths missing for some of their years: A; 2013-2015 (pooled)" in told
    assert "population missing: B; 2013-2015 (pooled)" in told


def test_a_yearly_mean_does_not_pass_for_a_sum(lite):
    def warnings(rows):
        return " ".join(lite.load("population", rows, compute=False).loads[0].warnings)

    assert "--multiply 3" in warnings(population("A", PERIOD))
    assert not warnings(population("A", 2015))
    assert "far below the sum of their years" in warnings(population("A", PERIOD, people=50_001))
    assert "pooled" not in warnings(population("A", PERIOD, people=150_000))
    with pytest.raises(InputError, match="one year"):
        warnings(population("A", PERIOD, basis="jan1"))


def test_a_table_of_three_years_keeps_its_period(lite):
    lite.load("life-table", shared.PROJECT / "tests/cases/files/period_table.csv")
    stored = lite.sql("SELECT DISTINCT year_from, year FROM published_life_tables")
    assert stored.to_numpy().tolist() == [[2017, 2019]]
    assert periods_of(lite) == [(2017, 2019)]


def test_ons_healthy_life_expectancy_under_its_own_period(lite):
    lite.configure({"life_table.a0": 0.1})
    for kind in ("population", "deaths", "prevalence"):
        lite.load(kind, pd.read_csv(shared.path(f"data/ons_hle/{kind}.csv")).assign(year=PERIOD))
    expected = pd.read_csv(shared.path("data/ons_hle/expected_scotpho.csv")).iloc[0]
    life, healthy = one(lite, "life_expectancy"), one(lite, "evsi")
    assert (life.value, healthy.value) == approx((expected.life_expectancy, expected.hle), abs=1e-8)
    assert (healthy.year_from, healthy.year) == (2013, 2015)
    assert "partial_period" not in healthy.flags
    assert lite.status().missing == ()


@pytest.mark.slow
def test_ons_life_tables_load_under_their_periods(lite):
    lite.load(
        "life-table", shared.path("data/downloads/ons_life_tables.xlsx"), set={"region": "UK"}
    )
    rows = lite.series("life_expectancy", age=0)
    assert set(rows.year - rows.year_from) == {2}
    by_period = rows.pivot(index="year", columns="sex", values="value")
    assert ((by_period[["male", "female"]] - [79.37, 83.06]).abs() < 0.01).all(axis=1).any()


def test_pooled_parts_neither_replace_nor_divide_a_parents_own_years(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", made_up.regions(A="P", B="P", C="Q", D="Q"))
    years = [2013, 2014, 2015]
    people = [population(["P", "Q"], years, people=5e5), population(list("ABCD"), PERIOD)]
    lite.load("population", *people, compute=False)
    lite.load("deaths", deaths("P", years, scale=10), deaths(list("ABCD"), PERIOD, scale=1.5))
    found = one(lite, "life_expectancy", region="P", year=2015, year_from=2013)
    assert found.value == approx(longhand(RATES))
    assert lite.sql("SELECT * FROM series WHERE region = 'Q'").empty


@pytest.mark.slow
def test_pooled_parts_are_not_added_across_a_change_of_map(lite):
    lite.configure({"life_table.a0": 0.1})
    tree = made_up.regions(A="P", B="P", C="P")
    lite.load("regions", tree.assign(last_year=["", 2013, "", ""], merged_into=["", "A", "", ""]))
    people = [population("B", 2013), population(["A", "C"], [2013, 2014, 2015])]
    lite.load("population", *people, compute=False)
    lite.load("deaths", deaths(list("ABC"), PERIOD, scale=3))
    assert lite.sql("SELECT * FROM series WHERE region = 'P'").empty
    why = "P as the sum of its regions' deaths, 2013-2015 (pooled): its regions changed"
    assert why in str(lite.status())

    lite.load("deaths", deaths("P", PERIOD, scale=7))
    assert why not in str(lite.status())
    found = one(lite, "life_expectancy", region="P", year_from=2013)
    assert found.value == approx(longhand(RATES))  # seven regions' years of deaths, and of people


def test_a_pooled_period_that_holds_a_break_is_flagged(lite):
    tree = made_up.regions(A="P", B="P")
    lite.load("regions", tree.assign(last_year=["", 2013, ""], merged_into=["", "A", ""]))
    lite.load("population", population("A", PERIOD, basis="exposure"), compute=False)
    lite.load("deaths", deaths("A", PERIOD))
    assert "break" in one(lite, "life_expectancy", region="A").flags
