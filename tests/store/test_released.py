"""A populated registry of each released format opens whole, on both databases."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import evsi
from registry.store import copies, migrate
from registry.store.database import Database
from tests.commands import run
from tests.made_up import causes, deaths, population

RELEASED = Path(__file__).with_name("released")
UNRELEASED = {"0003"}  # its migration may still change
COMPUTED = {"series", "series_public", "series_history", "life_tables", "indicators"}


def cells(rows):
    """Without times, which each database writes in its own way."""
    rows = rows.drop(columns=[name for name in rows if name.endswith("_at") or "next" in name])
    return {tuple(None if pd.isna(cell) else cell for cell in row) for row in rows.to_numpy(object)}


def test_each_format_has_its_registry():
    released = {*migrate.known_versions()} - UNRELEASED
    assert {file.stem for file in RELEASED.glob("????.sql")} == released


@pytest.mark.parametrize("version", [file.stem for file in sorted(RELEASED.glob("*.sql"))])
@pytest.mark.slow
def test_it_opens_whole(version, new_location):
    """`python -m tests.store.release_a_format` writes the file for a new format."""
    with closing(sqlite3.connect("stored.db")) as stored:
        stored.executescript((RELEASED / f"{version}.sql").read_text("utf-8"))
        names = [
            name for (name,) in stored.execute("SELECT name FROM sqlite_master WHERE type = 'view'")
        ]
        then = {name: pd.read_sql(f"SELECT * FROM {name}", stored) for name in names}
    assert all(len(rows) for name, rows in then.items() if name != "deliveries")

    copies.copy(Database("stored.db"), Database(location := new_location()))
    run("upgrade", db=location)
    registry = evsi.open(location)
    for name, rows in then.items():
        assert len(registry.sql(f"SELECT {', '.join(rows)} FROM {name}")) >= len(rows)
    for name in then.keys() - COMPUTED:
        now = registry.sql(f"SELECT {', '.join(then[name])} FROM {name}")
        assert cells(now) >= cells(then[name]), name
    key = ["indicator", "region", "year", "sex", "age", "measure", "state", "cause", "value"]
    kept = registry.sql("SELECT * FROM series_history").merge(
        then["series_history"], on=[*key, "from_revision"]
    )
    assert len(kept) == len(then["series_history"])
    assert len(registry.diff("first")) > 0
    assert registry.series("standardised_death_rate").value.notna().any()
    assert registry.series("standardised_death_rate", as_of="first").empty == (version < "0002")
    assert "yearly" in run("schedule", "list", db=location)
    assert (
        registry.load("deaths", deaths(scale=0.5, cause="x"), deaths(scale=3)).changes.revised > 0
    )


def test_a_stored_list_of_no_cause_stops_implying_zeros(lite):
    """Format 0002 took any complete load for a list of causes, even one with none."""
    lite.load("causes", causes(x="xy", y="xy"), compute=False)
    lite.load("population", population(["A", "B"]), compute=False)
    lite.load("deaths", deaths("A"), complete=True, compute=False)
    lite.load("deaths", deaths("B", cause="z"), complete=True, compute=False)
    lite.load("deaths", deaths(["A", "B"], cause="x", scale=0.1))
    with closing(sqlite3.connect(lite.database.path)) as stored:
        stored.executescript("""
            INSERT INTO slices SELECT kind, year, region, sex, subgroup, measure, '*', wave,
                year_from, load_id, 0, 0, 0, NULL, '' FROM slices WHERE cause = 'all';
            DROP TABLE subtotals;
            UPDATE catalogue SET version = 0;
            UPDATE computations SET fingerprint = 0;
            UPDATE alembic_version SET version_num = '0002';
        """)
    run("upgrade", db=lite.database.path)
    assert lite.series("crude_death_rate", cause="xy").region.tolist() == ["B"]
