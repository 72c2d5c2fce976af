"""A part is not the whole: totals are derived only where nothing shows that parts fall short."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from registry.domain.flags import Flag
from registry.domain.rows import Rows
from registry.estimates.figures import NO_COUNT, figures
from tests import made_up
from tests.made_up import RATES, longhand, one
from tests.pyramid import deaths, population

BOTH = ["female", "male"]


@pytest.fixture
def plain(lite):
    lite.configure({"life_table.a0": 0.1})
    return lite


def years_of(registry, code="life_expectancy", **filters):
    rows = registry.sql(f"SELECT * FROM series WHERE indicator = '{code}' AND age = 0")
    for name, value in filters.items():
        rows = rows[rows[name] == value]
    return sorted(rows.year)


@pytest.mark.slow
def test_a_country_does_not_take_the_figures_of_its_only_declared_region(plain):
    plain.load("regions", made_up.regions(A="P"))
    plain.load("population", population("A", [2019, 2020]), compute=False)
    plain.load("deaths", deaths("A", [2019, 2020]))
    assert years_of(plain, region="P") == [2019, 2020]  # nothing shows that P is more than A

    plain.release("before")
    national = plain.load("deaths", deaths("P", 2019, scale=12)).loads[0]
    assert years_of(plain, region="P") == []
    assert len(plain.series("life_expectancy", region="P", age=0, as_of="before")) == 2
    assert "they add up to 8.3% of its own deaths of 2019" in str(plain.status())
    reasons = plain.diff("before").query("year == 2020").reason
    assert set(reasons.str.contains(f"load {national.load_id}")) == {True}
    plain.load("population", population("P", [2019, 2020], people=500_000))
    assert years_of(plain, region="P") == [2019]
    assert one(plain, "life_expectancy", region="P").value == approx(longhand(1.2 * RATES))

    plain.revert(national.load_id)  # the population alone still shows it
    assert years_of(plain, region="P") == []


@pytest.mark.parametrize(("whole", "years"), [("true", [2020]), ("false", []), ("", [])])
def test_whole_overrides_other_years_but_never_the_years_own_population(plain, whole, years):
    plain.load("regions", made_up.regions(A="P", B="P").assign(whole=["", "", whole]))
    rows = [population(["A", "B"], [2019, 2020]), population("P", 2019, people=500_000)]
    plain.load("population", *rows, compute=False)
    plain.load("deaths", deaths(["A", "B"], [2019, 2020]))
    assert years_of(plain, region="P") == years


def test_parts_that_exceed_a_population_are_not_divided_by_it(plain):
    plain.load("regions", made_up.regions(A="P", B="P"))
    rows = [population(["A", "B"], [2019, 2020]), population("P", 2019)]
    plain.load("population", *rows, compute=False)
    plain.load("deaths", deaths(["A", "B"], [2019, 2020]))
    assert years_of(plain, region="P") == [2020]


def test_deaths_of_unknown_residence_stop_only_the_sum_of_deaths(plain):
    plain.load("regions", made_up.regions(A="P", B="P"))
    rows = [population(["A", "B"], [2019, 2020, 2021]), population("P", 2019, people=100_000)]
    plain.load("population", *rows, compute=False)
    rows = [deaths(["A", "B"], [2019, 2020, 2021]), deaths("P", [2019], scale=2.1)]
    plain.load("deaths", *rows, deaths("P", 2020, scale=2.01))
    assert years_of(plain, region="P") == [2019, 2020]


def test_parts_that_cover_fewer_ages_do_not_fall_short(plain):
    plain.load("regions", made_up.regions(A="P", B="P"))
    plain.load("population", population(["A", "B"], [2019, 2020]), compute=False)
    old = deaths(["A", "B"], [2019, 2020]).query("age >= 80")
    plain.load("deaths", old, deaths("P", 2019, scale=2), partial_ages=True)
    assert len(plain.series("life_expectancy", region="P", age=80)) == 2


def test_sexes_that_fell_short_are_added_only_where_a_total_vouches_for_them(plain):
    plain.load("population", population("A", [2019, 2020, 2021], BOTH), compute=False)
    totals = [deaths("A", 2019, "all", scale=2.2), deaths("A", 2021, "all", scale=2)]
    plain.load("deaths", pd.concat([deaths("A", [2019, 2020, 2021], BOTH), *totals]))
    assert years_of(plain, sex="all") == [2019, 2021]
    assert years_of(plain, sex="male") == [2019, 2020, 2021]
    assert "men's deaths fall short of the total (A; 2019)" in str(plain.status())
    assert "Deaths: the sum of women and men." in str(plain.explain("life_expectancy", year=2021))
    assert plain.explain("life_expectancy", sex="male").sums == ()


def test_causes_that_fell_short_are_not_their_parent(plain):
    plain.load("causes", made_up.causes(x="xy", y="xy"))
    plain.load("population", population("A", [2019, 2020]), compute=False)
    scales = {"all": 1, "x": 0.1, "y": 0.1}
    rows = [deaths("A", [2019, 2020], cause=cause, scale=s) for cause, s in scales.items()]
    plain.load("deaths", pd.concat([*rows, deaths("A", 2019, cause="xy", scale=0.3)]))
    assert years_of(plain, "life_expectancy_gain", cause="xy") == [2019]
    plain.load("causes", made_up.causes(x="xy", y="xy").assign(whole=["", "true", ""]))
    assert years_of(plain, "life_expectancy_gain", cause="xy") == [2019, 2020]


def test_a_complete_list_that_fell_short_is_not_all_causes(plain):
    plain.load("population", population("A", [2019, 2020]), compute=False)
    listed = [deaths("A", [2019, 2020], cause=cause, scale=0.4) for cause in "xy"]
    plain.load("deaths", pd.concat(listed), complete=True)
    assert years_of(plain) == [2019, 2020]
    plain.load("deaths", deaths("A", 2019))
    assert years_of(plain) == [2019]


def test_a_new_code_without_a_parent_is_told(plain):
    plain.load("regions", made_up.regions(A="P"))
    plain.load("causes", made_up.causes(x="xy"))
    rows = pd.concat(deaths(["A", "N"], cause=cause, scale=0.1) for cause in "xz")
    warnings = " ".join(plain.load("deaths", rows, compute=False).loads[0].warnings)
    assert "for N, which the sum for P therefore leaves out" in warnings
    assert "for z, which the sum for xy therefore leaves out" in warnings
    assert not plain.load("population", population(["A", "P"]), compute=False).loads[0].warnings


def test_an_impossible_life_is_not_published(plain):
    """A 25th of the deaths, as when a file of one region is loaded under its country's code."""
    plain.load("population", population(people=5e6), compute=False)
    plain.load("prevalence", made_up.prevalence(), compute=False)
    plain.load("deaths", deaths(scale=100 * 0.04))
    for code in ("life_expectancy", "evsi"):
        rows = plain.series(code)
        assert rows.value.isna().all()
        assert rows["flags"].str.contains("impossible").all()


@pytest.mark.parametrize(
    ("indicator", "bounds", "values", "kept"),
    [
        ("evsi_share", (0, 100), [-1, 0, 100, 101], [False, True, True, False]),
        ("state_expectancy", (0, np.inf), [-1, 0, 58, 59], [False, True, True, False]),
        ("evsi_gain", (0, np.inf), [-1, 0], [True, True]),
    ],
)
def test_the_last_guard(indicator, bounds, values, kept):
    keys = Rows({"region": ["A"] * len(values)}).assign(year=2020, year_from=2020)
    value = np.array(values, float)[:, None]
    rows = figures(indicator, keys, np.array([65]), value, people=NO_COUNT, bounds=bounds).frame()
    assert rows.value.notna().tolist() == kept
    assert (rows["flags"] == int(Flag.IMPOSSIBLE)).tolist() == [not each for each in kept]


def test_an_only_child_is_not_divided_by_its_parents_population(plain):
    plain.load("regions", made_up.regions(A="P"))
    plain.load("population", population("P"), compute=False)
    plain.load("deaths", deaths("A"))
    assert years_of(plain, region="P") == []
    assert "nothing shows that its only region is all of it" in str(plain.status())
    plain.load("regions", made_up.regions(A="P").assign(whole=["", "true"]))
    assert years_of(plain, region="P") == [2020]


def test_a_parents_own_life_table_comes_before_its_childrens_counts(plain):
    plain.load("regions", made_up.regions(A="P", B="P"))
    plain.load("life-table", made_up.table("P", survivors=np.exp(-RATES.cumsum())), compute=False)
    plain.load("population", population(["A", "B"]), compute=False)
    plain.load("deaths", deaths(["A", "B"]))
    assert "published_table" in one(plain, "life_expectancy", region="P").flags
    plain.load("regions", made_up.regions(A="P", B="P").assign(whole=["", "", "true"]))
    assert one(plain, "life_expectancy", region="P").value == approx(longhand(RATES))


def test_status_asks_whether_regions_with_no_population_are_all_of_their_parent(lite):
    lite.load("regions", tree := made_up.regions(A="P", B="P"), compute=False)
    lite.load("population", population("P"), compute=False)
    lite.load("deaths", deaths(["A", "B"]), compute=False)
    question = "P: its own population is set against its regions' deaths"
    assert question in str(lite.status())

    halves = lite.load("population", population(["A", "B"], people=25_000), compute=False)
    assert question not in str(lite.status())
    lite.revert(halves.loads[0].load_id)
    lite.load("regions", tree.assign(whole=["true" if r == "P" else "" for r in tree.region]))
    assert question not in str(lite.status())
