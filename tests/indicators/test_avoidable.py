"""Avoidable mortality: against Eurostat, and on invented counts."""

import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

import evsi
from registry.domain import avoidable, icd
from tests import made_up, shared
from tests.commands import query, run
from tests.made_up import AGES
from tests.offices import withheld

CODES = [f"{name}_death_rate" for name in ("preventable", "treatable", "avoidable")]
UNDER_75 = 16  # bands
CODED = {"C34.9": 8, "I21.9": 4, "C18.9": 2, "G30.9": 16}  # preventable, both, treatable, neither


def coded(counts, *place, **columns):
    tables = [made_up.table(*place, cause=c, deaths=n, **columns) for c, n in counts.items()]
    return pd.concat(tables)


def rates(registry, **filters):
    """With 100,000 people and the same deaths in each band, a rate is that count."""
    found = registry.series(CODES, **filters).set_index("indicator").loc[CODES]
    return [None if np.isnan(v) else round(v, 9) for v in found.value], set(found["flags"])


def load_people(registry):
    """The list's shares alone decide these rates. `test_nation.py` has rates that vary by age."""
    registry.load("causes", "icd10", compute=False)
    registry.load("population", made_up.population("A", 2020, ["female", "male"], people=100_000))


@pytest.fixture
def people(lite, refilled):
    return refilled(lite, load_people)


def test_the_list_is_the_oecds_and_eurostats():
    expected = {}
    for row in shared.reference("avoidable_list/oecd_eurostat_2022").itertuples():
        shares = avoidable.Shares(row.preventable, row.treatable, 0, row.sex == "female")
        expected |= dict.fromkeys(icd.parse(f"{row.icd10_from}-{row.icd10_to}", "icd10"), shares)
    every = icd.parse("A00-Z99", "icd10")
    found = {code: avoidable.shares(frozenset([code])) for code in every}
    assert found == dict.fromkeys(every, avoidable.Shares()) | expected


@pytest.mark.slow
def test_eurostats_rates():
    folder = shared.path("data/avoidable_eurostat")
    run("init")
    run("load", "causes", "icd10")
    run("load", "population", folder / "population.csv")
    run("load", "deaths", folder / "deaths.csv", "--complete")
    ours = query(f"SELECT * FROM series WHERE indicator IN {tuple(CODES)}")
    theirs = pd.read_csv(folder / "expected.csv").query("unit == 'rate'")
    both = ours.merge(theirs.assign(indicator=theirs.kind + "_death_rate").drop(columns="unit"))
    assert len(both) == 27
    assert list(both.value) == pytest.approx(list(both.eurostat), rel=0.01)
    assert list(both.value) == pytest.approx(list(both.plain), rel=1e-8)
    rate = both.pivot(index=["region", "sex"], columns="kind", values="value")
    assert list(rate.avoidable) == pytest.approx(list(rate.preventable + rate.treatable), 1e-12)


def test_each_death_counts_for_its_codes_shares(registry, refilled):
    refilled(registry, load_people)
    counts = CODED | {"C50.9": 1, "X70": 32}  # a suicide is stored twice: within external causes
    registry.load("deaths", coded(counts, "A", 2020, ["female", "male"]), complete=True)
    assert rates(registry, sex="female") == ([42, 5, 47], {"", "confidential"})
    assert rates(registry, sex="male")[0] == [42, 4, 46]
    assert rates(registry, sex="all")[0] == [42, 4.5, 46.5]
    told = registry.explain("avoidable_death_rate", sex="male")
    assert list(told.table.deaths) == pytest.approx([46] * UNDER_75)
    assert "Covers ages 0 to 74" in str(told)


def test_deaths_of_unknown_age_count_like_their_cause(people):
    unknown = coded({"C34.9": 8 * len(AGES)}, ages=["unknown"])
    people.load("deaths", pd.concat([coded(CODED), unknown]), complete=True)
    assert rates(people)[0] == [18, 4, 22]


def test_a_category_that_the_list_cuts_is_flagged(people):
    people.load("deaths", coded({"C34": 8, "C18": 2, "A41": 1}), complete=True)
    assert rates(people) == ([8, 3, 11], {"three_character_codes,confidential"})


@pytest.mark.parametrize(
    "counts",
    [
        {"C00-D48": 8, "I00-I99": 4},
        {"neoplasms": 8, "circulatory": 4},
        {"162.9": 8, "410": 4},
        {"2C25": 8, "BA41": 4},
        CODED | {"S72.0": 1},
        CODED | {"V01-Y98": 1},
    ],
)
def test_codes_too_coarse_for_the_list_give_a_reason(people, counts):
    people.load("deaths", coded(counts), complete=True)
    assert rates(people) == ([None] * 3, {"codes_too_coarse"})


def test_a_users_own_causes_are_no_icd_codes(people):
    people.load("causes", made_up.causes(C01="", C02=""), compute=False)
    people.load("deaths", coded({"C01": 8, "C02": 4}), complete=True)
    assert rates(people) == ([None] * 3, {"codes_too_coarse"})


def test_a_selection_of_causes_gives_no_rate_until_it_makes_up_the_total(people):
    people.load("deaths", coded({"C34.9": 8, "I21.9": 4}))
    assert rates(people) == ([None] * 3, {"missing"})
    people.load("deaths", coded({"all": 30}), confirm="mortality:2020")
    assert rates(people) == ([None] * 3, {"missing"})
    people.load("deaths", coded({"C18.9": 2, "G30.9": 16}))
    assert rates(people)[0] == [10, 4, 14]


def test_a_missing_count_gives_a_reason_only_under_75(people):
    for band, expected in ((UNDER_75 - 1, [None] * 3), (UNDER_75, [10, 4, 14])):
        rows = coded(CODED).reset_index(drop=True).astype({"deaths": float})
        rows.loc[band, "deaths"] = np.nan
        people.load("deaths", rows, complete=True)
        assert rates(people)[0] == expected


@pytest.mark.slow
def test_the_tally_is_replaced_and_reverted_with_its_deaths(people):
    people.load("deaths", coded(CODED), complete=True)
    recoded = {"C34.9": 8, "I21.9": 4, "C18.9": 2, "G40.9": 16}  # the same causes' counts
    people.load("deaths", coded(recoded), complete=True)
    assert rates(people)[0] == [10, 20, 30]
    later = people.load("deaths", coded({"neoplasms": 30}), complete=True)
    assert rates(people)[0] == [None] * 3
    people.revert(later.loads[0].load_id)
    assert rates(people)[0] == [10, 20, 30]


def test_regions_and_years_add_up_and_a_small_count_is_withheld(lite):
    lite.configure({"life_table.periods": [1, 2], "rates.interval": "tiwari"})
    lite.load("causes", "icd10", compute=False)
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    lite.load("population", made_up.population(["A", "B"], [2019, 2020], people=100_000))
    few = {"C34.9": 8, "C18.9": np.eye(len(AGES))[9] * 2, "G30.9": 16}
    files = [coded(CODED, "A", [2019, 2020]), coded(CODED, "B", 2019), coded(few, "B", 2020)]
    lite.load("deaths", pd.concat(files), complete=True)
    assert rates(lite, region="P", year=2020, year_from=2019)[0][0] == 9.5
    hidden = withheld(lite.series(CODES[:2], year_from=2020))
    assert set(zip(hidden.indicator, hidden.region, strict=True)) == {
        (code, region) for code in CODES[:2] for region in "ABP"
    }


@pytest.mark.slow
def test_status_names_an_earlier_file_until_it_is_loaded_again(people):
    coded(CODED).drop(columns="year").to_csv("coded.csv", index=False)
    (load,) = people.load("deaths", "coded.csv", complete=True, set={"year": 2020}).loads
    assert "coded.csv" not in str(people.status())
    with closing(sqlite3.connect(people.database.path)) as stored, stored:  # as before the tallies
        stored.execute("UPDATE slices SET basis = '', digest = 1 WHERE kind = 'deaths'")
    people.compute(all=True)
    assert rates(people) == ([None] * 3, {"codes_too_coarse"})

    (line,) = [line for line in str(people.status()).splitlines() if "coded.csv" in line]
    command = line.split("`")[1].split()
    assert command[:6] == ["evsi", "load", "deaths", "coded.csv", "--like", str(load.load_id)]
    run(*command[1:], db=people.database.path)
    assert rates(evsi.open(people.database.path))[0] == [10, 4, 14]
    assert "coded.csv" not in str(people.status())
