"""What a process imports, and what a user's own modules can get in the way of."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests import made_up
from tests.commands import environment

HEAVY = {
    "numpy",
    "pandas",
    "scipy.special",
    "scipy.sparse",
    "scipy.linalg",
    "reports",
    "alembic",
}


def python(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment(), capture_output=True, text=True, check=False)


def test_a_command_imports_only_what_it_needs(lite):
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", made_up.deaths())
    for command, needed in (
        (["sql", "SELECT * FROM series"], set()),
        (["series", "life_expectancy", "--public"], {"numpy", "pandas"}),
    ):
        done = python("-X", "importtime", "-m", "evsi", *command)
        assert "life_expectancy" in done.stdout
        imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
        assert {name for name in HEAVY if any(m.startswith(name) for m in imported)} == needed


@pytest.mark.parametrize("theirs", ["registry.py", "reports.py", "reports/__init__.py"])
def test_a_module_that_hides_one_of_ours_is_named(theirs, lite):
    Path(theirs).parent.mkdir(exist_ok=True)
    Path(theirs).touch()
    Path("script.py").write_text(
        "import evsi\nprint(evsi.open().sql('SELECT 42'))\nevsi.open().export('x.csv')"
    )
    done = python("script.py")
    named = Path(theirs.removesuffix("/__init__.py")).resolve()
    assert f"{named} hides" in done.stderr.splitlines()[-1]
    assert ("42" in done.stdout) == (theirs != "registry.py")
