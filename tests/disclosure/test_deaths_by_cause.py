"""Deaths by cause and age, against a reader who tries whole numbers. All data here are invented."""

import numpy as np
import pandas as pd
import pytest

from tests import made_up
from tests.disclosure import country, death_reader
from tests.offices import withheld
from tests.shared import PROJECT

CASES = PROJECT / "tests/cases/masks"


def load_case(registry, name, *kinds, times=1):
    """With `times`, that many times the people, and the deaths of every cause but suicide."""
    for kind in kinds:
        rows = pd.read_csv(CASES / f"{name}-{kind}.csv")
        if kind in rows:
            rows[kind] *= np.where(rows.get("cause", "") == "X70", 1, times)
        registry.load(kind, rows, complete=kind == "deaths", compute=kind == "deaths")


@pytest.mark.slow
@pytest.mark.parametrize("seed", [100, 107])
def test_no_count_by_cause_or_by_cause_and_age_is_recovered(lite, seed):
    people, deaths = country.invent(seed)
    country.load(lite, people, deaths)
    puzzles = [*death_reader.puzzles(lite, people, deaths)]
    assert sum(len(secrets) for _, secrets in puzzles) > 900
    assert [(each.place, each.name) for each, secrets in puzzles if each.unmoved(secrets)] == []
    totals, recovered = death_reader.recovered_totals(lite, deaths)
    assert len(totals) > 50 and not recovered
    for code in ("standardised_death_rate", "life_expectancy_gain"):
        main = lite.series(code, region=country.PARENT, sex="all", age=0, public=True)
        assert {"other_cancer", "heart"} <= set(main.cause[main.value.notna()])


@pytest.mark.slow
def test_the_reader_succeeds_if_five_deaths_are_enough_for_every_figure(lite):
    lite.configure({"disclosure.cause_factor": 1})
    people, deaths = country.invent(100)
    country.load(lite, people, deaths)
    few = [(p, s) for p, s in death_reader.puzzles(lite, people, deaths) if p.truth.sum() < 15]
    found = [(puzzle, secrets) for puzzle, each in few if (secrets := puzzle.recovered(each))]
    assert sum(len(secrets) for _, secrets in found) > 20
    assert all(puzzle.unmoved(secrets[:1]) for puzzle, secrets in found[:3])


def test_five_suicides_have_a_crude_rate_and_nothing_that_tells_their_ages(lite):
    load_case(lite, "cause-ages", "population", "deaths")
    rows = lite.series(cause="suicide", public=True)
    assert {"years_of_life_lost", "life_expectancy_gain"} < set(withheld(rows).indicator)
    assert dict(rows.dropna(subset="value")[["indicator", "value"]].to_numpy()) == {
        "crude_death_rate": 43.1
    }
    assert withheld(lite.series(cause="")).empty


@pytest.mark.parametrize("times", [1, 20])
def test_the_preventable_rate_less_lung_cancer_gives_no_suicides(lite, times):
    """With 20 times the deaths, lung cancer is public and the list has over 1,000."""
    load_case(lite, "preventable", "causes", "population", "deaths", times=times)
    premature = lite.series("premature_death_rate", public=True).set_index("cause").value
    assert np.isnan(premature["suicide"]) and np.isnan(premature["lung"]) == (times == 1)
    lists = lite.series(["preventable_death_rate", "avoidable_death_rate"], public=True)
    assert len(withheld(lists)) == 2


def test_a_list_is_public_if_what_its_large_causes_leave_is_large(lite):
    ranges = {"lung": "C34", "accidents": "V01-Y98", "colon": "C18", "dementia": "G30"}
    lite.load("causes", pd.DataFrame({"cause": [*ranges], "name": "", "icd10": [*ranges.values()]}))
    lite.load("population", made_up.population(), compute=False)
    rows = [made_up.table(cause=code, deaths=20) for code in ("C34.9", "X70", "C18.9", "G30.9")]
    lite.load("deaths", pd.concat(rows), complete=True)
    assert withheld(lite.series(cause="")).empty
    assert lite.series("preventable_death_rate", public=True).value.notna().all()


def test_all_ages_less_the_public_age_groups_leave_no_small_count(argentina):
    """The crude rate gives the deaths at all ages, of which the groups leave out the children."""
    children = argentina.sql(
        "SELECT region, year, sex, cause FROM deaths WHERE age < 15 "
        "GROUP BY region, year, sex, cause HAVING sum(deaths) BETWEEN 1 AND 4"
    )
    rows = argentina.series("corrected_deaths").dropna(subset="value")
    cell = ["region", "year", "sex", "cause"]
    hidden = withheld(rows).groupby(cell).size()
    assert hidden.min() > 1 and len(beside := rows.merge(children)[cell]) > 100
    assert pd.MultiIndex.from_frame(beside).isin(hidden.index).all()


def test_a_withheld_gain_does_not_say_that_its_cause_took_the_last_band(lite):
    lite.load("population", made_up.population(), compute=False)
    last = made_up.table(deaths=[0] * 18 + [3], cause="x")
    others = made_up.deaths(cause="y").assign(deaths=lambda rows: rows.deaths * (rows.age < 85))
    lite.load("deaths", pd.concat([last, others]), complete=True)
    for public in (False, True):
        gain = made_up.one(lite, "life_expectancy_gain", cause="x", public=public)
        assert ("cause_takes_open_band" in gain.flags) == (not public)
        assert "confidential" in gain.flags
