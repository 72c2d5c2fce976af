"""Short ways to count invented records."""

import shlex
from pathlib import Path

from typer.testing import CliRunner

from evsi.cli import app
from tests.intake.reading import figures, read, refusal

HERE = {"region": "X", "sex": "female"}


def nonzero(table, *keys):
    return {key: value for key, value in figures(table, *keys).items() if value}


def deaths(text, **options):
    return read("deaths", text, **{"records": True, "set": HERE, **options})


def stays(text, **options):
    return read("hospital-days", text, **{"records": True, "set": HERE, **options})


def refused(text, kind="deaths", **options):
    return str(refusal(kind, text, **{"records": True, "set": HERE, **options}))


def warnings(table):
    return " ".join(note for note in table.notes if note.startswith("Warning"))


def command(registry, line):
    """What `evsi load` prints."""
    arguments = ["--db", str(Path(registry.database.path)), "load", *shlex.split(line)]
    return CliRunner().invoke(app, [*arguments, "--no-compute"], catch_exceptions=False).output
