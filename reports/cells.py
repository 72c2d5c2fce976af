"""A figure as it is printed: its value, its interval and its marks."""

import math
from collections.abc import Collection, Iterable

from reports.content import MARKS, NO_VALUE, Cell, Point
from reports.language import Language


def cell(language: Language, point: Point | None, digits: int = 1, *, signed: bool = False) -> Cell:
    if point is None:
        return Cell("")
    interval = ""
    if point.known and math.isfinite(point.low) and math.isfinite(point.high):
        low, high = language.number(point.low, digits), language.number(point.high, digits)
        # A dash beside a minus sign is unreadable.
        worded = signed or point.low < 0
        interval = language.say("words.range", low=low, high=high) if worded else f"{low}–{high}"
    return Cell(language.number(point.value, digits, signed=signed), interval, point.flags)


def p_value(language: Language, p: float, flags: tuple[str, ...]) -> Cell:
    text = f"<\u00a0{language.number(0.001, 3)}" if p < 0.001 else language.number(p, 3)
    return Cell(text, flags=flags)


def key(
    language: Language, cells: Iterable[Cell], unmarked: Collection[str]
) -> list[tuple[str, str]]:
    """The symbols in those cells, and what each means."""
    cells = list(cells)
    flags = {flag for each in cells for flag in each.flags}.difference(unmarked)
    symbols = [(MARKS[flag], language.marks([flag])) for flag in MARKS if flag in flags]
    if any(each.text == NO_VALUE for each in cells):
        symbols.insert(0, (NO_VALUE, language.say("report.no_value")))
    return symbols


def all_marked(language: Language, flags: Collection[str]) -> str:
    return " ".join(language.say(f"all_marked.{flag}") for flag in flags)
