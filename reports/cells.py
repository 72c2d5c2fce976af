"""A figure as it is printed: its value, its interval and its marks."""

import math

from reports.content import Cell, Point
from reports.language import Language


def cell(language: Language, point: Point | None, digits: int = 1, *, signed: bool = False) -> Cell:
    if point is None:
        return Cell("")
    interval = ""
    if point.known and math.isfinite(point.low) and math.isfinite(point.high):
        low, high = (language.number(end, digits) for end in (point.low, point.high))
        # A dash beside a minus sign is unreadable.
        worded = signed or point.low < 0
        interval = language.say("words.range", low=low, high=high) if worded else f"{low}–{high}"
    return Cell(language.number(point.value, digits, signed=signed), interval, point.flags)
