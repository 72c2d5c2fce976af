"""Tables, and figures as they are printed in them: a value, its interval and its marks."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby, zip_longest
from typing import NamedTuple

from reports.language import MARKS, NO_VALUE, Language
from reports.results import Point


class Cell(NamedTuple):
    """A formatted figure."""

    text: str
    interval: str = ""
    flags: tuple[str, ...] = ()

    @property
    def known(self) -> bool:
        return self.text not in ("", NO_VALUE)

    @property
    def without_interval(self) -> "Cell":
        return Cell(self.text, "", self.flags)

    def marks(self, unmarked: Collection[str] = ()) -> str:
        """The letters for its flags, except those in `unmarked`."""
        return _letters(self.flags, *unmarked)


@cache
def _letters(flags: tuple[str, ...], *unmarked: str) -> str:
    return "".join(MARKS[flag] for flag in MARKS if flag in flags and flag not in unmarked)


def common_marks(figures: Iterable[Cell | Point]) -> list[str]:
    """The flags that all the figures have, which are said once in a note instead of marked."""
    valued = [figure for figure in figures if figure.known]
    return [flag for flag in MARKS if len(valued) > 1 and all(flag in f.flags for f in valued)]


class Member(NamedTuple):
    """A row's heading, indented under the group that it belongs to."""

    text: str
    depth: int

    def __str__(self) -> str:
        return self.text


Row = Sequence[str | Member | Cell]


@dataclass(frozen=True)
class Table:
    """The first cell of a row is its heading. A row of one cell heads the rows after it."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Row]
    note: str = ""
    groups: Sequence[tuple[str, int]] = ()  # headings above the header, and their widths

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for cell in row if isinstance(cell, Cell)]

    @cached_property
    def interval_lengths(self) -> list[int]:
        """The length of each column's longest interval, in characters."""
        columns = zip_longest(self.header, *self.rows)
        return [max(len(getattr(entry, "interval", "")) for entry in each) for each in columns]

    @property
    def longest_word(self) -> int:
        entries = (entry for row in (self.header, *self.rows) for entry in row)
        texts = (entry if isinstance(entry, str) else entry.text for entry in entries)
        return max((len(word) for text in texts for word in text.split(" ")), default=0)

    @property
    def unmarked(self) -> list[str]:
        return common_marks(self.cells)


def under_headings(rows: Iterable[tuple[str, Row]]) -> list[Row]:
    """The rows of a table, from pairs of a heading and a row. A repeated heading is given once."""
    runs = groupby(rows, lambda pair: pair[0])
    return [row for heading, run in runs for row in ([heading], *(row for _, row in run))]


def cell(language: Language, point: Point | None, digits: int = 1, *, signed: bool = False) -> Cell:
    """The figure as printed: ":" if it has no value, and empty if there is no figure."""
    if point is None:
        return Cell("")
    interval = ""
    if point.known and math.isfinite(point.low) and math.isfinite(point.high):
        low, high = language.number(point.low, digits), language.number(point.high, digits)
        # A dash beside a minus sign is unreadable.
        worded = signed or point.low < 0
        interval = language.say("words.range", low=low, high=high) if worded else f"{low}–{high}"
    return Cell(language.number(point.value, digits, signed=signed), interval, point.flags)


def extremes(language: Language, low: Point, high: Point, digits: int) -> dict[str, str]:
    """The blanks of a phrase on a range: its two figures, and the labels of their points."""
    least, most = (language.number(point.value, digits) for point in (low, high))
    return {"low": least, "lowest": low.label, "high": most, "highest": high.label}


def p_value(language: Language, p: float, flags: tuple[str, ...]) -> Cell:
    text = f"<\u00a0{language.number(0.001, 3)}" if p < 0.001 else language.number(p, 3)
    return Cell(text, flags=flags)


def key(
    language: Language, cells: Iterable[Cell], unmarked: Collection[str] = ()
) -> list[tuple[str, str]]:
    """The symbols in those cells, and what each means."""
    cells = list(cells)
    flags = {flag for each in cells for flag in each.flags}.difference(unmarked)
    symbols = [(MARKS[flag], language.marks([flag])) for flag in MARKS if flag in flags]
    if any(each.text == NO_VALUE for each in cells):
        symbols.insert(0, (NO_VALUE, language.say("report.no_value")))
    return symbols


def all_marked(language: Language, flags: Collection[str]) -> str:
    """A sentence for each mark that every figure would bear."""
    return " ".join(language.say(f"all_marked.{flag}") for flag in flags)
