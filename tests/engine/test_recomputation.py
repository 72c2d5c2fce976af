"""What a load, a revert or a setting recomputes, and what history keeps."""

import random

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import evsi
from registry.engine import years
from registry.store import backlog
from tests import made_up
from tests.commands import query, refusal, run
from tests.made_up import RATES, assert_same_series, longhand, one, prevalence
from tests.pyramid import deaths, population

YEARS = list(range(2015, 2021))


def contents(registry):
    tables = ("revisions", "load_log", "slices", "death_facts", "series_history")
    return [registry.sql(f"SELECT count(*) FROM {name}").iloc[0, 0] for name in tables]


def load_country(registry):
    registry.configure({"life_table.a0": 0.1, "life_table.periods": [1, 3]})
    registry.load("regions", made_up.regions(A="P", B="P", C="Q", P="TOP", Q="TOP"))
    for kind, rows in (("population", population), ("deaths", deaths), ("prevalence", prevalence)):
        registry.load(kind, rows(["A", "B", "C"], YEARS))


@pytest.fixture
def country(registry, refilled):
    return refilled(registry, load_country)


def test_loading_a_file_twice_changes_nothing(location):
    deaths().to_csv("deaths.csv", index=False)
    population().to_csv("population.csv", index=False)
    run("init", db=location)
    run("load", "population", "population.csv", db=location)
    assert "24 new" in run("load", "deaths", "deaths.csv", db=location)
    before = contents(evsi.open(location))
    assert "nothing changed" in run("load", "deaths", "deaths.csv", db=location)
    assert contents(evsi.open(location)) == before


@pytest.mark.slow
def test_a_revision_reaches_only_what_uses_it_and_can_be_reverted(country):
    before = country.series()
    summary = country.load("deaths", deaths("A", 2017, scale=1.2))
    periods = {(2017, 2017), (2015, 2017), (2016, 2018), (2017, 2019)}
    reached = {(region, *period) for region in ("A", "P", "TOP") for period in periods}
    superseded = country.sql("SELECT * FROM series_history WHERE valid_to IS NOT NULL")
    compared = {(region, *period) for region in ("B", "Q") for period in periods}  # by their SMR
    for rows, units in (
        (superseded, reached | compared),
        (superseded.query("indicator != 'smr'"), reached),
    ):
        assert set(zip(rows.region, rows.year_from, rows.year, strict=True)) == units
    assert (summary.changes.recomputed, summary.changes.new) == (len(reached | compared), 0)

    key = {"region": "A", "year": 2017, "year_from": 2017}
    assert one(country, "life_expectancy", **key).value == approx(longhand(1.2 * RATES))
    old = superseded.query("indicator == 'life_expectancy' and region == 'A' and year_from == year")
    assert old.set_index("age").value[0] == approx(longhand(RATES))

    assert country.revert(summary.loads[0].load_id).revised == summary.changes.revised
    assert_same_series(country.series(), before)


@pytest.mark.slow
def test_a_code_in_use_outlives_its_declaration(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", made_up.regions(A="P"))
    lite.load("causes", made_up.causes(x=""))
    lite.load("measures", pd.DataFrame({"measure": ["gali"], "name": ["Limitation"]}))
    lite.load("population", population())
    lite.load("deaths", pd.concat([deaths(cause="all"), deaths(scale=0.2, cause="x")]))
    lite.load("prevalence", prevalence())
    assert lite.sql("SELECT name FROM measures").name.tolist() == ["Limitation"]
    for declaration in (1, 2, 3):
        lite.revert(declaration)
    gain = longhand(0.8 * RATES) - longhand(RATES)
    assert one(lite, "life_expectancy_gain", region="A", cause="x").value == approx(gain)
    for kind, code in {"regions": "A", "causes": "x", "measures": "gali"}.items():
        assert lite.sql(f"SELECT {kind[:-1]}, name FROM {kind}").to_numpy().tolist() == [[code, ""]]


def test_a_setting_recomputes_only_the_families_that_use_it(country):
    assert country.configure({"state_mortality.law": "gompertz"}).recomputed == 0
    changes = country.configure({"life_table.periods": [1]})
    assert (changes.new, changes.revised) == (0, 0)
    assert changes.withdrawn > 0
    assert country.series().eval("year == year_from").all()


def test_recomputing_everything_writes_no_row(country):
    before = contents(country)[-1]
    changes = country.compute(all=True)
    assert changes.recomputed > 0
    assert (changes.new, changes.revised, changes.withdrawn) == (0, 0, 0)
    assert contents(country)[-1] == before


def test_stale_results_say_so_until_computed(country, location):
    country.load("deaths", deaths("A", 2020, scale=1.2), compute=False)
    stale = query("SELECT DISTINCT region, year FROM series WHERE flags LIKE '%stale%'", location)
    # B and Q too: an SMR rests on the parent's rates.
    assert set(stale.itertuples(index=False)) == {(r, 2020) for r in ("A", "B", "P", "Q", "TOP")}
    assert "evsi compute" in run("status", db=location)
    assert "evsi compute" in refusal("release", "early", db=location)
    assert "evsi compute" in refusal("report", "--region", "A", "--out", "a.html", db=location)
    run("compute", db=location)
    assert query("SELECT * FROM series WHERE flags LIKE '%stale%'", location).empty


def test_a_dry_run_tells_and_stores_nothing(country):
    before = contents(country)
    summary = country.load("deaths", deaths("A", 2020, scale=1.2), dry_run=True)
    assert summary.changes.revised > 0
    assert contents(country) == before


@pytest.mark.slow
def test_an_implausible_move_is_told(country):
    country.load("population", population("A", 2021))
    assert country.load("deaths", deaths("A", 2021, scale=1.02)).changes.alerts == ()
    assert "is revised from" in country.load("deaths", deaths("A", 2021, scale=2)).changes.alerts[0]


@pytest.mark.parametrize("scales", [{2021: 1, 2022: 5}, {2025: 5}])
def test_an_absurd_year_is_told_after_a_gap_or_another_new_year(country, scales):
    country.load("population", population("A", list(scales)), compute=False)
    files = [deaths("A", year, scale=scale) for year, scale in scales.items()]
    alerts = country.load("deaths", *files).changes.alerts
    assert f"life_expectancy at 0 (A, {max(scales)}, female) moves from" in alerts[0]


def a_load(rng):
    """Causes never exceed a total, so that no order of these loads is refused."""
    place = (
        rng.sample("ABP", rng.randint(1, 2)),
        rng.sample([2018, 2019, 2020], rng.randint(1, 3)),
        rng.choice([["female"], ["male"], ["female", "male"]]),
    )
    scale = rng.choice([0.9, 1.0, 1.1])
    some = [
        deaths(*place, cause=c, scale=0.2 * scale) for c in rng.sample("xyz", rng.randint(1, 3))
    ]
    return rng.choice(
        [
            (
                "population",
                population(*place, people=50_000 * scale, basis=rng.choice(["jan1", "midyear"])),
                False,
            ),
            ("population", population(*place), False),
            ("deaths", deaths(*place, scale=scale), False),
            ("deaths", pd.concat(some), rng.random() < 0.5),
            ("prevalence", prevalence(*place, scale=scale), False),
            ("hospital-days", made_up.table(*place, days=90_000 * scale), False),
            (
                "regions",
                rng.choice([made_up.regions(A="P", B="P"), made_up.regions(A="P", B="Q")]),
                False,
            ),
            (
                "causes",
                rng.choice([made_up.causes(x="xy", y="xy"), made_up.causes(["z"], x="", y="")]),
                False,
            ),
            (
                "measures",
                pd.DataFrame({"measure": ["gali"], "break_years": [rng.choice(["2019", "2020"])]}),
                False,
            ),
        ]
    )


def a_load_of_areas(rng):
    """Mergers, groupings, totals that their parts fall short of, and periods that come pooled."""
    place = (
        rng.choice([["A"], ["B", "C"], ["AB"], ["P"], ["Z1"], ["A", "B", "C"]]),
        rng.choice([[2018], [2019, 2020], [2020], ["2018-2020"], ["2019-2020"]]),
        rng.choice([["female"], ["female", "male"], ["all"]]),
    )
    size = rng.choice([0.01, 1, 2, 3])  # the smallest has counts to withhold
    tree = made_up.regions(A="P", AB="P", B="P", C=rng.choice("PPQ"), P="TOP").set_index("region")
    tree.loc["AB", "first_year"], tree.loc["P", "whole"] = "2020", rng.choice(["", "", "true"])
    if rng.random() < 0.7:
        tree.loc[["A", "B"], ["last_year", "merged_into"]] = ["2019", rng.choice(["AB", ""])]
    moved = rng.choice([2018, 2019])
    members = [("Z1", "A", "", ""), ("Z1", "B", "", moved), ("Z2", "B", moved + 1, "")]
    zones = pd.DataFrame(
        [*members, ("Z2", "C", "", "")], columns=["region", "member", "first_year", "last_year"]
    )
    kind, rows = rng.choice(
        [
            ("population", population(*place, people=50_000 * size)),
            ("deaths", deaths(*place, scale=size)),
            ("deaths", deaths(*place, scale=size * 1.1)),
            ("prevalence", prevalence(*place, n=400 * size)),
            ("life-table", made_up.table(*place, survivors=1e5 * np.exp(-RATES.cumsum()))),
            ("regions", tree.reset_index()),
            ("regions", tree.reset_index()),
            ("groupings", zones.assign(grouping="zones")),
        ]
    )
    return kind, rows, False


SETTINGS = {
    "life_table.periods": [[1], [1, 3], [2]],
    "life_table.method": ["chiang", "greville"],
    "life_table.open_age": ["auto", 80],
    "cause_deletion.method": ["subtract", "chiang"],
    "cause_deletion.deaths": ["observed", "corrected"],
    "ages": [[0, 65], [45]],
    "disclosure.min_count": [5, 5000],
}
OF_AREAS = {
    "life_table.periods": [[1], [1, 3], [2]],
    "small_areas.model": [True, True, False],
    "disclosure.min_count": [5, 60],
}


@pytest.mark.parametrize(
    ("seed", "a_year_at_once", "areas"),
    [(0, False, False), (1, True, False), (2, False, True), (3, True, True)],
)
@pytest.mark.slow
def test_any_history_ends_as_a_fresh_registry_would(
    registry, lite, monkeypatch, seed, a_year_at_once, areas
):
    if not (registry.database.path or a_year_at_once):
        pytest.skip("PostgreSQL takes the histories that are computed in batches")
    rng, standing = random.Random(seed), {}
    any_load, settings = (a_load_of_areas, OF_AREAS) if areas else (a_load, SETTINGS)
    if a_year_at_once:
        monkeypatch.setattr(years, "SLICES_AT_ONCE", 1)
        monkeypatch.setattr(backlog, "MOST_ROWS", 300)
    everywhere = (list("ABC" if areas else "AB"), [2018, 2019, 2020], ["female", "male"])
    start = [("population", population(*everywhere), False), ("deaths", deaths(*everywhere), False)]
    start += [("regions", made_up.regions(A="P", B="P", C="P"), False)] * areas
    for _ in range(16 + 6 * areas):
        chance = 1 if start else rng.random()
        if chance < 0.2 and standing:
            registry.revert(load_id := rng.choice(list(standing)))
            del standing[load_id]
        elif chance < 0.4:
            registry.configure({(key := rng.choice(list(settings))): rng.choice(settings[key])})
        else:
            kind, rows, complete = given = start.pop() if start else any_load(rng)
            summary = registry.load(kind, rows, complete=complete, compute=rng.random() < 0.8)
            if load_id := summary.loads[0].load_id:
                standing[load_id] = given
    registry.compute()

    monkeypatch.setattr(years, "SLICES_AT_ONCE", 10**6)
    lite.configure(registry.settings())
    for kind, rows, complete in standing.values():
        lite.load(kind, rows, complete=complete, compute=False)
    lite.compute()
    assert_same_series(registry.series(), lite.series())
    assert len(registry.sql("SELECT * FROM life_tables")) == len(
        lite.sql("SELECT * FROM life_tables")
    )
