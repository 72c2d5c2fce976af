"""Life tables whose deaths stop before their population does."""

import numpy as np
import pandas as pd
import pytest

from registry.analysis.closure_effect import closure_effect
from registry.analysis.snapshot import snapshot
from registry.methods.closure import closed_with_population
from registry.methods.life_table import Conventions, from_rates, remaining, variance
from tests import made_up, shared

LARGEST_ERRORS = {75: 0.25, 80: 0.12, 85: 0.10}  # years, by the age at which deaths are open


def british(name, column):
    rows = pd.read_csv(shared.path(f"data/native/GBR_NP.{name}_1x1.txt"), sep=r"\s+", skiprows=2)
    rows = rows.rename(columns=str.lower).melt(["year", "age"], ["female", "male"], "sex", column)
    return rows.assign(region="UK")


def french(name):
    return pd.read_csv(shared.path(f"data/france/{name}.csv")).assign(region="FR")


def open_at(deaths, last):
    age = deaths.age.astype(str).str.rstrip("+").astype(int).clip(upper=last)
    rows = deaths.assign(
        age=age.astype(str) + np.where(age == last, "+", ""), region=deaths.region + str(last)
    )
    return rows.groupby(["region", "year", "sex", "age"], as_index=False).deaths.sum()


@pytest.mark.slow
def test_france_and_the_united_kingdom_against_single_ages(lite):
    for deaths, people in (
        (french("deaths"), french("population")),
        (british("Deaths", "deaths"), british("Exposures", "population")),
    ):
        lasts = [110, *LARGEST_ERRORS]
        copies = [people.assign(region=people.region + str(last)) for last in lasts]
        lite.load("population", pd.concat(copies), compute=False)
        lite.load("deaths", pd.concat(open_at(deaths, last) for last in lasts), compute=False)

    def at_birth():
        rows = lite.series("life_expectancy", age=0, sex=["female", "male"])
        rows = rows.assign(country=rows.region.str[:2], last=rows.region.str[2:].astype(int))
        return rows.pivot(index=["country", "year", "sex"], columns="last", values="value")

    lite.compute()
    constant = at_birth()
    with snapshot(lite.database) as snap:
        foretold = closure_effect(snap, "FR80", 2019, 2019)
        assert closure_effect(snap, "FR110", 2019, 2019) is None
    lite.configure({"life_table.closure": "population"})
    closed = at_birth()

    assert len(closed) == 102
    for last, limit in LARGEST_ERRORS.items():
        assert (constant[last] - constant[110]).abs().max() > 5 * limit
        assert (closed[last] - constant[110]).abs().max() < limit
    moved = (closed[80] - constant[80])["FR", 2019, foretold.sex]
    assert foretold.change == pytest.approx(moved) and moved < -0.5
    flags = made_up.one(lite, "life_expectancy", region="FR80", year=2019, sex="male").flags
    assert flags == "closed_with_population"


def test_a_population_that_stops_with_the_deaths_changes_nothing(lite):
    lite.configure({"life_table.closure": "population", "life_table.a0": 0.1})
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", made_up.deaths())
    found = made_up.one(lite, "life_expectancy")
    assert (found.value, found.flags) == (pytest.approx(made_up.longhand(made_up.RATES)), "")


@pytest.mark.parametrize("size", [20_000, 300_000])
@pytest.mark.parametrize("open_age", [75, 85])
@pytest.mark.slow
def test_intervals_cover_the_truth(size, open_age):
    """An invented, growing population, whose logit of mortality is a line in age."""
    fine = np.array([0, 1, *range(5, 105, 5)])
    middles = fine + np.append(np.diff(fine) / 2, 3)
    rates = 1 / (1 + np.exp(12.3 - 0.115 * middles)) + 2e-4
    truth = from_rates(fine, rates, Conventions())
    people = truth.person_years * np.exp(-0.01 * middles)
    people *= size / people.sum()

    starts = np.flatnonzero(fine <= open_age)
    drawn = np.random.default_rng(size + open_age).poisson(people * rates, (3000, len(fine)))
    deaths = np.add.reduceat(drawn, starts, axis=1).astype(float)
    exposure = np.broadcast_to(np.add.reduceat(people, starts), deaths.shape)
    table = from_rates(fine[starts], deaths / exposure, Conventions())
    old = fine >= open_age
    table = closed_with_population(table, deaths, exposure, fine[old], people[old])
    error = np.abs(remaining(table) - remaining(truth)[starts])
    covered = (error < 1.96 * np.sqrt(variance(table, deaths))).mean(axis=0)
    assert covered[np.isin(fine[starts], [0, 65, open_age])] == pytest.approx(0.95, abs=0.02)
