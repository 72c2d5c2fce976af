"""The command line, as a user runs it."""

import io
import os
import sys

import pandas as pd
from typer.testing import CliRunner

from evsi.cli import app
from tests.shared import PROJECT

EVSI = [sys.executable, "-m", "evsi"]


def environment(**variables):
    """For a process of its own, which must find the project."""
    return os.environ | {"PYTHONPATH": str(PROJECT)} | variables


def run(*arguments, db=None):
    """The output of a command that succeeds."""
    result = _invoke(arguments, db)
    assert result.exit_code == 0, result.output
    return result.stdout


def refusal(*arguments, db=None):
    """The reason that a refused command gives."""
    result = _invoke(arguments, db)
    assert result.exit_code != 0, result.output
    return result.stderr


def query(sql, db=None):
    text = run("sql", sql, "--format", "csv", db=db)
    codes = dict.fromkeys(["region", "measure", "state", "cause", "flags"], str)
    return pd.read_csv(io.StringIO(text), dtype=codes).fillna(dict.fromkeys(codes, ""))


def _invoke(arguments, db):
    words = [*(["--db", db] if db else []), *arguments]
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)
