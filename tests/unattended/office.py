"""An invented region, and an office that drives its registry from the command line."""

import io
import math
import os
import time
from datetime import datetime
from pathlib import Path

import pandas as pd
import pypdf

from evsi.unattended.environment import mail_settings
from evsi.unattended.inbox import Inbox
from evsi.unattended.schedules import deliveries
from evsi.unattended.service import Service
from tests.commands import invoke

READERS = ANA, BEN, CLEO = ["ana@example.org", "ben@example.org", "cleo@example.org"]
OPERATOR = "operator@example.org"
KINDS = ("population", "deaths", "prevalence")
PATIENCE = 120  # seconds after which a test that would hang fails instead
# Half a year from today, so that no run falls between two steps of a test on the real clock.
YEARLY = f"0 0 1 {(datetime.now().month + 5) % 12 + 1} *"
AGES = [0, 1, *range(5, 90, 5)]


def invented(kind, *years, region="R1", factor=1.0):
    """Invented figures: Gompertz mortality that falls by 1% a year. `factor` scales deaths."""
    rows = []
    for year in years:
        for sex, level in (("female", 1.0), ("male", 1.5)):
            for age in AGES:
                rate = level * 0.99 ** (year - 2020) * (4e-4 + 3e-5 * math.exp(0.098 * age))
                figures = {
                    "population": {"population": 100_000},
                    "deaths": {"deaths": round(100_000 * rate * factor)},
                    "prevalence": {"measure": "gali", "prevalence": (10 + age) / 200, "n": 900},
                }
                rows.append(
                    {"region": region, "year": year, "sex": sex, "age": age} | figures[kind]
                )
    return pd.DataFrame(rows)


def fill(registry):
    for kind in KINDS:
        registry.load(kind, invented(kind, 2020, 2021), compute=kind == KINDS[-1])


def pdf_text(data):
    return " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Office:
    def __init__(self, registry):
        self.registry, self.inbox, self.events = registry, Path("inbox").absolute(), []
        self.inbox.mkdir()

    def evsi(self, *words, status=0):
        ended = invoke(*words)
        assert ended.exit_code == status, ended.output
        return ended.output

    def add(self, *options, name="yearly", to=READERS, cron=YEARLY, start="2020-01-01", **more):
        """By default, a schedule that is due now and has no attachment."""
        given = ("--cron", cron, "--start", start, "--to", *to, "--region", "R1")
        return self.evsi("schedule", "add", name, *given, "--attach", "none", *options, **more)

    def run(self, status=0):
        once = ("--once", "--inbox", self.inbox, "--settle", 0)
        return self.evsi("schedule", "run", *once, status=status)

    def run_at(self, moment):
        """A round on a clock that shows `moment`, in UTC."""
        database = self.registry.database
        now = datetime.fromisoformat(str(moment))
        settings, inbox = mail_settings(database), Inbox(self.inbox, 0)
        return Service(database, settings, self.events.append, inbox, lambda: now).run_once()

    def drop(self, name, content, written=None):
        path = self.inbox / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = content if isinstance(content, str) else content.to_csv(index=False)
        path.write_text(text, "utf-8")
        if written:
            os.utime(path, (written, written))
        return path

    def files(self):
        found = (path for path in self.inbox.rglob("*") if path.is_file())
        return {path.relative_to(self.inbox).as_posix() for path in found} - {".told"}

    def log(self):
        with self.registry.database.reading() as connection:
            return deliveries.log(connection)

    def statuses(self):
        return self.log().status.tolist()
