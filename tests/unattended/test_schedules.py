"""The `schedule` commands, and when mail falls due."""

import json
from datetime import date, datetime, timedelta

import pytest

from evsi.unattended.mail.message import Letter
from evsi.unattended.schedules import editions
from tests.unattended.office import ANA, BEN, CLEO, READERS, YEARLY, invented

pytestmark = pytest.mark.usefixtures("short_letters")


def listed(office):
    return json.loads(office.evsi("schedule", "list", "--format", "json"))


def test_add_and_list_show_the_next_runs(any_office):
    options = ("--timezone", "Europe/Paris", "--lang", "fr", "--only-if-changed")
    output = any_office.add(*options, cron="0 8 * * 1", start="2100-01-01")
    mondays = "2100-01-04 08:00, 2100-01-11 08:00, 2100-01-18 08:00"
    assert date(2100, 1, 4).strftime("%A") == "Monday" and mondays in output
    (row,) = listed(any_office)
    assert (row["next_runs"], row["recipients"]) == (mondays, ", ".join(READERS))
    assert (row["language"], row["options"]) == ("fr", "only-if-changed")


def test_a_new_schedule_owes_nothing_for_the_past(office, server):
    words = ("--cron", YEARLY, "--region", "R1", f"--to={ANA}", BEN, "--to", f"{CLEO},{ANA}")
    assert "due now" not in office.evsi("schedule", "add", "yearly", *words)
    assert listed(office)[0]["recipients"] == ", ".join(READERS)
    office.run()
    assert server.asked == []


@pytest.mark.parametrize(
    ("option", "value", "reason"),
    [
        ("--cron", "0 8 30 2 *", "never run"),
        ("--timezone", "Paris", "not a time zone"),
        ("--region", "R9", "not a known region"),
        ("--lang", "de", "not a language"),
        ("--attach", "pdf,doc", "cannot be attached"),
        ("--start", "31/01/2025", "not a start date"),
        ("--to", "ana", "not a mail address"),
    ],
)
def test_a_bad_schedule_is_refused(office, option, value, reason):
    assert reason in office.add(option, value, status=1)
    assert listed(office) == []


@pytest.mark.parametrize("command", ["remove", "send", "retry", "log"])
def test_an_unknown_name_is_refused(office, command):
    office.add()
    assert "Schedules: yearly" in office.evsi("schedule", command, "monthly", status=1)


def test_after_downtime_there_is_one_catch_up(any_office, server):
    any_office.add("--timezone", "America/Toronto", cron="0 8 * * 1", to=[ANA])
    for moment in ("2024-01-01 13:00", "2024-06-12", "2024-06-13", "2024-06-17 11:59:59"):
        assert any_office.run_at(moment)
    assert any_office.log().period.tolist() == ["2024-01-01 08:00", "2024-06-10 08:00"]
    any_office.run_at("2024-06-17 12:00")
    any_office.run_at("2024-06-10 12:00")  # the clock is set back
    any_office.run_at("2024-06-17 12:00")
    assert server.recipients == [ANA] * 3


@pytest.mark.parametrize(
    ("zone", "clock", "day"),
    [
        ("Europe/Paris", "02:30", "2024-03-31"),
        ("Europe/Paris", "02:30", "2024-10-27"),
        ("America/Toronto", "02:30", "2024-03-10"),
        ("America/Toronto", "01:30", "2024-11-03"),
    ],
)
def test_one_mail_goes_on_the_night_the_clocks_change(office, server, zone, clock, day):
    office.add("--timezone", zone, cron=f"30 {clock[:2]} * * *", start=day, to=[ANA])
    for step in range(-2, 18):
        office.run_at(datetime.fromisoformat(day) + timedelta(minutes=30 * step))
    assert office.log().period.tolist() == [f"{day} {clock}"] and server.recipients == [ANA]


def test_a_long_outage_ends_in_one_mail(office, idle_server):
    office.add(cron="@daily", to=[ANA])
    office.run_at("2024-01-01")
    office.run_at("2024-01-02")
    idle_server.start()
    office.run_at("2024-01-03")
    assert office.statuses() == ["superseded", "superseded", "sent"]
    assert idle_server.recipients == [ANA]


def test_only_if_changed_follows_each_reader(office, server):
    load = office.registry.load
    office.add("--only-if-changed", cron="@daily", to=[ANA, BEN])
    server.refusals[BEN] = "550 Full"
    office.run_at("2024-01-01")
    server.refusals.clear()
    for kind in ("population", "deaths"):
        load(kind, invented(kind, 2021, region="ELSEWHERE"), compute=kind == "deaths")
    office.run_at("2024-01-02")
    load("deaths", invented("deaths", 2021, factor=1.01), compute=False)
    office.run_at("2024-01-03")
    office.evsi("schedule", "send", "yearly")
    assert office.statuses() == ["sent", "failed", "skipped", *["sent"] * 5]


def test_release_only_waits_for_a_release_and_ignores_later_loads(office, server):
    office.add("--release-only", "--only-if-changed", cron="@daily", to=[ANA])
    assert not office.run_at("2024-01-01") and "no release yet" in office.events[-1].text
    office.registry.release("first")
    office.run_at("2024-01-01")
    office.registry.load("deaths", invented("deaths", 2021, factor=1.01))
    office.run_at("2024-01-02")
    office.registry.release("second")
    office.run_at("2024-01-03")
    assert office.statuses() == ["sent", "skipped", "sent"]


def test_sending_by_hand_leaves_the_regular_run_due(office, server):
    office.add(to=[ANA])
    office.evsi("schedule", "send", "yearly")
    office.run()
    assert server.recipients == [ANA, ANA]


def test_replacing_a_schedule_keeps_waiting_mail_for_those_who_stay(office, idle_server):
    office.add()
    assert "--replace" in office.add(status=1)
    office.run(status=1)
    office.add("--replace", to=[BEN])
    idle_server.start()
    office.run()
    assert idle_server.recipients == [BEN]


def test_adding_a_schedule_again_does_not_repeat_its_mail(office, server):
    office.add(to=[ANA])
    office.run()
    office.evsi("schedule", "remove", "yearly")
    assert ANA in office.evsi("schedule", "log", "yearly")
    office.add(to=[ANA, BEN])
    office.run()
    assert server.recipients == [ANA, BEN]


def test_a_schedule_removed_while_its_report_is_made_sends_nothing(office, server, monkeypatch):
    def remove_meanwhile(*_):
        office.evsi("schedule", "remove", "yearly")
        return Letter("Report", "Figures.")

    monkeypatch.setattr(editions, "_letter", remove_meanwhile)
    office.add()
    office.run_at("2024-01-01")
    assert server.asked == [] and office.statuses() == ["superseded"] * 3


def test_no_mail_goes_while_it_could_not_be_recorded(any_office, idle_server, monkeypatch):
    any_office.add()
    any_office.run(status=1)
    idle_server.start()
    monkeypatch.setenv("EVSI_WAIT", "0.05")
    with any_office.registry.database.writing():
        assert "Another process" in any_office.run(status=1)
    any_office.run()
    assert idle_server.recipients == READERS


def test_a_report_that_cannot_be_made_stops_no_other(office, server):
    office.add("--release-only", name="a", to=[ANA])
    office.add(name="b", to=[BEN])
    office.run(status=1)
    assert server.recipients == [BEN]
