"""Creating a registry, and moving it from one format to the next."""

import subprocess
import sys
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import evsi
from registry.store import schema
from registry.store.database import Database
from tests.commands import environment, query, refusal, run
from tests.made_up import deaths, population
from tests.shared import PROJECT
from tests.store.contents import contents

SERIES = """indicator region year year_from sex subgroup age measure state cause
    value se ci_low ci_high unit flags"""


def test_models_and_migrations_agree(registry):
    with registry.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        for name, table in schema.metadata.tables.items():
            key = sa.inspect(connection).get_pk_constraint(name)["constrained_columns"]
            assert key == table.primary_key.columns.keys()


@pytest.mark.slow
def test_plain_alembic_makes_a_working_registry(location):
    command = [sys.executable, "-m", "alembic", "-c", PROJECT / "alembic.ini", "upgrade", "head"]
    subprocess.run(command, env=environment(EVSI_DB=location), check=True)
    registry = evsi.open(location)
    registry.load("population", population())
    registry.load("deaths", deaths())
    rows = query("SELECT * FROM series", location)
    assert (list(rows), len(rows)) == (SERIES.split(), 24)


def test_no_command_but_init_creates_a_registry():
    assert "evsi init" in refusal("status")
    assert not Path("evsi.db").exists()
    assert "Created" in run("init")
    assert "already" in run("init")


def test_a_file_that_is_no_registry_is_left_alone():
    Path("notes.txt").write_text("Not a database. " * 20)
    for command in ("init", "status", "upgrade"):
        assert "not a database" in refusal(command, db="notes.txt")
    assert Path("notes.txt").read_text() == "Not a database. " * 20


def test_an_older_format_is_backed_up_then_upgraded(filled, location, next_release):
    before, figures = contents(filled.database), filled.series()
    next_release()
    assert "evsi upgrade" in refusal("series", "evsi", db=location)
    saved = run("upgrade", db=location).removeprefix("Upgraded. The backup is ").rstrip(".\n")
    assert contents(Database(saved)) == contents(filled.database) == before
    assert len(query("SELECT * FROM series", location)) == len(figures)
    assert "up to date" in run("upgrade", db=location)


@pytest.mark.parametrize("command", ["status", "init", "upgrade", "compute"])
def test_a_newer_format_is_refused_untouched(registry, location, command):
    with registry.database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    before = contents(registry.database)
    assert "newer" in refusal(command, db=location)
    assert contents(registry.database) == before


def test_one_series_is_an_index_search(filled):
    sql = "SELECT * FROM series WHERE indicator = 'evsi' AND region = 'A' AND age = 65"
    with filled.database.reading() as connection:
        if filled.database.path:
            plan = [row[-1] for row in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}")]
            assert any(step.startswith("SEARCH results USING PRIMARY KEY") for step in plan)
        else:
            connection.exec_driver_sql("SET LOCAL enable_seqscan = off")  # the table is tiny
            plan = connection.exec_driver_sql(f"EXPLAIN {sql}").scalars().all()
            assert any(
                "Index Cond" in step and "region" in step and "evsi" in step for step in plan
            )
