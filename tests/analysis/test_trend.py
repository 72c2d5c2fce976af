import numpy as np
import pandas as pd
import pytest
from scipy import stats

from evsi import EvsiError
from tests import made_up
from tests.commands import refusal, run
from tests.offices import BOTH, steady_progress

TABLE_III = {  # (year, life expectancy, EVSI), twice, and the verdict
    "US-1": ((1958, 69.5, 67.2), (1966, 70.2, 68.2), "relative_compression"),
    "US-2": ((1966, 70.0, 56.5), (1976, 72.7, 56.0), "pandemic"),
    "JP": ((1966, 70.88, 68.08), (1970, 71.93, 68.78), "relative_expansion"),
    "CA-men": ((1951, 66.3, 59.8), (1978, 70.8, 61.1), "relative_expansion"),
    "CA-women": ((1951, 70.8, 64.1), (1978, 78.3, 66.1), "relative_expansion"),
}


def test_robines_table_three(lite):
    """The paper prints no tables, so these are invented to have its expectancies."""
    tables, shares = [], []
    for region, (*ends, _) in TABLE_III.items():
        for year, life, healthy in ends:
            place, years = (region, year, "all", [0, 40, 80]), [3.8e6, 2.6e6, 1e5 * life - 6.4e6]
            tables.append(made_up.table(*place, survivors=[1e5, 9e4, 4e4], person_years=years))
            shares.append(made_up.table(*place, measure="m", prevalence=1 - healthy / life))
    lite.load("life-table", pd.concat(tables), compute=False)
    lite.load("prevalence", pd.concat(shares))
    found = lite.trend(region=list(TABLE_III), public=False).set_index("region")
    for region, (first, last, verdict) in TABLE_III.items():
        assert found.verdict[region] == verdict
        assert found.evsi_change[region] == pytest.approx(last[2] - first[2])
        assert found.life_expectancy_change[region] == pytest.approx(last[1] - first[1])


def test_a_move_within_its_sampling_error_does_not_count(lite):
    steady_progress(lite, [2010, 2015], n=100_000)
    assert lite.trend(sex="female").verdict.item() == "relative_compression"
    lite.load("prevalence", made_up.prevalence("A", 2015, scale=0.96, n=30))
    reading = lite.trend(sex="female").iloc[0]
    assert reading.evsi_change > 0.1 and reading.verdict == "inconclusive"


def declare_break(registry, year):
    registry.load("measures", pd.DataFrame({"measure": ["gali"], "break_years": [str(year)]}))


def flag_prevalence(registry, year):
    registry.load("prevalence", made_up.prevalence("A", year, flags="b"))


def flag_deaths(registry, year):
    registry.load("deaths", made_up.deaths("A", year, flags="b"))


@pytest.mark.parametrize("mark", [declare_break, flag_prevalence, flag_deaths])
@pytest.mark.slow
def test_nothing_crosses_a_break(lite, mark):
    steady_progress(lite, range(2010, 2018)).configure({"life_table.periods": [1, 3]})
    mark(lite, 2014)

    def spans(**asked):
        found = (
            lite.trend(sex="female", **asked),
            lite.decompose(sex="female", by="effect", **asked),
        )
        return {(row.start, row.end) for rows in found for row in rows.itertuples()}

    assert spans() == {(2014, 2017)}
    assert spans(start=2011) == {(2011, 2013)}
    assert spans(end=2013) == {(2010, 2013)}
    assert spans(pooled=3) == {(2016, 2017)}  # 2014-16 is the first period wholly after it

    across = lite.trend(sex="female", start=2013, end=2014).iloc[0]
    assert across.verdict == "" and np.isnan(across.evsi_change) and "breaks in 2014" in across.note
    with pytest.raises(EvsiError, match="breaks in 2014"):
        lite.decompose(sex="female", by="effect", start=2013, end=2014)
    assert set(lite.decompose(sex="female").start) == {2014 if mark is flag_deaths else 2010}


@pytest.mark.slow
@pytest.mark.parametrize("mark", [declare_break, flag_deaths])
def test_a_break_between_two_surveys_counts(lite, mark):
    steady_progress(lite, [2010, 2015])
    lite.load("population", made_up.population("A", 2012))
    mark(lite, 2012)
    assert lite.trend(sex="female").verdict.item() == ""


@pytest.mark.slow
def test_a_break_in_the_latest_year_leaves_the_years_before(lite):
    declare_break(steady_progress(lite), 2015)
    reading = lite.trend(sex="female").iloc[0]
    assert (reading.start, reading.end) == (2010, 2014) and "breaks in 2015" in reading.note


def test_without_prevalence_there_is_a_change_but_no_verdict(argentina):
    reading = argentina.trend().iloc[0]
    assert reading.life_expectancy_change > 0
    assert reading.verdict == "" and "needs EVSI" in reading.note


def test_stale_results_get_no_verdict(lite):
    steady_progress(lite, [2010, 2015])
    lite.load("deaths", made_up.deaths("A", 2015, scale=2), compute=False)
    with pytest.raises(EvsiError, match="evsi compute"):
        lite.trend(sex="female")


@pytest.mark.slow
def test_a_break_counts_in_a_year_that_has_no_life_table(lite):
    """Populations come from censuses. The men's break is not the women's."""
    steady_progress(lite, [2010, 2015], BOTH).release("unbroken")
    marked = made_up.deaths("A", 2012, "male", flags="b")
    lite.load("deaths", made_up.deaths("A", 2012), marked)
    found = lite.trend().set_index("sex")
    assert list(found.index[found.verdict != ""]) == ["female"]
    assert found.note[["male", "all"]].str.contains("breaks in 2012").all()
    assert (lite.trend(as_of="unbroken").verdict != "").all()


@pytest.mark.slow
def test_a_population_without_evsi_is_named_beside_those_that_have_it(lite):
    steady_progress(lite, [2010, 2015])
    lite.load("population", made_up.population("B", [2010, 2015]), compute=False)
    lite.load("deaths", made_up.deaths("B", 2010), made_up.deaths("B", 2015, scale=0.9))
    lite.configure({"life_table.a0": 0.1})
    reading = lite.trend(region=["A", "B"], public=False).set_index("region").loc["B"]
    change = made_up.longhand(0.9 * made_up.RATES) - made_up.longhand(made_up.RATES)
    assert reading.life_expectancy_change == pytest.approx(change) and "needs EVSI" in reading.note
    parts = lite.decompose(by="effect", region=["A", "B"])
    assert set(parts.region) == {"A"}
    assert parts.attrs["notes"][0].startswith("B, female, all: It has no evsi")


@pytest.mark.slow
def test_a_regression_reads_every_period_and_needs_no_sample_size(lite):
    steady_progress(lite, range(2010, 2020), n=np.nan).configure({"life_table.periods": [1, 2, 3]})
    evsi = lite.series("evsi", age=0).query("year == year_from")
    line = stats.linregress(evsi.year, evsi.value)
    reading = lite.trend(sex="female", method="regression", public=False).iloc[0]
    assert (reading.periods, reading.verdict) == (10, "relative_compression")
    assert (reading.evsi_change, reading.evsi_se) == pytest.approx(
        (9 * line.slope, 9 * line.stderr)
    )

    pairs = lite.trend(sex="female", method="auto", pooled=2).iloc[0]
    assert (pairs.method, pairs.periods, pairs.start, pairs.end) == ("regression", 5, 2011, 2019)
    assert lite.trend(sex="female", method="auto", pooled=3).method.item() == "endpoints"
    too_few = lite.trend(sex="female", method="regression", pooled=3).iloc[0]
    assert too_few.verdict == "" and "has 3" in too_few.note
    assert "regression" in run("trend", "--method", "regression", db=lite.database.path)
    assert "not a method" in refusal("trend", "--method", "spline", db=lite.database.path)

    for method in ("endpoints", "regression"):  # disability falls by 4% a year
        found = lite.trend("prevalence", method=method, sex="female").iloc[0]
        assert found.annual_change == pytest.approx(-4)


def test_the_demos_small_district_has_no_verdict_of_pandemic(demo):
    found = demo.trend(region="D08", sex="female", age=65, start=2015)
    gains = found[(found.life_expectancy_change > 0) & (found.evsi_change > 0)]
    assert (
        len(gains) and "inconclusive" in set(gains.verdict) and "pandemic" not in set(gains.verdict)
    )


def test_a_sample_of_one_cluster_supports_no_verdict(lite):
    lite.load("population", made_up.population("A", [2010, 2015]), compute=False)
    lite.load(
        "deaths", made_up.deaths("A", 2010), made_up.deaths("A", 2015, scale=0.8), compute=False
    )
    asked = [
        made_up.table(
            "A", year, ages=list(range(15, 95)), measure="m", cluster="only", stratum="s"
        ).assign(
            state=lambda rows, one_in=one_in: np.where(rows.age % one_in, "healthy", "limited")
        )
        for year, one_in in ((2010, 5), (2015, 2))
    ]
    lite.load("survey", *asked)
    reading = lite.trend(sex="female", public=False).iloc[0]
    assert reading.evsi_change < -10 and reading.verdict == "inconclusive"
    assert np.isnan(reading.evsi_se) and "no_degrees_of_freedom" in reading["flags"]


def test_no_trend_crosses_a_change_of_ground_or_of_source_between_two_censuses(lite):
    changing = {"region": ["A", "B", "C"], "name": "Invented", "last_year": ["", "2015", ""]}
    lite.load("regions", pd.DataFrame(changing).assign(merged_into=["", "A", ""]), compute=False)
    lite.load("population", made_up.population(["A", "C"], [2011, 2021]), compute=False)
    before, after = made_up.deaths(["A", "C"], 2011), made_up.deaths(["A", "C"], 2021, scale=1.5)
    lite.load("deaths", before, after, made_up.deaths("C", 2016, flags="b"))
    for code in (None, "standardised_death_rate"):
        notes = lite.trend(code, region=["A", "C"]).note
        assert len(notes) == 2 and notes.str.contains("breaks in 2016").all()
