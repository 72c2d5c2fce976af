"""Panels, from a file to mortality by state and EVSI from incidence."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from evsi.demo import people
from tests import made_up
from tests.commands import query, run
from tests.made_up import assert_same_series, one
from tests.shared import reference

PLACE = {"region": "X", "measure": "adl"}


def reference_panel(case, states, column="state"):
    """The cases have no calendar: their first interviews are put in 2000."""
    rows = reference(f"panel/{case}/panel")
    state = rows[column].map(dict(enumerate([*states, "dead"], start=1)) | {99: "unknown"})
    return rows[["person", "age", "sex"]].assign(state=state, year=2000, **PLACE)


def test_sim20000_through_the_command_line(location):
    reference_panel("sim20000", ["healthy", "disabled"]).to_csv("panel.csv", index=False)
    run("init", db=location)
    run("load", "panel", "panel.csv", db=location)
    rows = query("SELECT * FROM series WHERE indicator = 'evsi_from_state' AND age = 65", location)
    healthy = rows[rows.state == "healthy"].set_index("sex")
    assert_allclose(healthy.value[["female", "male"]], [14.85, 13.65], atol=0.15, rtol=0)
    assert healthy.eval("value - 0.5 < ci_low < value < ci_high < value + 0.5").all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "model", "states"),
    [
        ("sim20000", "recovery", ["healthy", "disabled"]),
        ("paquid1000", "norecovery_ratio", ["healthy", "demented"]),
    ],
)
def test_expectancies_match_the_reference(lite, case, model, states):
    lite.load("measures", pd.DataFrame({"measure": ["adl"], "reversible": [model == "recovery"]}))
    lite.load("panel", reference_panel(case, states))
    expected = reference(f"panel/{case}/integrated_expectancies")
    expected = expected.query("model == @model and fit == 'age_following' and age == 75")
    expected, at = expected.set_index("quantity").value, {"age": 75, "sex": "all"}
    assert one(lite, "evsi_period", **at).value == approx(expected["period_e.1"], abs=0.01)
    assert one(lite, "period_prevalence", **at).value == approx(expected["period_share2"], abs=1e-3)
    for state, quantity in zip(states, ("e11", "e21"), strict=True):
        found = one(lite, "evsi_from_state", state=state, **at)
        assert found.value == approx(expected[quantity], abs=0.01)


def simulated(rng, size, rates, waves=(1984, 1986), ages=(70, 95)):
    """Invented lives under constant moves, `rates[from][to]`; the last state is death."""
    rates = np.array([*rates, np.zeros(len(rates) + 1)])
    names = np.array(["healthy", *(f"grade{n}" for n in range(1, len(rates) - 1)), "dead"])
    person = pd.DataFrame({"person": range(size), "sex": "female"} | PLACE)
    age, state = rng.uniform(*ages, size), rng.integers(len(rates) - 1, size=size)
    tables = [person.assign(year=waves[0], age=age, state=names[state])]
    for last, year in pairwise(waves):
        alive, time, moving = names[state] != "dead", np.zeros(size), np.ones(size, bool)
        while (moving := moving & (names[state] != "dead")).any():
            out = rates[state].cumsum(axis=1)
            time += moving * rng.exponential(size=size) / out[:, -1].clip(1e-9)
            moving &= time < year - last
            state = np.where(moving, (rng.random((size, 1)) * out[:, -1:] > out).sum(axis=1), state)
        time = np.minimum(time, year - last)
        rows = person.assign(
            year=(last + 0.5 + time).astype(int), age=age + time, state=names[state]
        )
        tables.append(rows[alive])
        age += year - last
    return tables


@pytest.mark.slow
def test_belangers_design_recovers_true_rates():
    """Completed ages, only the year of death, a tenth of those years unknown, and some lost."""
    rng, size = np.random.default_rng(1991), 150_000
    age, dependent = rng.uniform(70, 96, size), rng.random(size) < 0.4
    level = np.where(dependent, 0.12, 0.045)  # the rate at 80, which rises as age to the power 6
    lived = 80 * ((age / 80) ** 7 + rng.exponential(size=size) * 7 / (80 * level)) ** (1 / 7) - age
    first = pd.DataFrame(
        {"person": range(size), "sex": "female", "year": 1984, "age": age // 1, "wave": 1}
    )
    first["state"] = np.where(dependent, "dependent", "healthy")
    dead = lived < 2
    second = first.assign(
        wave=2,
        year=np.where(dead, np.where(rng.random(size) < 0.1, np.nan, (1984.5 + lived) // 1), 1986),
        age=np.where(dead, np.nan, first.age + 2),
        state=first.state.mask(dead, "dead"),
    )[rng.random(size) > 0.05]
    run("init")
    for rows in (first, second):
        rows.to_csv("wave.csv", index=False, float_format="%g")
        run("load", "panel", "wave.csv", "--set", "region=X", "--set", "measure=adl")

    rows = query(
        "SELECT * FROM series WHERE indicator = 'state_death_rate' AND age IN (80, 85, 90)"
    )
    truth = np.where(rows.state == "dependent", 0.12, 0.045) * ((rows.age + 0.5) / 80) ** 6
    assert len(rows) == 6
    assert_allclose(rows.value, truth, rtol=0.06)  # sampling error is at most 1.7%
    lost = query("SELECT sum(value) AS n FROM series WHERE state LIKE '%>lost'")
    assert lost.n[0] == size - len(second)


def test_four_living_states(lite):
    rates = [
        [0, 0.10, 0.03, 0.02, 0.02],
        [0.15, 0, 0.12, 0.04, 0.05],
        [0.04, 0.10, 0, 0.15, 0.10],
        [0.02, 0.03, 0.08, 0, 0.25],
    ]
    lite.load("panel", pd.concat(simulated(np.random.default_rng(4), 12_000, rates)))
    found = lite.series("transition_rate", age=82).set_index("state")
    names = ["healthy", "grade1", "grade2", "grade3", "dead"]
    truth = pd.Series(
        {f"{names[i]}>{names[j]}": rates[i][j] for i in range(4) for j in range(5) if i != j}
    )
    assert set(found.index) == set(truth.index)
    assert ((found.value - truth).abs() < 3.5 * found.se).all()
    parts = lite.series(["evsi_period", "years_in_state_period"], age=82).value.sum()
    assert parts == approx(one(lite, "life_expectancy_period", age=82).value)


@pytest.mark.slow
def test_waves_one_at_a_time_or_together(registry, lite):
    waves = [
        w.assign(**PLACE) for w in people.panel(np.random.default_rng(0), (2019, 2021, 2023), 2000)
    ]
    for wave in waves:
        registry.load("panel", wave)
    lite.load("panel", pd.concat(waves).sample(frac=1, random_state=0))
    assert_same_series(registry.series(), lite.series())
    periods = lite.series("evsi_period")
    assert set(zip(periods.year_from, periods.year, strict=True)) == {
        (2019, 2021),
        (2021, 2023),
        (2019, 2023),
    }

    seen = pd.concat(waves).query("state != 'dead' and sex == 'male' and 80 <= age < 85")
    key = {"sex": "male", "age": 80, "year_from": 2019, "year": 2023}
    assert one(lite, "panel_prevalence", **key).value == approx((seen.state == "dependent").mean())
    # The invented population is stationary, so the two ways to EVSI estimate the same thing.
    sullivan, period = (one(lite, code, **key) for code in ("evsi_panel_sullivan", "evsi_period"))
    assert period.ci_low < sullivan.value < period.ci_high


def test_an_unsupported_transition_is_named_and_blocks_nothing(registry):
    no_recovery = simulated(np.random.default_rng(5), 1500, [[0, 0.1, 0.03], [0, 0, 0.15]])
    registry.load("population", made_up.population("X", 1985), compute=False)
    registry.load("deaths", made_up.deaths("X", 1985), compute=False)
    registry.load("panel", pd.concat(no_recovery))
    assert "cannot support the transition grade1>healthy" in str(registry.status())
    assert set(registry.series("evsi_period")["flags"]) == {"unsupported_transition"}
    assert one(registry, "life_expectancy").value > 0
    assert one(registry, "state_life_expectancy", age=80, state="grade1").value > 0

    ratio = one(registry, "panel_death_rate_ratio", age=75).value
    panel = registry.series("panel_death_rate", age=range(75, 80)).value.mean()
    assert ratio == approx(panel / made_up.RATES[made_up.AGES.index(75)], rel=0.02)

    registry.load("measures", pd.DataFrame({"measure": ["adl"], "reversible": [False]}))
    found = one(registry, "evsi_from_state", age=80, state="healthy")
    assert abs(found.value - (1 - np.exp(-0.13 * 40)) / 0.13) < 3 * found.se


def test_identifiers_stay_in_the_panel_view(location):
    rows = pd.concat(simulated(np.random.default_rng(6), 800, [[0, 0.1, 0.03], [0.1, 0, 0.15]]))
    rows.assign(person="secret" + rows.person.astype(str)).to_csv("panel.csv", index=False)
    said = [
        run("init", db=location),
        run("load", "panel", "panel.csv", db=location),
        run("status", db=location),
    ]
    said += [
        run("sql", f"SELECT * FROM {view}", db=location) for view in ("series_history", "loads")
    ]
    run("report", "--region", "X", "--out", "x.html", db=location)
    assert "secret" not in "".join([*said, Path("x.html").read_text("utf-8")])
    assert "secret" in run("sql", "SELECT * FROM panel", db=location)


def test_completed_ages_at_death_beside_exact_ones_at_interview(lite):
    rates = [[0, 0.1, 0.03], [0.1, 0, 0.15]]
    rows = pd.concat(simulated(np.random.default_rng(7), 4000, rates))
    lite.load("panel", rows.assign(age=rows.age.mask(rows.state == "dead", rows.age // 1)))
    found = one(lite, "transition_rate", age=82, state="grade1>dead")
    assert abs(found.value - 0.15) < 3 * found.se


@pytest.mark.slow
def test_a_later_wave_is_the_reason_for_revising_an_earlier_pair(lite):
    rates, waves = [[0, 0.1, 0.03], [0.1, 0, 0.15]], (1984, 1986, 1988)
    first, second, third = simulated(np.random.default_rng(8), 800, rates, waves)
    absent = (second.person % 10 == 0) & (second.state != "dead")
    lite.load("panel", first, second[~absent])
    lite.release("two-waves")
    lite.load("panel", third, compute=False)
    assert lite.series("evsi_period", year=1986)["flags"].str.contains("stale").all()
    lite.compute()
    assert set(lite.diff("two-waves", indicator="evsi_period", year=1986).reason) == {
        "load 3 (DataFrame)"
    }
