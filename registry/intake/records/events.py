"""What each death or stay adds to a year and an age."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from registry.domain.kinds import MAX_AGE
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.parsing.terms import is_stated
from registry.intake.parsing.text import CellError
from registry.intake.records import stand_ins
from registry.intake.records.ages import stated_ages
from registry.intake.records.batch import Batch
from registry.intake.records.calendars import Calendar
from registry.intake.records.dates import Dates, completed_years, day_number
from registry.methods.arrays import Bools, Floats, Ints

_LONGEST_STAY = 100 * 366
_PARTIAL = "In {}, a partial date leaves two ages possible; the likelier is taken."


class Shares(NamedTuple):
    """Parts of a batch's records, each within one year and one age."""

    record: Ints  # a position in the batch
    year: Ints
    month: Ints  # 0 if unknown
    age: Ints
    last_age: Ints  # of a band
    amount: Floats

    def where(self, wanted: Bools) -> "Shares":
        return self if wanted.all() else Shares._make(column[wanted] for column in self)


def deaths(batch: Batch, calendar: Calendar) -> Iterator[Shares]:
    death, birth = calendar.dates(batch, "death"), calendar.dates(batch, "birth")
    age, last_age = stated_ages(batch, (birth.day == 0) | (death.day == 0))
    count = batch.values("deaths", _parse_amount, math.nan if "deaths" in batch else 1.0)
    undated = ~death.known | np.isnan(count)
    _leave_out(batch, ~death.known, "death_date" if "death_date" in batch else "year", "its year")
    _leave_out(batch, np.isnan(count), "deaths", "its count")

    died, died_by = death.first, death.last
    dated, born, born_by = _births(batch, birth, death.known, died_by)
    died = np.maximum(died, born)
    likeliest = completed_years((born + born_by) // 2, (died + died_by + 1) // 2).clip(0)
    youngest = oldest = likeliest
    if ((born < born_by) | (died < died_by))[dated].any():
        youngest, oldest = completed_years(born_by, died).clip(0), completed_years(born, died_by)
    doubtful = dated & (youngest < oldest)
    used = dated & ~(doubtful & (age != UNKNOWN_AGE))
    # Born and dead in the same month of no known day, or in years alone: half to each age.
    even = used & doubtful & (birth.month == death.month) & (birth.day + death.day == 0)
    batch.remark(used & doubtful & ~even, _PARTIAL, 0.05)
    batch.remark(even, "In {}, partial dates make two ages as likely; each takes half.", 0.15)
    age, last_age = np.where(used, np.where(even, youngest, likeliest), [age, last_age])
    everyone = np.arange(len(batch))
    shares = Shares(everyone, death.year, death.month, age, last_age, count / (1 + even))
    yield shares.where(~undated)
    yield shares._replace(age=oldest, last_age=oldest).where(even & ~undated)


def stays(batch: Batch, calendar: Calendar) -> Iterator[Shares]:
    """Each night counts on the day that it starts, so a new year or a birthday cuts a stay."""
    mapping, everyone = batch.findings.table.mapping, np.arange(len(batch))
    admission, discharge = calendar.dates(batch, "admission"), calendar.dates(batch, "discharge")
    birth = calendar.dates(batch, "birth")
    days = batch.values("days", _parse_amount, math.nan)
    start, end, dated = _span(batch, admission, discharge, days)
    age, last_age = stated_ages(batch, (birth.day == 0) | ~dated)

    year = np.where(discharge.known, discharge.year, admission.year)
    year = year if year.all() else np.where(year > 0, year, calendar.years(batch))
    undated = ~dated & (year > 0) & (days <= _LONGEST_STAY)
    lacking = next(name for name in ("discharge_date", "days") if name in batch)
    _leave_out(batch, ~dated & ~undated, lacking, "its dates, or its year and days")
    length = np.where(dated, end - start, np.where(undated, days, 0))
    kept = length <= (mapping.longest_stay or _LONGEST_STAY)
    batch.remark(~kept, f"Left out {{}} of over {mapping.longest_stay} days.")
    stand_ins.count_lengths(batch, length * kept)
    dated, undated = dated & kept, undated & kept
    start = np.where(dated, start, day_number(year, 7, 1))  # for an age, mid-year
    seen_by = np.where(dated, start, day_number(year, 12, 31))
    aged, born, born_by = _births(batch, birth, dated | undated, seen_by)
    aged &= age == UNKNOWN_AGE
    batch.remark(aged & ((born < born_by) | ~dated), _PARTIAL, 0.05)
    born = (born + born_by) // 2
    ages = np.where(aged, completed_years(born, start).clip(0), [age, last_age])
    yield Shares(everyone, year, 0 * year, ages[0], ages[1], days).where(undated)

    same_day = dated & (start == end)
    batch.remark(same_day, f"Counted as {mapping.same_day} day each: {{}} with no night.")
    weight = np.where(same_day, float(mapping.same_day), 1.0)
    anchors = {"admission": Dates.of_days(start), "discharge": Dates.of_days(end)}
    end, birthday, at = end + same_day, Dates.of_days(born), everyone[dated]
    while len(at):
        today = Dates.of_days(start[at])
        lived = completed_years(born[at], start[at])
        cut = np.minimum(end[at], day_number(today.year + 1, 1, 1))
        older = day_number(birthday.year[at] + lived + 1, birthday.month[at], birthday.day[at])
        cut = np.where(aged[at], np.minimum(cut, older), cut)
        first, last = np.where(aged[at], lived, [age[at], last_age[at]])
        anchor = anchors.get(mapping.year_of)
        when = (anchor.year[at], anchor.month[at]) if anchor else (today.year, today.month)
        yield Shares(at, *when, first, last, (cut - start[at]) * weight[at])
        start[at] = cut
        at = at[cut < end[at]]


def _span(
    batch: Batch, admission: Dates, discharge: Dates, days: Floats
) -> tuple[Ints, Ints, Bools]:
    """The first and last day of each stay, and whether they are known. Dates come before days."""
    has_start, has_end = admission.day > 0, discharge.day > 0
    whole = (days == np.floor(days)) & (days <= _LONGEST_STAY)
    length = np.where(whole, days, 0).astype(np.int64)
    start = np.where(has_start, admission.first, discharge.first - length)
    end = np.where(has_end, discharge.first, start + length)
    dated = (has_start & has_end) | ((has_start | has_end) & whole)
    wrong = dated & ((end < start) | (end - start > _LONGEST_STAY))
    problem = "the discharge is before the admission, or a century after"
    batch.impossible(wrong, "discharge_date", problem)
    to_come = dated & ~has_end & (end > np.datetime64("today").astype(np.int64) + 1)
    batch.impossible(to_come, "days", "the stay would end in the future")
    days[to_come] = math.nan
    return start, end, dated & ~wrong & ~to_come


def _births(batch: Batch, birth: Dates, dated: Bools, latest: Ints) -> tuple[Bools, Ints, Ints]:
    """Who has a usable birth, and its first and last possible day, which is before the event."""
    usable, born = birth.known & dated, birth.first
    name = "birth_date" if "birth_date" in batch else "birth_year"
    late, early = usable & (born > latest), usable & (latest - born >= MAX_AGE * 365)
    batch.impossible(late, name, "the birth is after the death or admission")
    batch.impossible(early, name, "the age is beyond any human age")
    return usable & ~late & ~early, born, np.minimum(birth.last, latest)


def _leave_out(batch: Batch, unusable: Bools, name: str, what: str) -> None:
    if batch.findings.table.mapping.lenient:
        batch.remark(unusable, f"Left out {{}}, each without {what}.", 0)
    else:
        remedy = batch.findings.advice("records_incomplete", name)
        batch.reject(unusable & ~batch.faulty, name, f"the record lacks {what}", remedy)


def _parse_amount(text: str) -> float:
    if not is_stated(text):
        return math.nan
    # 1,234 and 1.234 could be thousands; a typed number has its e0.
    if not re.fullmatch(r"[0-9]{1,9}(?:[.,](?![0-9]{3}$)[0-9]+)?(?:e0)?", text):
        raise CellError(text, "is not a plain number of 0 or more", "")
    return float(text.replace(",", "."))
