"""A survey extended by ratios. All data are invented, but for ONS's."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests import shared
from tests.commands import query, run
from tests.estimates.prevalence.test_prevalence import BOTH, LATER, answers, country, load, shares
from tests.intake.reading import located, refusal
from tests.made_up import AGES, RATES, longhand, one, table
from tests.pyramid import WOMENS_SHARE

SURVEYED = ["15-79", "80-84"]
AGE = np.array(AGES)


def ratios(values=(1.05, 0.5), *place, ages=("0-14", "85+"), measure="m"):
    return table(*place, ages=list(ages), measure=measure, ratio=list(values))


def test_ons_from_its_survey_and_ratios_through_the_command_line():
    folder = shared.path("data/ons_hle")
    survey = pd.read_csv(folder / "survey.csv").dropna(subset="respondents")
    healthy = survey.weighted_good / survey.weighted_base
    survey[["age"]].assign(state="healthy", prevalence=healthy, n=survey.respondents).to_csv(
        "prevalence.csv", index=False
    )
    place = [
        f"--set={each}" for each in ("region=UK", "year=2013-2015", "sex=male", "measure=health")
    ]
    run("init")
    run("settings", "life_table.a0=0.1")
    for kind in ("population", "deaths"):
        run("load", kind, folder / f"{kind}.csv", "--recode=year:2015=2013-2015", "--no-compute")
    assert "health-ratios" in run("load", "prevalence", "prevalence.csv", *place)
    assert query("SELECT value FROM series WHERE indicator = 'evsi'").value.isna().all()

    run("load", "health-ratios", folder / "survey.csv", *place, "--rename=adjustment_factor=ratio")
    found = query("SELECT * FROM series WHERE indicator = 'evsi' ORDER BY age")
    assert found.value[0] == approx(63.11, abs=0.005)
    assert list(found.value) == approx(list(pd.read_csv(folder / "expected_scotpho.csv").hle))
    assert set(found["flags"]) == {"extended_by_ratios"}


def test_states_and_causes_keep_their_shares_and_new_bands_their_sources_error(registry):
    country(registry)
    states = [shares(p, ages=SURVEYED, state=s) for s, p in (("a", [0.1, 0.3]), ("b", [0.1, 0.1]))]
    load(registry, "prevalence", *states, shares(0.1, ages=["15-84"], cause="c"), **LATER)
    loaded = registry.load("health-ratios", ratios()).loads[0]

    healthy = np.select([AGE < 15, AGE < 80, AGE < 85], [0.84, 0.8, 0.6], 0.3)
    found = one(registry, "evsi")
    assert found.value == approx(longhand(RATES, healthy))
    young = longhand(RATES, np.select([AGE < 15, AGE < 80], [1.05, 1], 0))
    old = longhand(RATES, np.select([AGE < 80, AGE < 85], [0, 1], 0.5))
    assert found.se == approx(np.hypot(young * 0.02, old * np.sqrt(0.24 / 400)), rel=0.01)
    assert one(registry, "years_in_state", age=85, state="a").value == approx(0.525 / RATES[-1])
    # At 85, state a has its share of disability, a / (a + 0.1), of 1 - 0.5 (0.9 - a).
    low, high = (a / (a + 0.1) * (1 - 0.5 * (0.9 - a)) / RATES[-1] for a in (0.2999, 0.3001))
    of_the_survey = (high - low) / 0.0002 * np.sqrt(0.3 * 0.7 / 400)
    of_deaths = 0.525 * one(registry, "life_expectancy", age=85).se
    found = one(registry, "years_in_state", age=85, state="a")
    assert found.se == approx(np.hypot(of_the_survey, of_deaths), rel=1e-4)
    spared = (1 - healthy) * np.where(AGE < 80, 0.5, 0.25)
    assert one(registry, "evsi_gain").value == approx(longhand(RATES, spared))
    assert list(registry.series("prevalence", state="").dropna(subset="value").age) == [15, 80]

    registry.revert(loaded.load_id)
    assert "no_open_band" in one(registry, "evsi").flags


def test_respondents_are_extended_and_both_sexes_take_the_mean_ratio(lite):
    country(lite, "A", 2020, BOTH)
    lite.load("survey", answers(2, "A", 2020, BOTH, ages=range(60, 85)), **LATER)
    load(lite, "health-ratios", ratios(), ratios([0.7], "A", 2020, "male", ages=["85+"]))
    found = lite.series("evsi_share", age=85).set_index("sex")
    both = 56 - 16 * WOMENS_SHARE[-1]
    assert found.value.to_dict() == approx({"female": 40, "male": 56, "all": both})
    assert set(found["flags"]) == {"extended_by_ratios"}
    assert "below_survey_age" in one(lite, "evsi", sex="female").flags


@pytest.mark.parametrize(
    ("ages", "values", "place", "said"),
    [
        (["85+"], [82], (2, "ratio"), "--multiply 0.01"),
        (["85-89"], [0.8], (2, "age"), "one stretch"),
        (["0-64", "65+"], [1, 0.8], (3, "age"), "one stretch"),
        (["0-4", "10-14", "85+"], [1, 1, 1], (4, "age"), "one stretch"),
        (["85+", "90+"], [0.8, 0.7], (3, "age"), "overlaps"),
    ],
)
def test_faulty_ratios(ages, values, place, said):
    error = refusal("health-ratios", ratios(values, ages=ages))
    assert place in located(error)
    assert said in str(error)
