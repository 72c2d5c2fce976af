"""Which deaths and years of a panel count. All the lives here are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from registry.indicators import multistate
from tests.indicators.test_panels import PLACE, simulated
from tests.made_up import assert_same_series, one

RATES = [[0, 0.08, 0.03], [0.15, 0, 0.12]]
AT_80 = {"age": 80, "state": "healthy"}


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    """Drawing the intervals is most of a small panel's cost."""
    monkeypatch.setattr(multistate, "DRAWS", 60)


def lives(seed, size, waves, **columns):
    tables = simulated(np.random.default_rng(seed), size, RATES, waves)
    rows = pd.concat((t.assign(wave=w) for t, w in zip(tables, waves, strict=True)))
    return rows.assign(**columns).reset_index(drop=True)


def periods(rows):
    return set(zip(rows.year_from, rows.year, strict=True))


def test_deaths_change_nothing_by_coming_late_or_apart(lite):
    rows = lives(1, 400, (2010, 2012, 2014, 2016))
    rows = rows[(rows.person % 10 > 0) | (rows.wave != 2014) | (rows.state == "dead")]
    lite.load("panel", rows[rows.wave < 2016].drop(columns="wave"))
    expected = lite.series()
    assert periods(expected) == {(2010, 2012), (2012, 2014), (2010, 2014)}
    lite.revert(1)

    # Those who missed the last wave are asked for a clear month between it and their death.
    age_in_2014 = rows.groupby("person").age.transform("min") + 4
    dead = (rows.state == "dead") & ~rows.age.between(age_in_2014, age_in_2014 + 0.1)
    seen = (rows.state != "dead") & (rows.wave < 2016)
    lite.load("panel", rows[seen].drop(columns="wave"), compute=False)
    lite.load("panel", rows[dead].drop(columns="wave"))
    assert_same_series(lite.series(), expected)


def test_those_who_miss_a_wave_and_come_back_were_alive(lite):
    rows = lives(2, 1500, (2010, 2012, 2014)).replace({"state": {"grade1": "healthy"}})
    misses = (rows.wave == 2012) & (rows.person % 5 == 0) & (rows.state != "dead")
    lite.load("panel", rows[rows.wave < 2014])
    key = {"year_from": 2010, "year": 2012, **AT_80}
    expected = one(lite, "state_death_rate", **key).value
    lite.load("panel", rows[~misses & (rows.wave == 2012)], compute=False)
    lite.load("panel", rows[rows.wave == 2014])
    assert one(lite, "state_death_rate", **key).value == approx(expected, rel=0.005)


def test_uneven_gaps_without_waves(lite):
    """Each person is seen every 1, 2 or 3 years, and deaths are traced to the end of 2018."""
    rng, size, rate = np.random.default_rng(3), 6000, 0.1
    people = pd.DataFrame({"person": range(size), "sex": "female", "state": "healthy"} | PLACE)
    entry, age = rng.uniform(2010, 2012, size), rng.uniform(70, 85, size)
    lived, time, tables = rng.exponential(1 / rate, size), np.zeros(size), []
    for _ in range(9):
        seen = people.assign(year=(entry + time).astype(int), age=age + time)
        tables.append(seen[(time < lived) & (seen.year <= 2018)])
        time = time + rng.integers(1, 4, size)
    deaths = people.assign(year=(entry + lived).astype(int), age=age + lived, state="dead")
    lite.load("panel", pd.concat([*tables, deaths[deaths.year <= 2018]]))
    found = lite.series("state_death_rate", **AT_80)
    assert periods(found) == {(2010, 2018)}
    assert abs(found.value.item() - rate) < 2.5 * found.se.item() < 0.08 * rate
    assert set(lite.series("evsi_period", year=2015)["flags"]) == {"no_follow_up"}


def test_a_total_needs_all_its_parts_and_never_goes_stale(lite):
    regions = {"region": list("NAB"), "name": list("NAB"), "parent": ["", "N", "N"]}
    lite.load("regions", pd.DataFrame(regions))
    for region, waves in (("A", (2010, 2012)), ("B", (2012, 2014))):
        rows = lives(4, 60, waves, region=region).replace({"state": {"grade1": "healthy"}})
        lite.load("panel", rows)
    assert periods(lite.series(region="N")) == {(2010, 2014)}
    lite.revert(3)
    assert lite.series(region="N").empty
    before = lite.series()
    lite.compute(all=True)
    assert_same_series(lite.series(), before)


def test_a_few_men_do_not_void_the_women(lite):
    lite.load("panel", lives(6, 1500, (2010, 2012)))
    expected = one(lite, "evsi_from_state", **AT_80).value
    men = lives(7, 8, (2010, 2012), sex="male")
    lite.load("panel", men.assign(person=men.person + 1500))
    assert one(lite, "evsi_from_state", sex="female", **AT_80).value == approx(expected)


def test_a_sex_that_never_recovers_does_not_void_the_other(lite):
    men = pd.concat(simulated(np.random.default_rng(8), 500, [[0, 0.1, 0.03], [0, 0, 0.15]]))
    women = lives(6, 1500, (1984, 1986)).drop(columns="wave")
    lite.load("panel", pd.concat([women, men.assign(sex="male", person=men.person + 1500)]))
    found = lite.series("evsi_from_state", state="healthy", age=70).set_index("sex")
    assert "unsupported_transition" in found["flags"]["male"]
    assert found.value["female"] > 0


def test_an_expectancy_known_to_no_better_than_20_years_has_no_value(lite):
    young = simulated(np.random.default_rng(9), 400, RATES, ages=(60, 68))
    lite.load("panel", pd.concat(young))
    for code in ("state_life_expectancy", "evsi_from_state"):
        found = lite.series(code)
        assert found["flags"].str.contains("wide_interval").any()
        assert not (found.ci_high - found.ci_low > 20).any()


def test_a_ladder_keeps_only_the_moves_between_neighbours(lite):
    rates = [[0, 0.1, 0, 0.02], [0.15, 0, 0.15, 0.05], [0, 0.12, 0, 0.2]]
    lite.load("panel", pd.concat(simulated(np.random.default_rng(10), 5000, rates)))
    found = lite.series("transition_rate", age=82).dropna(subset="value").set_index("state")
    names = ["healthy", "grade1", "grade2", "dead"]
    truth = pd.Series({f"{names[i]}>{names[j]}": rates[i][j] for i, j in np.argwhere(rates)})
    assert set(found.index) == set(truth.index)
    assert ((found.value - truth).abs() < 3.5 * found.se).all()
