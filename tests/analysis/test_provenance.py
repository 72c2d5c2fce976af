"""Releases, `diff` and `explain`."""

import hashlib
from pathlib import Path

import pandas as pd
import pytest

from evsi import EvsiError
from registry.domain.kinds import RESULT
from tests import made_up
from tests.made_up import RATES, longhand
from tests.offices import BOTH, steady_progress


def file(name, rows):
    rows.to_csv(name, index=False)
    return Path(name)


def load(registry, kind, name, rows, **options):
    return registry.load(kind, file(name, rows), **options).loads[0].load_id


def two_regions(registry):
    place = (["A", "B"], 2020, BOTH)
    load(registry, "regions", "regions.csv", made_up.regions(A="P", B="P"), compute=False)
    load(registry, "population", "population.csv", made_up.population(*place), compute=False)
    load(registry, "deaths", "deaths.csv", made_up.deaths(*place), compute=False)
    load(registry, "prevalence", "survey.csv", made_up.prevalence(*place))
    registry.release("one")
    return registry


@pytest.mark.slow
def test_a_release_gives_the_same_answers_after_revisions_settings_and_reverts(registry):
    steady_progress(registry, [2010, 2011, 2012], BOTH)
    by_cause = load(
        registry, "deaths", "x.csv", made_up.deaths("A", [2010, 2012], BOTH, cause="x", scale=0.2)
    )

    def answers(**when):
        registry.export("out.csv", **when)
        ways = [registry.decompose(by=by, **when) for by in ("age", "cause", "effect")]
        tables = [
            registry.series(**when),
            registry.trend(**when),
            registry.gaps("evsi", **when),
            *ways,
        ]
        texts = [str(registry.explain(code, **when)) for code in ("evsi", "evsi_gain")]
        return [table.to_csv() for table in tables] + texts + [Path("out.csv").read_text("utf-8")]

    registry.release("one")
    released = answers()
    registry.load("deaths", made_up.deaths("A", 2012, scale=1.1))
    masks = {"disclosure.min_count": 6000, "disclosure.cause_factor": 1}
    registry.configure({"life_table.method": "greville"} | masks)
    registry.load(
        "measures", pd.DataFrame({"measure": ["gali"], "name": "New", "break_years": "2011"})
    )
    registry.revert(by_cause)
    registry.load("deaths", made_up.deaths("A", [2011, 2012], BOTH, cause="x", scale=0.3))
    assert answers(as_of="one") == released
    assert all(now != then for now, then in zip(answers(), released, strict=True))


@pytest.mark.slow
def test_diff_names_the_load_behind_each_revision_and_no_other(registry):
    two_regions(registry).configure({"life_table.a0": 0.1})
    registry.release("two")
    load(registry, "deaths", "late.csv", made_up.deaths("A", scale=1.1), compute=False)
    load(registry, "prevalence", "recoded.csv", made_up.prevalence("B", 2020, "male", scale=0.9))
    load(registry, "deaths", "again.csv", made_up.deaths("B"))
    rows = registry.diff("two", age=0, indicator=["life_expectancy", "evsi"])
    reasons = rows.set_index(["indicator", "region", "sex"]).reason
    late, recoded = "load 5 (late.csv)", "load 6 (recoded.csv)"
    assert set(rows.change) == {"revised"}
    assert set(reasons["life_expectancy"]) == {late}
    assert reasons["evsi"].to_dict() == {
        ("A", "all"): late,
        ("A", "female"): late,
        ("B", "all"): recoded,
        ("B", "male"): recoded,
        ("P", "all"): f"{late}; {recoded}",
        ("P", "female"): late,
        ("P", "male"): recoded,
    }
    (row,) = registry.diff(
        "two", age=0, indicator="life_expectancy", region="A", sex="female"
    ).itertuples()
    assert (row.before, row.after) == pytest.approx((longhand(RATES), longhand(1.1 * RATES)))
    assert set(registry.diff("one", "two").reason) == {
        "setting life_table.a0 (andreev-kingkade to 0.1)"
    }


@pytest.mark.slow
def test_diff_after_reverts(lite):
    two_regions(lite).revert(load(lite, "deaths", "wrong.csv", made_up.deaths("A", scale=1.1)))
    assert lite.diff("one").empty
    lite.revert(4)
    rows = lite.diff("one", measure="gali")
    assert set(zip(rows.change, rows.reason, strict=True)) == {
        ("withdrawn", "revert of load 4 (survey.csv)")
    }
    assert len(rows) == len(lite.series(as_of="one", measure="gali"))


@pytest.mark.slow
def test_diff_names_a_classification_and_a_list_that_drops_a_cause(lite):
    lite.load("population", made_up.population())
    both = pd.concat(made_up.deaths(cause=cause, scale=0.5) for cause in "xy")
    lite.load("deaths", both, complete=True)
    lite.release("one")
    load(lite, "causes", "causes.csv", made_up.causes(x="g"))
    assert set(lite.diff("one").reason) == {"load 3 (causes.csv)"}
    lite.release("two")
    load(lite, "deaths", "only-x.csv", both[both.cause == "x"], complete=True)
    assert set(lite.diff("two").reason) == {"load 4 (only-x.csv)"}


def test_diff_refuses_what_would_pass_for_no_change(lite):
    lite.load("population", made_up.population(), compute=False)
    for release, scale in (("one", 1), ("two", 1.01)):
        lite.load("deaths", made_up.deaths(scale=scale))
        lite.release(release)
    with pytest.raises(EvsiError, match="earlier one first"):
        lite.diff("two", "one")
    with pytest.raises(EvsiError, match="No figure has year 2002"):
        lite.diff("one", year=2002)


@pytest.mark.slow
def test_explain_names_the_files_in_force_with_their_checksums(lite):
    two_regions(lite)
    load(lite, "deaths", "late.csv", made_up.deaths("A", scale=1.1))

    def files(code, **filters):
        return list(lite.explain(code, **filters).files.file_name)

    assert files("life_expectancy", region="A", sex="female") == ["population.csv", "late.csv"]
    assert files("life_expectancy", region="A", sex="male") == ["population.csv", "deaths.csv"]
    assert files("evsi") == [
        "regions.csv",
        "population.csv",
        "deaths.csv",
        "survey.csv",
        "late.csv",
    ]
    told = lite.explain("evsi", region="A", sex="female")
    assert hashlib.sha256(Path("late.csv").read_bytes()).hexdigest() in str(told)
    assert "life_table.method = chiang" in str(told) and "Sullivan" in str(told)
    assert len(told.history) == 2

    load(lite, "deaths", "total.csv", made_up.deaths("P", 2020, BOTH, scale=2))
    assert files("life_expectancy") == ["regions.csv", "population.csv", "total.csv"]


def years(table, weight=1, suffix=""):
    return (table[f"person_years{suffix}"] * weight).sum() / table[f"survivors{suffix}"].iloc[0]


REDONE = {
    "life_expectancy": ({}, years),
    "evsi": ({"measure": "mobility"}, lambda t: years(t, t.weight)),
    "years_in_state": ({"state": "severe"}, lambda t: years(t, t.weight)),
    "weighted_expectancy": ({}, lambda t: years(t, t.weight)),
    "evsi_gain": (
        {"cause": "cancer", "measure": "limitation"},
        lambda t: years(t, t.weight_without, "_without") - years(t, t.weight),
    ),
    "hospital_days": ({}, lambda t: years(t, t.days / t.exposure)),
    "hospital_days_cause_deleted": (
        {"cause": "mental"},
        lambda t: years(t, (t.days - t.cause_days) / t.exposure, "_without"),
    ),
    "linked_prevalence": (
        {"cause": "cancer"},
        lambda t: t.corrected_rate.cov(t.death_rate) / t.death_rate.var(),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("code", REDONE)
def test_the_working_table_gives_the_figure_back(demo, code):
    filters, redo = REDONE[code]
    told = demo.explain(code, sex="male", age=65, **filters)
    assert redo(told.table) == pytest.approx(told.figure["value"], rel=1e-9)


@pytest.mark.parametrize(
    "code", ["prevalence", "corrected_deaths", "state_fit_slope", "evsi_period"]
)
def test_other_figures_have_files_and_a_table(demo, code):
    figure = demo.series(code, region="DEMO").iloc[-1]
    told = demo.explain(code, **figure[RESULT[1:]])
    assert len(told.table) and len(told.files) and f"{figure.value:.6g}" in str(told)


def test_a_figure_without_a_value_is_explained_too(lite):
    lite.load("population", made_up.population(people=100), compute=False)
    lite.load("deaths", made_up.deaths(scale=0.002))
    assert "No value\n  Flags: small_population" in str(lite.explain("life_expectancy"))


def test_a_working_table_shows_no_zero_for_a_suppressed_count(lite):
    rows = made_up.deaths().astype({"deaths": object})
    rows.loc[rows.age == 75, "deaths"] = "Suppressed"
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", rows)
    table = lite.explain("life_expectancy", age=65).table.set_index("age")
    assert table.loc[:75].isna().all(axis=None)
    assert table.life_expectancy[85] == pytest.approx(1 / made_up.RATES[-1])


def test_the_deaths_that_complete_a_period_are_the_reason_for_its_prevalence(lite):
    lite.configure({"life_table.periods": [2]})
    lite.load("population", made_up.population("A", [2019, 2020]), compute=False)
    lite.load("prevalence", made_up.prevalence())
    lite.release("before")
    load = lite.load("deaths", made_up.deaths("A", [2019, 2020])).loads[0].load_id
    assert set(lite.diff("before", indicator="prevalence").reason) == {f"load {load} (DataFrame)"}


def test_explain_says_what_is_left_to_choose(demo):
    with pytest.raises(EvsiError, match=r"Name one measure \(limitation, mobility\)"):
        demo.explain("evsi")
