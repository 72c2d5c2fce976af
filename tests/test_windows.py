"""What can be simulated of Windows: no shell expands wildcards, and pipes have a code page."""

import subprocess

import pytest

from evsi.cli import arguments
from tests import made_up
from tests.commands import EVSI, environment, run


def test_only_the_files_to_load_are_matched(lite, monkeypatch):
    monkeypatch.setenv("HOME", "/home/invented")
    given = ["load", "deaths", "~/x.xlsx", "--sheet", "*"]
    assert arguments(given, windows=True) == [*given[:2], "/home/invented/x.xlsx", *given[3:]]
    for year in (2020, 2021):
        made_up.deaths("A", year).to_csv(f"deaths{year}.csv", index=False)
    run("load", "deaths", "deaths*.csv", "--source", "*", "--no-compute")
    assert list(lite.loads().file_name) == ["deaths2020.csv", "deaths2021.csv"]
    assert set(lite.loads().source) == {"*"}


@pytest.mark.parametrize("form", ["csv", "json"])
def test_redirected_output_is_utf8(lite, form):
    command = [*EVSI, "sql", "SELECT 'Île, Plzeň' AS name", "--format", form]
    done = subprocess.run(
        command, env=environment(PYTHONIOENCODING="cp1252"), capture_output=True, check=True
    )
    assert "Île, Plzeň" in done.stdout.decode("utf-8")
