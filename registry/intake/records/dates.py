"""Dates in their usual spellings. One is the number yyyymmdd, with 0 for an unknown part."""

import calendar
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from registry.intake.parsing import lexicon
from registry.intake.parsing.terms import is_stated
from registry.intake.parsing.text import CellError, attempt, fold
from registry.methods.arrays import Bools, Ints

ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
FIRST_YEAR, LAST_YEAR = 1700, 2200
_TIME = re.compile(
    r"(?:(?<=\d)[t:]|,? )\d\d?:\d\d(?::[\d.,]+)? ?(?:[ap]m)? ?(?:z|utc|[-+][\d:]+)?$"
)
# Where a local midnight east of Greenwich has become the day before.
LATE_IN_UTC = re.compile(r"2[0-3]:\d\d[\d:.]* ?(?:Z|UTC|\+00(?::?00)?)$")
_PART = re.compile(r"[0-9]+|[a-z]+|\?+")
_FILLERS = {"de", "of", "st", "nd", "rd", "th", "er"}
_UNKNOWN_PART = re.compile(r"0+|99|9999|x+|\?+|u[nk]+|n[ka]")


def without_time(text: str) -> str:
    return _TIME.sub("", text.lower()) if ":" in text else text


def parse_date(text: str, order: Callable[[], str], century: bool = False) -> int:
    """The date as yyyymmdd. `order` is asked only if needed. With `century`, 22 is 2022."""
    if not text[:1].isdigit() and not is_stated(text):
        return 0
    parts = _parts(text)
    if all(_UNKNOWN_PART.fullmatch(part) for part in parts):
        return 0
    years = [i for i, part in enumerate(parts) if len(part) == 4 and part.isdigit()]
    if not years and len(parts) == 3 and parts[2].isdigit():
        if not century:
            problem = "has a year of two digits, which could be in any century"
            raise CellError(text, problem, "A date of birth needs a year of four digits")
        years = [0 if order() == "ymd" else 2]
    if len(years) != 1 or len(parts) > 3 or years[0] not in (0, len(parts) - 1):
        raise _not_a_date(text)
    year, (month, day) = parts.pop(years[0]), [*parts, "0", "0"][:2]
    if years[0] and len(parts) == 2 and month not in lexicon.months():
        day_first = day in lexicon.months() or day == month or order() != "mdy"
        month, day = (day, month) if day_first else (month, day)
    return _packed(text, year, month, day)


def _parts(text: str) -> list[str]:
    parts = [part for part in _PART.findall(fold(text).removesuffix(".0")) if part not in _FILLERS]
    if not parts:
        raise _not_a_date(text)
    if len(parts) > 1 or not parts[0].isdigit() or len(parts[0]) == 4:
        return parts
    digits = parts[0]
    if not digits.strip("0") or not digits.strip("9"):
        return ["0"]
    if len(digits) == 5:
        remedy = "Format the column as dates and save again: programs count from different days"
        raise CellError(text, "looks like a count of days", remedy)
    digits = digits.zfill(8)[:8] if len(digits) in (7, 12, 14) else digits  # a lost 0, or a time
    # No month is 17 to 22, so a year can only be at one end.
    first = FIRST_YEAR <= int(digits[:4]) <= LAST_YEAR and not "17" <= digits[4:6] <= "22"
    if len(digits) == 8:
        cuts = (4, 6) if first or (digits[:4] == "0000" and digits[4:6] <= "12") else (2, 4)
        return [digits[: cuts[0]], digits[cuts[0] : cuts[1]], digits[cuts[1] :]]
    if len(digits) == 6:
        return [digits[:4], digits[4:]] if first else [digits[:2], digits[2:]]
    raise _not_a_date(text)


def _packed(text: str, *parts: str) -> int:
    """The number yyyymmdd, from a year, a month and a day."""
    year, month, day = (parse_part(part) for part in parts)
    if len(parts[0]) == 2 and parts[0].isdigit():  # the latest that is not to come
        year = date.today().year - (date.today().year - int(parts[0])) % 100
    if not year:
        return 0
    if not (FIRST_YEAR <= year <= LAST_YEAR and month <= 12 and day <= 31):
        raise _not_a_date(text)
    if month and day > calendar.monthrange(year, month)[1]:
        raise _not_a_date(text)
    return year * 10_000 + month * 100 + (day if month else 0)


@lru_cache(maxsize=2**10)
def parse_part(text: str) -> int:
    """A year, a month or a day on its own."""
    part = fold(text).removesuffix(".0")
    if _UNKNOWN_PART.fullmatch(part) or not is_stated(text):
        return 0
    if re.fullmatch(r"[0-9]{1,4}", part):
        return int(part)
    if part not in lexicon.months():
        raise _not_a_date(text)
    return lexicon.months()[part]


def _not_a_date(text: str) -> CellError:
    return CellError(text, "is not a date", "A date is written as 2020-12-31")


def readable(texts: Iterable[str], order: str, century: bool = True) -> int:
    """How many of the texts are dates when read in that order."""
    return sum(bool(attempt(parse_date, text, lambda: order, century)) for text in texts)


@dataclass(frozen=True)
class Dates:
    year: Ints
    month: Ints
    day: Ints

    @classmethod
    def unpacked(cls, numbers: Ints) -> "Dates":
        return cls(numbers // 10_000, numbers // 100 % 100, numbers % 100)

    @classmethod
    def of_days(cls, days: Ints) -> "Dates":
        months = days.astype("datetime64[D]").astype("datetime64[M]")
        count = months.astype(np.int64)
        return cls(count // 12 + 1970, count % 12 + 1, days - _days(months) + 1)

    @property
    def known(self) -> Bools:
        return self.year > 0

    @property
    def first(self) -> Ints:
        """The earliest day that each may be, counted from 1970."""
        return day_number(self.year, np.maximum(self.month, 1), np.maximum(self.day, 1))

    @property
    def last(self) -> Ints:
        month_end = day_number(self.year, np.where(self.month, self.month, 12) + 1, 0)
        return np.where(self.day, self.first, month_end)


def day_number(year: Ints, month: Ints | int, day: Ints | int) -> Ints:
    """A day past its month's end runs into the next: 29 February is then 1 March."""
    return _days(((year - 1970) * 12 + month - 1).astype("datetime64[M]")) + day - 1


def _days(months: np.ndarray) -> Ints:
    return months.astype("datetime64[D]").astype(np.int64)


def completed_years(born: Ints, day: Ints) -> Ints:
    birth, then = Dates.of_days(born), Dates.of_days(day)
    before_birthday = then.month * 100 + then.day < birth.month * 100 + birth.day
    return then.year - birth.year - before_birthday
