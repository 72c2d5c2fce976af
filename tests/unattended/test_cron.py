from datetime import UTC, date, datetime, timedelta
from itertools import islice, takewhile
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evsi import EvsiError
from evsi.unattended.schedules.cron import Cron

ZONES = ["Europe/Paris", "America/Toronto"]
SPRING = {"Europe/Paris": date(2024, 3, 31), "America/Toronto": date(2024, 3, 10)}
DAYS = [date(2024, 1, 1) + timedelta(n) for n in range(366)]


def runs_of_2024(expression, zone):
    runs = Cron(expression, zone).runs_after(datetime(2023, 12, 30))
    return [r for r in takewhile(lambda r: r.period < "2025", runs) if r.period >= "2024"]


def on_the_wall(run, zone):
    return f"{run.at.replace(tzinfo=UTC).astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M}"


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("clock", ["00:00", "01:30", "02:00", "02:30", "03:00", "23:59"])
def test_a_daily_schedule_runs_once_on_each_day_of_a_year(zone, clock):
    runs = runs_of_2024(f"{clock[3:]} {clock[:2]} * * *", zone)
    assert [run.period for run in runs] == [f"{day} {clock}" for day in DAYS]
    late = {run.period: shown for run in runs if (shown := on_the_wall(run, zone)) != run.period}
    skipped = {f"{SPRING[zone]} {clock}": f"{SPRING[zone]} 03:{clock[3:]}"}
    assert late == (skipped if clock.startswith("02") else {})


@pytest.mark.parametrize("zone", ZONES)
def test_an_hourly_schedule_runs_once_at_each_hour_that_the_clocks_show(zone):
    hours = [f"{day} {hour:02}:00" for day in DAYS for hour in range(24)]
    hours.remove(f"{SPRING[zone]} 02:00")
    runs = runs_of_2024("@hourly", zone)
    assert [run.period for run in runs] == [on_the_wall(run, zone) for run in runs] == hours


def test_the_day_after_the_spring_change_is_not_skipped():
    runs = runs_of_2024("0 0 1 * *", "Europe/Paris")
    assert [run.period for run in runs] == [f"2024-{month:02}-01 00:00" for month in range(1, 13)]
    assert runs[3].at == datetime(2024, 3, 31, 22)


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("0 8 * * 1", lambda day: f"{day:%A}" == "Monday"),
        ("0 8 * * MON", lambda day: f"{day:%A}" == "Monday"),
        ("0 8 * * 0", lambda day: f"{day:%A}" == "Sunday"),
        ("0 8 * * 7", lambda day: f"{day:%A}" == "Sunday"),
        ("0 8 * * fri-sun", lambda day: f"{day:%a}" in "Fri Sat Sun"),
        ("0 8 * * 1-5/2", lambda day: f"{day:%a}" in "Mon Wed Fri"),
        ("0 8 1,15 * 5", lambda day: day.day in (1, 15) or f"{day:%a}" == "Fri"),
        ("0 8 */2 * 5", lambda day: day.day % 2 and f"{day:%a}" == "Fri"),
        ("0 8 30 2 1", lambda day: f"{day:%b %a}" == "Feb Mon"),
        ("0 8 31 * *", lambda day: day.day == 31),
        ("30 6 1 */3 *", lambda day: f"{day:%d %b}" in "01 Jan, 01 Apr, 01 Jul, 01 Oct"),
        ("0 8 29 feb *", lambda day: day == date(2024, 2, 29)),
        ("@weekly", lambda day: f"{day:%A}" == "Sunday"),
    ],
)
@pytest.mark.parametrize("zone", ZONES)
def test_days_mean_what_they_mean_to_unix_cron(expression, wanted, zone):
    days = [on_the_wall(run, zone)[:10] for run in runs_of_2024(expression, zone)]
    assert days == [str(day) for day in DAYS if wanted(day)]


@given(
    st.sampled_from(["30 2 * * *", "*/20 1-3 * * *", "0 0 29 2 *", "59 23 * * 0", "0 0 * * *"]),
    st.sampled_from([*ZONES, "Pacific/Kiritimati", "Pacific/Pago_Pago", "Australia/Lord_Howe"]),
    st.sampled_from(["2024-03-09", "2024-03-30", "2024-10-05", "2024-10-26", "2024-11-02"]),
    st.integers(0, 3 * 24 * 60),
)
def test_the_runs_that_are_announced_are_those_that_fall_due(expression, zone, day, minutes):
    cron, moment = Cron(expression, zone), datetime.fromisoformat(day) + timedelta(minutes=minutes)
    first, second = islice(cron.runs_after(moment), 2)
    assert cron.last_run(first.at - timedelta(seconds=1)).at <= moment < first.at
    assert cron.last_run(first.at) == cron.last_run(second.at - timedelta(seconds=1)) == first


@pytest.mark.parametrize("expression", ["0 8 30 2 *", "0 0 31 4,6,9,11 *", "0 0 30,31 feb */2"])
def test_a_schedule_that_can_never_fire_is_refused(expression):
    with pytest.raises(EvsiError, match="never run"):
        Cron(expression, "UTC")


@pytest.mark.parametrize(
    "expression",
    [
        *("", "0 8 * *", "0 0 8 * * 1", "@reboot", "60 * * * *", "0 24 * * *", "0 8 0 * *"),
        *("0 8 * 13 *", "0 8 * * 8", "*/0 * * * *", "0 8 5-1 * *", "0 8 L * *", "0 8 1, * *"),
        *("0 8 * * lun", "0 ٨ * * *"),
    ],
)
def test_a_malformed_expression_is_refused(expression):
    with pytest.raises(EvsiError, match="is not a cron"):
        Cron(expression, "UTC")


@pytest.mark.parametrize("zone", ["Paris", "Europe", "", "../x", "UTC\n"])
def test_an_unknown_zone_is_refused(zone):
    with pytest.raises(EvsiError, match="not a time zone"):
        Cron("@daily", zone)
