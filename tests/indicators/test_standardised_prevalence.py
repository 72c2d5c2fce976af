"""Against R's survey package on NHANES, and longhand on invented data."""

import numpy as np
import pandas as pd
from pytest import approx

from tests import shared
from tests.commands import query, run
from tests.estimates.prevalence.test_replicates import EXPECTED, METHODS, survey
from tests.made_up import AGES, SHARES, one, population, prevalence, table

CODE = "standardised_prevalence"
ESP = np.array([1, 4, 5.5, 5.5, 5.5, 6, 6, 6.5, 7, 7, 7, 7, 6.5, 6, 5.5, 5, 4, 2.5, 2.5]) / 100


def standardise_on(registry, ages, weights):
    rows = pd.DataFrame({"standard": "own", "age": ages, "weight": weights})
    registry.load("standards", rows, compute=False)
    registry.configure({"rates.standard": "own"})


def test_nhanes_through_the_command_line():
    folder = shared.path("reference/standardised_prevalence")
    run("init")
    run("load", "standards", folder / "standard.csv", "--set", "standard=us")
    run("settings", "rates.standard=us")
    run(
        "load",
        "survey",
        folder / "survey.csv",
        "--set=region=US",
        "--set=year=2010",
        "--set=measure=m",
    )
    found = query(f"SELECT * FROM series WHERE indicator = '{CODE}' ORDER BY sex")
    expected = pd.read_csv(folder / "expected.csv").sort_values("sex")
    assert list(found.age) == [20] * 3
    assert [*found.value, *found.se] == approx([*expected.value, *expected.se], rel=1e-9)


def test_the_covariance_of_replicates_is_rs(lite):
    standardise_on(lite, ["60-69", "70-79", "80+"], [5, 3, 2])
    lite.load("survey", *map(survey, ["linearised", *METHODS]))
    found = lite.series(CODE).set_index("measure").sort_index()
    r = EXPECTED.xs("overall", level="age").sort_index()
    assert [*found.value, *found.se] == approx([*r.value, *r.se], rel=1e-9)


def test_a_table_longhand_and_its_working(lite):
    lite.load("prevalence", prevalence())
    found, se = one(lite, CODE), np.sqrt(ESP**2 @ (SHARES * (1 - SHARES)) / 400)
    assert (found.value, found.se) == approx((ESP @ SHARES, se))
    assert (found.ci_low, found.ci_high) == approx(found.value + np.array([-1, 1]) * 1.959964 * se)
    assert "European Standard" in str(
        lite.explain(CODE, region="A", year=2020, sex="female", age=0)
    )


def test_bands_are_joined_by_population_and_never_split(lite):
    standardise_on(lite, ["0-39", "40+"], [3, 1])
    people = np.linspace(9000, 1000, len(AGES))
    lite.load("population", population(people=people), compute=False)
    split = table(ages=["0-29", "30-49", "50+"], measure="split", prevalence=0.2, n=100)
    short = table(ages=["0-39", "40-84"], measure="short", prevalence=0.2, n=100)
    lite.load("prevalence", prevalence(["A", "B"]), split, short)
    young = np.array(AGES) < 40
    means = [np.average(SHARES[ages], weights=people[ages]) for ages in (young, ~young)]
    found = lite.series(CODE).set_index(["region", "measure"])
    assert found.value.dropna().to_dict() == approx({("A", "gali"): np.dot([0.75, 0.25], means)})
    assert found["flags"]["A", "split"] == "bands_do_not_fit,low_open_age"
    assert found["flags"]["A", "short"] == "no_open_band"
    assert found["flags"]["B", "gali"] == "missing"


def test_respondents_are_grouped_on_the_standards_bands(lite):
    standardise_on(lite, ["18-42", "43+"], [1, 1])
    ages = np.arange(18, 98)
    rows = table(ages=ages, measure="m", state=np.where(ages % 43 < 4, "limited", "healthy"))
    lite.load("survey", rows)
    assert one(lite, CODE, age=18).value == approx((0 + 8 / 55) / 2)
