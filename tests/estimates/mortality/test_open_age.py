"""Where each life table stops, and what its bands cost it. All data here are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.made_up import longhand, one, table

AGES = np.array([*range(0, 90, 5), *range(90, 104)])
RATES = (2e-4 + 2.5e-5 * np.exp(0.1 * AGES)).clip(max=0.6)
PEOPLE = np.round(60_000 / (1 + np.exp((AGES - 78) / 5))) / np.where(AGES < 90, 1, 5)
DEATHS = PEOPLE * RATES


def having(counts, **at):
    """With other counts at some ages: `at95=0` for that age, `from95=0` for it and all above."""
    for name, count in at.items():
        age = int(name.lstrip("atfrom"))
        counts = np.where(age == AGES if name.startswith("at") else age <= AGES, count, counts)
    return counts


# People and deaths, the open age that they allow, and whether that is lower than their bands do.
CASES = {
    "sound": (PEOPLE, DEATHS, 100, False),
    "no_old_deaths": (PEOPLE, having(DEATHS, from98=0), 97, True),
    "one_old_death": (having(PEOPLE, from97=1), having(DEATHS, from98=0, at97=1), 97, True),
    "empty_95": (having(PEOPLE, at95=0), having(DEATHS, at95=0), 95, True),
    "empty_91": (having(PEOPLE, at91=0), having(DEATHS, at91=0), 91, True),
    "half_a_year_at_95": (having(PEOPLE, at95=0.5), having(DEATHS, at95=0), 100, False),
    "exceeded_96": (having(PEOPLE, at96=2), having(DEATHS, at96=3), 96, True),
    "exceeded_above": (having(PEOPLE, from100=1), having(DEATHS, from100=2), 99, True),
}
REASONS = {
    "empty_90": (having(PEOPLE, at90=0), having(DEATHS, at90=0), "empty_band"),
    "exceeded_90": (having(PEOPLE, at90=2), having(DEATHS, at90=3), "deaths_exceed_population"),
    "gap": (PEOPLE, having(DEATHS, from98=0, at99=np.nan), "missing"),
}


def load_cases(registry):
    for position, kind in enumerate(("population", "deaths")):
        rows = [
            table(c, ages=AGES, **{kind: own[position]}) for c, own in (CASES | REASONS).items()
        ]
        registry.load(kind, pd.concat(rows), compute=False)
    registry.configure({"life_table.a0": 0.1, "disclosure.min_count": 0})


def assert_open_at(registry, region, people, deaths, open_age, lowered):
    rows = registry.series("life_expectancy", region=region).set_index("age")
    starts = np.flatnonzero(open_age >= AGES)
    rates = np.add.reduceat(deaths, starts) / np.add.reduceat(people, starts)
    assert list(rows.index) == list(AGES[starts])
    assert rows.value[65] == approx(longhand(rates[13:], ages=AGES[starts][13:]))
    assert rows["flags"][65] == ("open_age_lowered" if lowered else "")


@pytest.mark.parametrize("case", CASES)
def test_the_open_age_is_the_highest_that_leaves_a_sound_table(filled, case):
    assert_open_at(filled(load_cases), case, *CASES[case])


@pytest.mark.parametrize("case", REASONS)
def test_lowering_it_hides_no_fault_up_to_90_and_no_missing_count(filled, case):
    found = one(filled(load_cases), "life_expectancy", region=case)
    assert np.isnan(found.value) and REASONS[case][2] in found.flags.split(",")


def test_a_chosen_open_age_is_lowered_only_to_the_start_of_a_band(lite):
    lite.configure({"life_table.open_age": 92})
    short = np.flatnonzero(AGES <= 90)
    for kind, counts in (("population", PEOPLE), ("deaths", DEATHS)):
        joined = table("B", ages=AGES[short], **{kind: np.add.reduceat(counts, short)})
        lite.load(kind, table(ages=AGES, **{kind: counts}), joined, compute=kind == "deaths")
    assert_open_at(lite, "A", PEOPLE, DEATHS, 92, lowered=False)
    assert_open_at(lite, "B", PEOPLE, DEATHS, 90, lowered=True)


def test_which_tables_a_finer_population_closes(lite):
    """Each case has the first ages of its deaths, the last of its population, and its flags."""
    closed, low = "closed_with_population", "low_open_age"
    cases = {
        "at_75": (range(0, 80, 5), 100, {closed}),
        "at_70": (range(0, 75, 5), 100, {closed, low}),
        "people_to_85": (range(0, 80, 5), 85, {closed}),
        "people_to_80": (range(0, 80, 5), 80, {closed, low}),
        "people_to_75": (range(0, 80, 5), 75, {low}),
        "anchor_45": ([0, 15, 30, 45, 65], 100, {closed, low}),
        "anchor_40": ([0, 15, 30, 40, 60], 100, {low}),
    }

    def joined(counts, region, kind, ages):
        sums = np.add.reduceat(counts, np.searchsorted(AGES, ages))
        return table(region, ages=[*ages[:-1], f"{ages[-1]}+"], **{kind: sums})

    people = [joined(PEOPLE, c, "population", AGES[own[1] >= AGES]) for c, own in cases.items()]
    lite.configure({"life_table.closure": "population"})
    lite.load("population", pd.concat(people), compute=False)
    lite.load("deaths", *(joined(DEATHS, c, "deaths", [*own[0]]) for c, own in cases.items()))
    found = lite.series("life_expectancy", age=15).set_index("region")
    flags = found["flags"].map(lambda text: set(text.split(",")))
    assert flags.to_dict() == {name: expected for name, (*_, expected) in cases.items()}

    truth = longhand(RATES[3:], ages=AGES[3:])
    assert abs(found.value.at_75 - truth) < 0.15 < 0.5 < abs(found.value.people_to_75 - truth)


def test_a_published_table_keeps_its_own_years_and_drops_ages_that_nobody_reaches(lite):
    ages, alive, lived = [0, 40, 80, 100, 110], [1000, 950, 500, 10, 0], [39e3, 32e3, 4e3, 20, 0]
    whole = table(ages=ages, survivors=alive, person_years=lived)
    bare = table("B", ages=ages[:3], survivors=alive[:3])
    lite.load("life-table", whole, bare)
    found = lite.series("life_expectancy").set_index(["region", "age"])
    expected = {0: 75.02, 40: 36_020 / 950, 80: 4020 / 500, 100: 2}
    assert found.value["A"].to_dict() == approx(expected)
    assert set(found["flags"]["A"]) == {"published_table,no_sample_size"}
    assert found["flags"]["B"].str.contains("extrapolated").all() and found.se.isna().all()
