"""Backups, restores and moves between databases."""

from pathlib import Path

import pytest

import evsi
from registry.store.database import Database
from tests.commands import refusal, run
from tests.made_up import assert_same_series, deaths
from tests.store.contents import contents


@pytest.mark.slow
def test_a_backup_during_a_load_holds_none_of_it_and_restores(filled, location, new_location):
    before = contents(filled.database)

    def back_up(doing, done, total):
        if doing == "Computing" and not Path("saved.db").exists():
            run("backup", "saved.db", db=location)

    filled.progress = back_up
    filled.load("deaths", deaths("B", 2020, scale=1.3))
    assert contents(Database("saved.db")) == before != contents(filled.database)

    run("copy", restored := new_location(), db="saved.db")
    assert contents(Database(restored)) == before
    evsi.open(restored).load("deaths", deaths("B", 2020, scale=1.3))
    assert_same_series(evsi.open(restored).series(), filled.series())


def test_a_copy_to_postgresql_keeps_the_whole_history(filled, location, new_postgres):
    run("copy", url := new_postgres(), db=location)
    moved = evsi.open(url)
    assert contents(moved.database) == contents(filled.database)
    assert_same_series(moved.series(as_of="first"), filled.series(as_of="first"))
    moved.revert(4)
    assert_same_series(moved.series(), filled.series(as_of="first"))


def test_a_backup_is_read_without_a_log_and_regains_one_when_written_to(filled, location):
    """SQLite cannot open a file that has a write-ahead log from a read-only folder."""
    run("backup", "saved.db", db=location)
    saved = evsi.open("saved.db")
    with saved.database.reading() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM series").scalar()
        assert list(Path().glob("saved.db?*")) == []
    saved.release("restored")
    with saved.database.reading() as connection:
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"


def test_nothing_is_overwritten(filled, location):
    run("backup", "saved.db", db=location)
    assert "exists" in refusal("backup", "saved.db", db=location)
    assert "already holds data" in refusal("copy", location, db="saved.db")
