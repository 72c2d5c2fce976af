"""What a schedule can be asked for beside its report, and how one that stalls is noticed."""

import io
import stat
from datetime import timedelta
from pathlib import Path

import pandas as pd
import pytest

from evsi.unattended.schedules.missed import missed_reports
from registry.store import journal
from tests.unattended.office import ANA, BEN, OPERATOR, YEARLY, invented
from tests.unattended.server import attachments


@pytest.mark.slow
def test_it_attaches_the_indicators_chosen(office, server):
    assert "not an indicator" in office.add("--attach", "csv", "--indicator", "smog", status=1)
    assert "--attach" in office.add("--indicator", "evsi", status=1)
    office.add("--attach", "csv", "--indicator", "prevalence", "--indicator", "evsi", to=[ANA])
    office.run()
    rows = pd.read_csv(io.BytesIO(attachments(server.mail_for(ANA)[0])["csv"]))
    assert rows.groupby("indicator").age.nunique().to_dict()["prevalence"] == 19
    assert set(rows.indicator) == {"evsi", "prevalence"}


@pytest.mark.slow
def test_it_rebuilds_the_site_unless_held(office):
    due = ("--cron", YEARLY, "--start", "2020-01-01")
    assert "--to, or --site" in office.evsi("schedule", "add", "web", *due, status=1)
    office.evsi("schedule", "add", "web", *due, "--site", "www")
    office.run()
    assert office.log()[["recipient", "status"]].to_numpy().tolist() == [["site", "sent"]]
    assert "2021" in (before := Path("www/index.html").read_text("utf-8"))

    office.drop("deaths/2021.csv", invented("deaths", 2021, factor=3))
    office.run(status=1)
    assert "held by load" in office.evsi("schedule", "send", "web", status=1)
    assert Path("www/index.html").read_text("utf-8") == before
    office.evsi("schedule", "resume")
    office.run()
    assert Path("www/index.html").read_text("utf-8") != before


def test_a_hold_is_told_again_each_day(office, server, short_letters, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    office.drop("deaths/2021.csv", invented("deaths", 2021, factor=3))
    start, told = journal.now(), []
    for hours in (0, 23, 25, 26, 50):
        office.run_at(start + timedelta(hours=hours))
        told.append(len(server.mail_for(OPERATOR)))
    assert told == [1, 1, 2, 2, 3]
    assert len({mail["Message-ID"] for mail in server.mail_for(OPERATOR)}) == 3


@pytest.mark.slow
def test_status_shows_a_missed_report(office, server, short_letters):
    office.add(to=[ANA, BEN])
    assert "yearly: the run of" in (said := office.evsi("status")) and "not taken place" in said
    server.refusals[BEN] = "451 Later"
    office.run(status=1)
    assert "Missed" not in office.evsi("status")
    with office.registry.database.reading() as connection:
        (late,) = missed_reports(connection, journal.now() + timedelta(hours=1))
    assert "has not reached 1 of its 2 recipients" in late
    server.refusals[BEN] = "550 No such reader"
    office.run(status=1)
    assert "has not reached 1" in office.evsi("status")
    server.refusals.clear()
    office.evsi("schedule", "retry")
    assert "Missed" not in office.evsi("status")


def test_the_outbox_and_the_inboxs_notes_are_as_private_as_the_registry(office, short_letters):
    office.registry.database.path.chmod(0o600)
    office.add(to=[ANA])
    office.drop("deaths/bad.csv", "not,a\ntable")
    office.run(status=1)
    files = [*Path("outbox").iterdir(), *office.inbox.rglob("*.reasons.txt")]
    assert [stat.S_IMODE(file.stat().st_mode) for file in files] == [0o600, 0o600]
