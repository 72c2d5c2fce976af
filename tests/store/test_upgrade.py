"""An office's registry, as the first release stored it, and that release's manual."""

import random
import shutil
import signal
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import evsi
from registry.store import copies
from registry.store.database import Database
from tests.commands import refusal, run
from tests.manual import run_examples
from tests.processes import in_a_process
from tests.shared import PROJECT

FIRST_RELEASE = "bff33facbd2dde1c879c506a498b17bc79af193b"
OFFICE = Path(__file__).with_name("released") / "0001-office.sql"
KEPT = {
    "delivery_log": "schedule, period, recipient, status, attempts, message_id, content, detail",
    "release_log": "release, revision",
    "load_log": "load_id, kind, file_name, sha256, mapping, notes",
    "slices": "kind, year, region, sex, cause, load_id, slice_id, digest",
    "death_facts": "slice_id, age, deaths, flags",
    "survey_facts": "region, year, age, respondent, state, weight",
    "schedule_entries": "schedule, cron, region, attachments",
    "holds": "load_id, reason",
}


def kept(database):
    with database.reading() as connection:
        return {
            name: connection.exec_driver_sql(f"SELECT {c} FROM {name} ORDER BY {c}").all()
            for name, c in KEPT.items()
        }


@pytest.mark.slow
def test_it_upgrades_whole_though_killed_on_the_way(new_location):
    with closing(sqlite3.connect("stored.db")) as stored:
        stored.executescript(OFFICE.read_text("utf-8"))
        query = """SELECT * FROM series_history, releases WHERE release = 'second'
            AND from_revision <= revision AND coalesce(to_revision, 99) > revision"""
        released = pd.read_sql(query, stored)
    before, durations, kills = kept(Database("stored.db")), [], 0
    assert all(before.values())

    # The first run only times it. Each later one starts from the old format, and is killed.
    while kills < 3:
        copies.copy(Database("stored.db"), database := Database(location := new_location()))
        moment = random.Random(len(durations)).uniform(0.1, 1) * durations[0] if durations else None
        took, code = in_a_process(lambda: run("upgrade", db=location), moment)
        durations.append(took)
        kills += code == -signal.SIGKILL
        with database.writing():  # a server may still be committing for a dead client
            pass
        assert kept(database) == before
        assert len(durations) < 30

    run("upgrade", db=location)
    registry = evsi.open(location)
    assert kept(database) == before
    columns = list(now := registry.series(as_of="second"))
    pd.testing.assert_frame_equal(
        *(rows[columns].sort_values(columns[:10], ignore_index=True) for rows in (now, released))
    )
    assert len(registry.series("crude_death_rate")) and "crude_death_rate" not in set(now.indicator)
    assert registry.loads().warnings.str.contains("missing or suppressed").sum() == 1
    assert "sends mail through a server" in refusal("schedule", "run", "--once", db=location)


def from_git(*command):
    done = subprocess.run(["git", *command], cwd=PROJECT, capture_output=True, check=False)
    if done.returncode:
        pytest.skip("needs the project's git history")
    return done.stdout.decode("utf-8")


@pytest.mark.parametrize(
    "page",
    [
        "input",
        "methods",
        "operations",
        "provenance",
        "python",
        "reports",
        "sql",
        "tutorial",
        "unattended",
    ],
)
@pytest.mark.slow
def test_the_released_manuals_examples_still_run(page, demo_db, tmp_path, monkeypatch):
    text = from_git("show", f"{FIRST_RELEASE}:docs/{page}.md")
    monkeypatch.chdir(shutil.copytree(demo_db.parent, tmp_path / "demo"))
    monkeypatch.setenv("EVSI_DB", "tutorial.db" if page == "tutorial" else "evsi.db")
    assert run_examples(text)
