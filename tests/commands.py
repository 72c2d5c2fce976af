"""The command line, as a user runs it."""

import io
import os
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pandas as pd
import pytest
from typer.main import get_command

from evsi.cli import app
from tests.shared import PROJECT

EVSI = [sys.executable, "-m", "evsi"]
COMMAND = get_command(app)  # once: building it takes longer than most commands


class Ended(NamedTuple):
    exit_code: int
    stdout: str
    stderr: str

    @property
    def output(self):
        return self.stdout + self.stderr


def environment(**variables):
    """For a process of its own, which must find the project."""
    return os.environ | {"PYTHONPATH": str(PROJECT)} | variables


def run(*arguments, db=None):
    """The output of a command that succeeds."""
    result = invoke(*arguments, db=db)
    assert result.exit_code == 0, result.output
    return result.stdout


def refusal(*arguments, db=None):
    """The reason that a refused command gives."""
    result = invoke(*arguments, db=db)
    assert result.exit_code != 0, result.output
    return result.stderr


def query(sql, db=None):
    text = run("sql", sql, "--format", "csv", db=db)
    codes = dict.fromkeys(["region", "measure", "state", "cause", "flags"], str)
    return pd.read_csv(io.StringIO(text), dtype=codes).fillna(dict.fromkeys(codes, ""))


def invoke(*arguments, db=None):
    """How a command ends, whether it succeeds or not."""
    words, out, err = [*(["--db", db] if db else []), *arguments], io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        COMMAND([str(word) for word in words], "evsi")
    return Ended(ended.value.code, out.getvalue(), err.getvalue())
