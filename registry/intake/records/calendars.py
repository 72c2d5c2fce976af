"""The dates of a batch. Whether the day or the month comes first is proved, or asked."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from registry.domain import frames
from registry.intake.records import dates
from registry.intake.records.batch import Batch, Findings
from registry.intake.records.dates import Dates
from registry.intake.records.reader import Reader
from registry.intake.table import Table
from registry.intake.texts import texts_where

_WHOLE = ("birth_date", "death_date", "admission_date", "discharge_date")


class Calendar:
    def __init__(self, table: Table, readers: Sequence[Reader]) -> None:
        self.table, self.readers, self.order = table, readers, table.mapping.dates

    def dates(self, batch: Batch, event: str) -> Dates:
        """The dates of an event: from its date, or else from columns of year, month and day."""
        name = f"{event}_date"
        if name in batch and any(":" in text for text in batch.cells[name].cat.categories.tolist()):
            late = texts_where(batch.cells[name].array, dates.is_late_in_utc)
            note = f"In {{}}, {name} is late in the day in UTC; locally it may be the next day."
            batch.remark(late, note, 0.3)
            batch.cells[name] = frames.recode(batch.cells[name], dates.without_time)
        century = event != "birth" and self.table.mapping.dates is not None
        parse = partial(dates.parse_date, order=partial(self._order, name), century=century)
        found = batch.values(name, parse, 0)
        if event in ("birth", "death") and not found.all():
            found = np.where(found, found, _from_parts(batch, event))
        return Dates.unpacked(found)

    def _order(self, column: str) -> str:
        """`dmy` or `mdy`. One date with a day over 12 settles it, wherever it is in the file."""
        if self.order:
            return self.order
        scratch = Findings(self.table)
        for batch in (batch for reader in self.readers for batch in reader.batches(scratch)):
            texts = (
                text for name in _WHOLE if name in batch for text in batch.cells[name].unique()
            )
            if lead := dates.evidence(texts):
                self.order = "dmy" if lead > 0 else "mdy"
                self.table.note(f"Dates are read as {dates.ORDERS[self.order]}.")
                return self.order
        raise self.table.refusal(
            "the dates do not show whether the day or the month comes first",
            "Give --dates dmy for the day first, or --dates mdy",
            self.table.headers.get(column, column),
        )


def years(batch: Batch, name: str = "year") -> np.ndarray:
    """Each record's year; 0 where unknown."""
    found = batch.values(name, dates.parse_part, 0)
    wrong = (found > 0) & ((found < dates.FIRST_YEAR) | (found > dates.LAST_YEAR))
    batch.impossible(wrong, name, "the cell is not a year", "Write it in four digits")
    return found * ~wrong


def _from_parts(batch: Batch, event: str) -> np.ndarray:
    year = years(batch, "birth_year" if event == "birth" else "year")
    month, day = (batch.values(f"{event}_{part}", dates.parse_part, 0) for part in ("month", "day"))
    batch.impossible(month > 12, f"{event}_month", "the cell is not a month", "Write 1 to 12")
    month = month * (month <= 12) * (year > 0)
    too_late = dates.day_number(year, month, day) >= dates.day_number(year, month + 1, 1)
    wrong = too_late & (month > 0)
    batch.impossible(wrong, f"{event}_day", "the month has no such day", "Correct it")
    return year * 10_000 + month * 100 + day * (month > 0) * ~wrong
