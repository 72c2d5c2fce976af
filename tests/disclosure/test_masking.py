"""Each test is a reader who tries to get a withheld figure back from the public ones."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import null_space

from registry.methods import disclosure
from registry.methods.disclosure import Sums
from tests import made_up
from tests.made_up import AGES, RATES, SHARES, one
from tests.offices import BOTH, withheld

ESTIMATE = ["value", "se", "ci_low", "ci_high"]


def determined(equations, hidden):
    """The hidden unknowns that the equations fix, by dense linear algebra."""
    if not hidden.any():
        return hidden[:0]
    free = null_space(np.asarray(equations, float)[:, hidden])
    return np.abs(free).max(axis=1, initial=0) < 1e-9


def sums_along(rows, column, total_of):
    """An equation for each total: its parts less itself. An absent total is taken as known."""
    others = [name for name in ("region", "sex", "cause") if name != column]
    line, codes = rows.groupby(others).ngroup().to_numpy(), rows[column].to_numpy()
    totals = rows[column].map(total_of).fillna("").to_numpy()
    for number, total in set(zip(line[totals != ""], totals[totals != ""], strict=True)):
        yield (line == number) * ((totals == total) * 1 - (codes == total))


def test_a_cell_that_joins_two_hidden_blocks_is_protected():
    counts = np.full((4, 4), 50.0)
    counts[:2, :2] = counts[2:, 2:] = counts[1, 2] = 3
    cells, small = np.arange(16), counts.ravel() < 5
    equations = [cells // 4 == i for i in range(4)] + [cells % 4 == i for i in range(4)]
    assert determined(equations, small).sum() == 1  # though each sum has two hidden cells or more
    hidden = disclosure.protect(
        small, counts.ravel(), [*map(Sums.of_groups, (cells // 4, cells % 4))]
    )
    assert not determined(equations, hidden).any()


def test_two_ones_do_not_hide_each_other():
    counts, row = np.array([1.0, 1, 0, 30, 8, 40]), Sums.of_groups(np.zeros(6, int))
    hidden = disclosure.protect(disclosure.small(counts, 5), counts, [row], 5)
    assert list(counts[hidden]) == [1, 1, 8]


@given(st.integers(0, 10**6))
def test_no_cell_of_a_table_with_totals_can_be_solved_for(seed):
    table = np.random.default_rng(seed).poisson(9, (5, 4, 2)).astype(float)
    for axis in range(3):
        table = np.concatenate([table, table.sum(axis, keepdims=True)], axis)
    cells, counts = np.arange(table.size).reshape(table.shape), table.ravel()
    relations, equations = [], []
    for axis in range(3):
        lines = np.moveaxis(cells, axis, -1).reshape(-1, table.shape[axis])
        sums, place = np.divmod(np.arange(lines.size), lines.shape[1])
        relations.append(Sums(lines.ravel(), sums, np.where(place < place.max(), 1, -1)))
        equations += [
            np.isin(cells, line[:-1]).ravel() * 1 - (cells == line[-1]).ravel() for line in lines
        ]
    hidden = disclosure.protect(disclosure.small(counts, 5), counts, relations, 5)
    assert not determined(equations, hidden).any()
    assert not hidden.all()


def test_argentinas_small_counts_cannot_be_solved_for(argentina):
    regions = dict(
        argentina.sql("SELECT region, parent FROM regions WHERE parent <> ''").to_numpy()
    )
    rows = argentina.sql(
        "SELECT * FROM series_public WHERE indicator = 'corrected_deaths' AND year = 2023"
    )
    true = argentina.series("corrected_deaths", year=2023)
    assert (
        len(withheld(true[true.value.between(0.01, 4.99)])) == true.value.between(0.01, 4.99).sum()
    )
    assert withheld(rows)[ESTIMATE].isna().all(axis=None)
    assert 0.4 < len(withheld(rows)) / len(rows) < 0.5
    for _, own in rows.groupby("age"):
        equations = [
            *sums_along(own, "region", regions),
            *sums_along(own, "sex", dict.fromkeys(BOTH, "all")),
            *sums_along(own, "cause", lambda cause: "every"),
        ]
        assert not determined(equations, own.value.isna().to_numpy()).any()


@pytest.mark.slow
def test_linked_indicators_give_no_withheld_count_back(argentina):
    """Lethality × prevalence × population is the count, and a mean gives the age that it lacks."""
    deaths = withheld(argentina.series("corrected_deaths", region="AR"))
    assert len(deaths)
    for row in deaths.itertuples():
        cell = {"year": row.year, "sex": row.sex, "cause": row.cause, "public": True}
        codes = [f"linked_{name}" for name in ("prevalence", "incidence", "lethality")]
        assert argentina.series(codes, age=row.age, **cell).value.isna().all()
        assert argentina.series([f"{code}_mean" for code in codes], **cell).value.isna().all()


def test_a_withheld_cause_has_no_contribution_of_its_own(argentina):
    gains = withheld(argentina.series("life_expectancy_gain", age=0, sex="male"))
    region = gains.region.iloc[0]
    asked = {"by": "cause", "region": region, "sex": "male"}
    public, true = argentina.decompose(**asked), argentina.decompose(**asked, public=False)
    assert set(public.cause[public.contribution.isna()]) == set(gains.cause[gains.region == region])
    assert public.contribution.sum() == pytest.approx(
        true.contribution.sum(skipna=False), abs=0.005 * len(public)
    )


def few_old_deaths(region, count, years=2020):
    return made_up.table(region, years, deaths=[*50_000 * RATES[:-1], count])


def population_with_few_old(region, years=2020):
    return made_up.population(region, years, people=[*[50_000] * (len(AGES) - 1), 60])


@pytest.fixture
def three_regions(registry):
    """At 85 and over, A has 12 deaths, B 15 and C thousands. Only B has a survey and hospitals."""
    registry.load("regions", made_up.regions(A="P", B="P", C="P"), compute=False)
    for kind, tables in {
        "population": [*map(population_with_few_old, "AB"), made_up.population("C")],
        "deaths": [few_old_deaths("A", 12), few_old_deaths("B", 15), made_up.deaths("C")],
        "prevalence": [made_up.prevalence("B", n=4000)],
        "hospital-days": [made_up.table("B", days=100)],
    }.items():
        registry.load(kind, pd.concat(tables), compute=False)
    registry.configure({"ages": [0, 85]})
    return registry


@pytest.mark.slow
def test_a_mask_for_a_neighbours_sake_reaches_every_indicator_and_output(three_regions):
    registry = three_regions
    assert withheld(registry.series()).empty
    registry.release("one")
    registry.load("population", made_up.population("A", people=[*[50_000] * 18, 9]), compute=False)
    small = registry.load("deaths", few_old_deaths("A", 4)).loads[0].load_id

    public = registry.sql("SELECT * FROM series_public")
    registry.export("out.csv")
    registry.export("out.xlsx")
    for rows in (public, pd.read_csv("out.csv"), pd.read_excel("out.xlsx", engine="calamine")):
        old = rows[(rows.age == 85) & (rows.indicator != "prevalence")]
        hidden = old[old.region.isin(["A", "B"])]
        assert {"evsi_share", "days_out_of_hospital", "life_expectancy"} < set(hidden.indicator)
        assert hidden[ESTIMATE].isna().all(axis=None) and len(withheld(hidden)) == len(hidden)
        assert rows.value.isna().sum() == len(hidden)
    assert one(registry, "life_expectancy", region="A", age=85).value == pytest.approx(9 / 4)
    assert "2.25," not in Path("out.csv").read_text("utf-8")

    changes = registry.diff("one", public=True, region="B").query("indicator != 'smr'")
    assert changes[["before", "after", "difference"]].isna().all(axis=None)
    assert changes.reason.str.startswith("disclosure control").all() and len(changes)
    gaps = registry.gaps("life_expectancy", between="region", sex="female", age=85)
    assert list(gaps["first"][gaps.gap.notna()]) == ["C"]

    registry.revert(small - 1)
    registry.revert(small)
    assert withheld(registry.series()).empty


def test_unreliable_is_published_and_confidential_is_not(lite):
    lite.load("population", population_with_few_old("A"))
    lite.load("deaths", few_old_deaths("A", 12))
    shown = one(lite, "life_expectancy", age=85, public=True)
    assert (shown.value, shown.flags) == (pytest.approx(5), "unreliable")
    lite.configure({"disclosure.min_count": 13})
    hidden = one(lite, "life_expectancy", age=85, public=True)
    assert np.isnan(hidden.value) and "confidential" in hidden.flags


@pytest.mark.slow
def test_hospital_days_give_no_withheld_gain_back(lite):
    """Days in and out of hospital add up to the years gained. Only B has hospital days."""
    lite.load("regions", made_up.regions(A="P", B="P"))
    lite.load("population", made_up.population(["A", "B"]))
    lite.load("deaths", made_up.deaths(["A", "B"]))
    lite.load("hospital-days", made_up.table("B", days=9000))
    lite.load("deaths", made_up.deaths("B", cause="x", scale=0.3))
    assert lite.series(region="B", cause="x", public=True).value.notna().all()
    lite.load("deaths", made_up.deaths("A", cause="x", scale=1e-4))
    rows = lite.series(region="B", cause="x", public=True)
    assert "days_out_of_hospital_change" in set(rows.indicator) and rows.value.isna().all()


@pytest.mark.slow
def test_a_pooled_period_gives_no_withheld_year_back(lite):
    years = range(2015, 2021)
    lite.configure({"life_table.periods": [1, 3]})
    lite.load("population", made_up.population("A", years))
    lite.load("deaths", made_up.deaths("A", years))
    lite.load("deaths", made_up.deaths("A", years, cause="x", scale=0.2))
    lite.load("deaths", made_up.deaths("A", 2017, cause="x", scale=1e-4))
    lite.load("deaths", made_up.deaths("A", 2019, cause="x", scale=0.3))  # 2017 is not recomputed
    hidden = withheld(lite.series("life_expectancy_gain", age=65))
    assert set(zip(hidden.year_from, hidden.year, strict=True)) == {
        *((2017, 2017), (2015, 2017), (2016, 2018), (2017, 2019))
    }
    lite.configure({"life_table.periods": [3]})
    assert withheld(lite.series()).empty


@pytest.mark.slow
@pytest.mark.parametrize("band", [0, 3, 10, 18])
def test_expectancies_give_no_withheld_prevalence_back(lite, band):
    """Between two ages, the years with disability are the table's years times the prevalence."""
    shares = np.where(np.arange(len(AGES)) == band, 2 / 400, SHARES)
    lite.load("population", made_up.population())
    lite.load("deaths", made_up.deaths())
    lite.load("prevalence", made_up.prevalence(prevalence=shares))
    table = lite.sql("SELECT * FROM life_tables ORDER BY age")
    public = lite.series(public=True).set_index(["indicator", "age"]).value
    hidden = public["prevalence"].isna().to_numpy()
    shown = public[["evsi", "evsi_share", "years_in_state"]].dropna().index.get_level_values("age")
    equations = [table.person_years * (table.age >= age) / 1e5 for age in set(shown)]
    assert hidden[band] and not determined(equations, hidden).any()
    assert public["evsi"][[0, 45, 65]].notna().all()


def test_strict_masks_leave_no_expectancy_that_adds_up_a_withheld_band(lite):
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", made_up.deaths(), compute=False)
    few = np.where(np.array(AGES) == 50, 2 / 400, SHARES)
    lite.load("prevalence", made_up.prevalence(prevalence=few))
    assert list(withheld(lite.series("evsi")).age) == [50]
    lite.release("lenient")
    lite.configure({"disclosure.strict": True})
    assert list(withheld(lite.series("evsi")).age) == [age for age in AGES if age <= 50]
    assert set(lite.diff("lenient").reason) == {"setting disclosure.strict (False to True)"}


def test_a_whole_panel_gives_no_withheld_pair_of_waves_back(demo):
    rows = demo.series("panel_transitions", public=True)
    hidden = rows.value.isna().groupby([rows.sex, rows.age, rows.state]).agg(["sum", "size"])
    assert hidden["sum"].any() and (hidden["sum"][hidden["size"] > 1] != 1).all()


@pytest.mark.parametrize(
    ("people", "reason"), [(50_000, "wide_interval"), (200, "small_population")]
)
def test_a_count_too_small_for_a_value_is_not_left_to_subtraction(lite, people, reason):
    """In the open band, (value / se)² is the number of deaths, and P's less B's are A's."""
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    populations = made_up.population("A", people=[*[people] * 18, 12]), made_up.population("B")
    lite.load("population", *populations, compute=False)
    lite.load("deaths", made_up.table("A", deaths=[*people * RATES[:-1], 1]), made_up.deaths("B"))
    true = lite.series("life_expectancy", age=85).set_index("region")
    counts = (true.value / true.se) ** 2
    assert reason in true["flags"]["A"] and counts["P"] - counts["B"] == pytest.approx(1)
    public = lite.series("life_expectancy", age=[65, 85], public=True).dropna(subset="value")
    assert list(public.region[public.age == 85]) == ["P"]
    assert {"B", "P"} <= set(public.region[public.age == 65])
