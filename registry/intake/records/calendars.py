"""The dates of a batch. Whether the day or the month comes first is proved, or asked."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial

import numpy as np

from registry.domain import frames
from registry.intake.parsing.terms import is_stated
from registry.intake.records import dates, stand_ins
from registry.intake.records.batch import Batch, Findings
from registry.intake.records.dates import Dates
from registry.intake.records.reader import Reader
from registry.intake.texts import texts_of, texts_where
from registry.methods.arrays import Ints

_SIX = re.compile(r"\d{6}(\.0)?")


class Calendar:
    def __init__(self, findings: Findings, readers: Sequence[Reader]) -> None:
        self.findings, self.readers, self.mapping = findings, readers, findings.table.mapping
        self.order = self.mapping.dates
        self.short: dict[str, bool] = {}  # whether a column's six digits are whole dates

    def dates(self, batch: Batch, event: str) -> Dates:
        """The dates of an event: from its date, or else from columns of year, month and day."""
        name = f"{event}_date"
        stated = event != "birth" and self.mapping.dates
        if name in batch:
            self._respell(batch, name, stated or "")
        parse = partial(dates.parse_date, order=partial(self._order, name), century=bool(stated))
        found = self._past(batch, name, batch.values(name, parse, 0))
        if event in ("birth", "death") and not found.all():
            year = self.years(batch, "birth_year" if event == "birth" else "year")
            found = np.where(found, found, self._past(batch, name, _from_parts(batch, event, year)))
        for old, new in self.mapping.recode.get(name, {}).items():
            if re.fullmatch(r"\d{4}-\d\d-\d\d", old) and not is_stated(new):  # in any spelling
                found[found == int(old.replace("-", ""))] = 0
        unpacked = Dates.unpacked(found)
        stand_ins.count_dates(batch, name, unpacked)
        return unpacked

    def years(self, batch: Batch, name: str = "year") -> Ints:
        """Each record's year; 0 where unknown."""
        found = batch.values(name, dates.parse_part, 0)
        wrong = (found > 0) & ((found < dates.FIRST_YEAR) | (found > dates.LAST_YEAR))
        batch.impossible(wrong, name, "the cell is not a year", hint="A year has four digits")
        return self._past(batch, name, found * ~wrong * 10_000) // 10_000

    def _past(self, batch: Batch, name: str, found: Ints) -> Ints:
        """The dates, without those to come. An end to come does no harm if `years` cuts it off."""
        tomorrow = date.today() + timedelta(1)  # it is that already in some time zones
        may_cut = self.mapping.year_of != "admission" and not name.startswith(("birth", "adm"))
        if may_cut and int((self.mapping.years or "9999")[-4:]) < date.today().year:
            return found
        wrong = found > int(f"{tomorrow:%Y%m%d}")
        is_open = name == "discharge_date" and self.mapping.year_of == "night"
        batch.impossible(wrong, name, "the date is in the future", open=is_open)
        return found * ~wrong

    def _respell(self, batch: Batch, name: str, order: str) -> None:
        """Drops the times, and writes 200105 as 20-01-05 unless it is a year and a month."""
        if ":" in "".join(texts_of(batch.cells[name].array)):
            late = texts_where(batch.cells[name].array, dates.LATE_IN_UTC.search)
            note = f"In {{}}, {name} is late in the day in UTC; locally it may be the next day."
            batch.remark(late, note, 0.3)
            batch.cells[name] = frames.recode(batch.cells[name], dates.without_time)
        if name not in self.short:
            six = [text for text in texts_of(batch.cells[name].array) if _SIX.fullmatch(text)]
            whole = max(dates.readable(map(_cut, six), o) for o in dates.ORDERS if order in o)
            lead = whole - dates.readable(six, "")
            # If both readings fit, a whole year of months is likelier than so few days.
            self.short[name] = lead > 0 or (lead == 0 and bool(order) and 0 < len(six) < 12)
        if self.short[name]:
            batch.cells[name] = frames.recode(batch.cells[name], _cut)

    def _order(self, column: str) -> str:
        """`dmy` or `mdy`. One date with a day over 12 settles it, wherever it is in the file."""
        if self.order:
            return self.order
        table = self.findings.table
        for batch in (b for reader in self.readers for b in reader.batches(Findings(table))):
            names = (name for name in batch.cells if name.endswith("_date"))
            texts = [dates.without_time(t) for name in names for t in batch.cells[name].unique()]
            if lead := dates.readable(texts, "dmy", False) - dates.readable(texts, "mdy", False):
                self.order = "dmy" if lead > 0 else "mdy"
                table.note(f"Dates are read as {dates.ORDERS[self.order]}.")
                return self.order
        problem = "the dates do not show whether the day or the month comes first"
        remedy = self.findings.advice("records_date_order", column)
        raise table.refusal(problem, remedy, table.headers.get(column, column))


def _cut(text: str) -> str:
    """Six digits in pairs. A number may have lost its first zero."""
    found = re.fullmatch(r"(\d\d?)(\d\d)(\d\d)(?:\.0)?", text)
    return "-".join(found.groups()).zfill(8) if found else text


def _from_parts(batch: Batch, event: str, year: Ints) -> Ints:
    month, day = (batch.values(f"{event}_{part}", dates.parse_part, 0) for part in ("month", "day"))
    batch.impossible(month > 12, f"{event}_month", "the cell is not a month")
    month = month * (month <= 12) * (year > 0)
    too_late = dates.day_number(year, month, day) >= dates.day_number(year, month + 1, 1)
    wrong = too_late & (month > 0)
    batch.impossible(wrong, f"{event}_day", "the month has no such day")
    return year * 10_000 + month * 100 + day * (month > 0) * ~wrong
