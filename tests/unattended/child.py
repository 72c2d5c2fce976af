"""A scheduler in a process of its own, which may kill itself at a chosen step."""

import itertools
import os
import signal
import smtplib
from pathlib import Path

import sqlalchemy as sa

import evsi.unattended.environment
import evsi.unattended.process  # noqa: F401  (imported once, before the forks)
from evsi.unattended.mail.message import Letter
from evsi.unattended.schedules import editions
from tests.commands import COMMAND

# All that a scheduler does to the world outside its own memory.
STEPS = [
    (sa.Connection, "commit"),
    (smtplib.SMTP, "getreply"),
    (Path, "write_bytes"),
    (Path, "replace"),
    (Path, "rename"),
]


def run(words, environment, output, die_at=None):
    os.environ.clear()
    os.environ.update(environment)
    with output.open("w") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    editions._letter = lambda *_: Letter("Report", "Figures.")
    if die_at is not None:
        _arrange_death(die_at)
    COMMAND(["schedule", "run", *words], "evsi")


def _arrange_death(die_at):
    moments = itertools.count()

    def moment(label):
        print(f"\n{label}", flush=True)
        if next(moments) == die_at:
            os.kill(os.getpid(), signal.SIGKILL)

    def watched(step):
        def wrapper(*arguments):
            if step.__name__ == "commit":
                moment("before commit")
            result = step(*arguments)
            moment(f"after {step.__name__} {result}")
            return result

        return wrapper

    for owner, name in STEPS:
        setattr(owner, name, watched(getattr(owner, name)))
