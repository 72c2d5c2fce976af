"""Run times, with the meaning that crontab(5) gives an expression.

APScheduler's own cron trigger counts weekdays from Monday, needs both day fields to match, and
skips or doubles runs around clock changes. Here runs are found on the wall clock, then placed in
time. As everywhere in the registry, a datetime without a zone is in UTC.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from registry.domain.errors import EvsiError

_ALIASES = {
    "@hourly": "0 * * * *",
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
    "@yearly": "0 0 1 1 *",
    "@annually": "0 0 1 1 *",
}
_TERM = re.compile(r"(?:\*|(?P<first>\w{1,3})(?:-(?P<last>\w{1,3}))?)(?:/(?P<step>\d{1,2}))?", re.A)
_LONGEST_MONTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


@dataclass(frozen=True)
class _Field:
    name: str
    low: int
    high: int
    names: str = ""

    def values(self, text: str) -> frozenset[int]:
        return frozenset(value for term in text.split(",") for value in self._range(term))

    def _range(self, term: str) -> range:
        if found := _TERM.fullmatch(term):
            first = self._number(found["first"], self.low)
            last = self._number(found["last"], first if term == found["first"] else self.high)
            if found["last"] == "sun" and first:
                last = 7
            step = int(found["step"] or 1)
            if self.low <= first <= last <= self.high and 0 < step <= self.high:
                return range(first, last + 1, step)
        raise EvsiError(
            f"{term!r} is not a cron {self.name}. Use *, or {self.low} to {self.high} "
            "as a value, a list (1,3), a rising range (1-5) or a step (*/2)."
        )

    def _number(self, word: str | None, default: int) -> int:
        if word is None:
            return default
        if word in (names := self.names.split()):
            return self.low + names.index(word)
        return int(word) if word.isdigit() else -1


_FIELDS = (
    _Field("minute", 0, 59),
    _Field("hour", 0, 23),
    _Field("day of the month", 1, 31),
    _Field("month", 1, 12, "jan feb mar apr may jun jul aug sep oct nov dec"),
    _Field("day of the week", 0, 7, "sun mon tue wed thu fri sat"),
)


@dataclass(frozen=True)
class Run:
    at: datetime
    period: str  # its wall-clock time, which a clock change can neither repeat nor remove


class Cron:
    def __init__(self, expression: str, timezone: str) -> None:
        words = _ALIASES.get(expression.strip().lower(), expression).lower().split()
        if len(words) != len(_FIELDS):
            raise EvsiError(
                f"{expression!r} is not a cron expression. Give five fields in quotes: minute, "
                'hour, day of the month, month, day of the week. "0 8 * * 1" is Mondays at 08:00.'
            )
        self.zone = zone_named(timezone)
        minutes, hours, self._days, self._months, weekdays = map(_Field.values, _FIELDS, words)
        self._times = [time(hour, minute) for hour in sorted(hours) for minute in sorted(minutes)]
        self._weekdays = {weekday % 7 for weekday in weekdays}
        self._either_day = not words[2].startswith("*") and not words[4].startswith("*")
        longest = max(_LONGEST_MONTHS[month - 1] for month in self._months)
        if not self._either_day and min(self._days) > longest:
            raise EvsiError(
                f"{expression!r} would never run: none of its months has such a day. "
                "Choose another day."
            )

    def runs_after(self, moment: datetime) -> Iterator[Run]:
        first_day = moment.date() - timedelta(2)  # the zone's date may be behind UTC's
        for offset in count():
            for run in self._runs_on(first_day + timedelta(offset)):
                if run.at > moment:
                    moment = run.at
                    yield run

    def last_run(self, by: datetime) -> Run:
        days = (by.date() - timedelta(offset) for offset in count(-1))
        return next(run for day in days for run in reversed(self._runs_on(day)) if run.at <= by)

    def _runs_on(self, day: date) -> list[Run]:
        """A day's runs. A time that clocks skip runs late by the skip; a repeated one runs once."""
        matches = (day.day in self._days, day.isoweekday() % 7 in self._weekdays)
        if day.month not in self._months or not (any if self._either_day else all)(matches):
            return []
        clocks = (datetime.combine(day, clock, self.zone) for clock in self._times)
        periods = {in_utc(clock): f"{clock:%Y-%m-%d %H:%M}" for clock in clocks}
        return [Run(at, periods[at]) for at in sorted(periods)]


def in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(tzinfo=None)


def zone_named(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise EvsiError(
            f"{name!r} is not a time zone. Give one such as Europe/Paris, America/Toronto or UTC."
        ) from None
