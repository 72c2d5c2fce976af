"""What a process imports, and what a user's own modules can get in the way of."""

import subprocess
import sys
from pathlib import Path

import pytest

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


def test_a_command_imports_only_what_it_needs(demo_db):
    for command, needed in (
        (["sql", "SELECT * FROM series WHERE region = 'D01' AND age = 65"], set()),
        (["series", "life_expectancy", "--public", "--region", "D01"], {"numpy", "pandas"}),
    ):
        done = python("-X", "importtime", "-m", "evsi", "--db", demo_db, *command)
        assert "life_expectancy" in done.stdout
        imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
        assert {name for name in HEAVY if any(m.startswith(name) for m in imported)} == needed


@pytest.mark.parametrize("theirs", ["registry.py", "reports.py", "registry/__init__.py"])
def test_a_module_that_hides_one_of_ours_is_named(theirs, lite):
    Path(theirs).parent.mkdir(exist_ok=True)
    Path(theirs).touch()
    Path("script.py").write_text(
        "import evsi\nprint(evsi.open().sql('SELECT 42'))\nevsi.open().export('x.csv')"
    )
    done = python("script.py")
    named = Path(theirs.removesuffix("/__init__.py")).resolve()
    assert f"{named} hides" in done.stderr.splitlines()[-1]
    assert ("42" in done.stdout) == (theirs == "reports.py")
