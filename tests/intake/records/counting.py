"""Short ways to count invented records."""

import shlex
from pathlib import Path

from tests.commands import invoke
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
    return invoke(*arguments, "--no-compute").output
