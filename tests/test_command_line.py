"""What holds for every command: quick help, plain refusals, and progress only on a terminal."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import EVSI, environment, query, refusal, run
from tests.made_up import deaths, population


def test_help_imports_neither_pandas_nor_scipy():
    command = [sys.executable, "-X", "importtime", "-m", "evsi", "--help"]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "scipy", "reports"}


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("load births x.csv", "not a kind of file"),
        ("load deaths absent.csv", "absent.csv"),
        ("load deaths x.csv --set year", "KEY=VALUE"),
        ("revert 7", "no load 7"),
        ("settings colour=red", "not a setting"),
        ("settings life_table.a0=2", "a number in (0, 1)"),
        ("settings --preset mars", "not a preset"),
        ("release 2024-12-31", "not a date"),
        ("series happiness", "not an indicator"),
        ("backup no/such/folder.db", "folder.db"),
    ],
)
def test_a_refusal_gives_its_reason(lite, command, reason):
    assert reason in refusal(*command.split())


def test_the_registry_is_named_by_option_then_environment_then_file(monkeypatch):
    Path("evsi.toml").write_text('db = "file.db"')
    run("init")
    monkeypatch.setenv("EVSI_DB", "environment.db")
    run("init")
    run("init", "--db", "option.db")
    assert {path.stem for path in Path().glob("*.db")} == {"file", "environment", "option"}


def test_a_password_is_never_printed(new_postgres):
    url = new_postgres().replace("@", ":hunter2@").replace("evsi_test", "absent")
    assert "hunter2" not in refusal("status", db=url)


def test_a_file_name_that_is_not_utf8(lite):
    population().to_csv(name := os.fsdecode(b"d\xe9partements.csv"), index=False)
    assert "partements.csv, 19 rows" in run("load", "population", name)


@pytest.mark.slow
def test_progress_shows_on_a_terminal_and_not_in_a_pipe():
    pty = pytest.importorskip("pty")
    run("init")
    population().to_csv("population.csv", index=False)
    deaths().to_csv("deaths.csv", index=False)
    env = environment(TERM="xterm")
    piped = subprocess.run(
        [*EVSI, "load", "population", "population.csv"], env=env, capture_output=True
    )
    assert (piped.returncode, piped.stderr) == (0, b"")
    assert b"Computing" not in piped.stdout

    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*EVSI, "load", "deaths", "deaths.csv"], env=env, stdout=theirs, stderr=theirs
    ):
        shown = b""
        while b"Results" not in shown and b"Traceback" not in shown:
            shown += os.read(ours, 4096)
    assert b"Computing" in shown


def test_options_that_spare_a_mapping(lite):
    population(people=50).rename(columns={"population": "xq"}).to_csv("people.csv", index=False)
    run("load", "population", "people.csv", "--rename", "xq=population", "--multiply", 1000)
    assert set(query("SELECT population FROM population").population) == {50_000}
