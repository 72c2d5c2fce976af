"""Numbers as English and French files write them, with publishers' marks."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from registry.domain.flags import Flag
from registry.intake.parsing.text import CellError, attempt, fold
from registry.methods.arrays import Floats

_TOO_LARGE = 1e15
BLANKS = {  # what stands for an empty cell, in a column of any sort
    *("", ":", ".", "..", "...", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null"),
    *("nd", "n.d.", "n.a.", "missing", "not applicable", "not available", "manquant"),
    *("....", "[z]", "[u]", "n.v.t.", "n/d"),
}
_MISSING = {*BLANKS, "none", "f"}
_SUPPRESSED = re.compile(r"[xcs*]|\[[xc]\]|suppressed|secret|confidenti[ae]l|<=? ?\d+")
_MARKS = {
    "b": Flag.BREAK,
    "c": Flag.SUPPRESSED,
    "d": Flag.DEFINITION_DIFFERS,
    "p": Flag.PROVISIONAL,
    **dict.fromkeys("efis", Flag.ESTIMATED),
    **dict.fromkeys("un", Flag.UNRELIABLE),
    **dict.fromkeys("mrz", Flag(0)),
}
_CELL = re.compile(
    r"(?P<sign>[-+])?(?P<digits>:|[\d.,][\d.,' ]*?)(?P<power>e[-+]?\d{1,3})? ?(?P<percent>%)?"
    rf" ?(?:\(?(?P<marks>[{''.join(_MARKS)}]{{1,4}})\)?)?(?P<confidential>@[cnp])?"
    r"(?: ?\(\d\)| \d\)|\*+)?",  # a footnote's mark
    re.ASCII,
)
_SPELLING = {
    ".": re.compile(r"(?:\d+|[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*)(?:\.\d*)?|\.\d+"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*)(?:,\d+)?|,\d+"),
}


@dataclass(frozen=True, slots=True)
class Number:
    value: float
    flags: int = 0
    percent: bool = False


def _readings(digits: str) -> dict[str, float]:
    """The value under each decimal mark that the digits can have."""
    return {
        mark: float(re.sub(rf"[^\d{mark}]", "", digits).replace(",", "."))
        for mark, spelling in _SPELLING.items()
        if spelling.fullmatch(digits)
    }


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that a cell proves its file to use, if it proves any."""
    found = _CELL.fullmatch(fold(text))
    marks = list(_readings(found["digits"])) if found and not found["power"] else []
    return marks[0] if len(marks) == 1 else None


def decimal_marks(texts: list[str]) -> set[str]:
    """The decimal marks that any of the cells proves."""
    return {
        mark
        for mark, other in (".,", ",.")
        if any(_decimal_mark(t) == mark for t in texts if mark in t or t.count(other) > 1)
    }


def plain_numbers(texts: list[str], decimal: str | None) -> list[float]:
    """A short cut for bare digits, which most cells are. NaN where `parse_number` is needed."""
    fraction = rf"(?:[{decimal}]\d+)?" if decimal else ""
    is_plain = re.compile(rf"\d{{1,15}}{fraction}", re.ASCII).fullmatch
    return [float(text.replace(",", ".")) if is_plain(text) else math.nan for text in texts]


def numbers_in(texts: list[str], decimal: str | None, unreadable: float = math.nan) -> Floats:
    """The value of each text, without reporting those that are no numbers."""
    values = np.array(plain_numbers(texts, decimal))
    for at in np.flatnonzero(np.isnan(values)):
        number = attempt(parse_number, texts[at], decimal)
        values[at] = number.value if number else unreadable
    return values


def parse_number(text: str, decimal: str | None = None) -> Number:
    """A cell's number; NaN and a flag if missing or suppressed. `decimal` settles 1,234."""
    folded = fold(text)
    if folded in _MISSING:
        return Number(math.nan, Flag.MISSING)
    if _SUPPRESSED.fullmatch(folded):
        return Number(math.nan, Flag.SUPPRESSED)
    found = _CELL.fullmatch(folded)
    marks = (found and found["marks"]) or ""
    flags = parse_marks(marks)
    if found and found["confidential"]:  # Eurostat's three reasons to withhold a figure
        flags |= Flag.SUPPRESSED
    if found and found["digits"] == ":":
        return Number(math.nan, flags if flags & Flag.SUPPRESSED else flags | Flag.MISSING)
    readings = _readings(found["digits"]) if found else {}
    if found is None or not readings or "m" in marks:  # 1.2m may be millions
        raise CellError(
            text, "is not a number", "Give a number, or nothing if it is missing", "not_a_number"
        )
    # Scientific notation has no thousands.
    size = min(readings.values()) if found["power"] else _chosen(text, readings, decimal)
    if size < _TOO_LARGE and found["power"]:
        size = float(f"{Decimal(repr(size)):f}{found['power']}")
    if size >= _TOO_LARGE:
        raise CellError(text, "is too large", "Check the cell")
    return Number(0.0 - size if found["sign"] == "-" else size, flags, bool(found["percent"]))


def _chosen(text: str, readings: dict[str, float], decimal: str | None) -> float:
    low, high = min(readings.values()), max(readings.values())
    if low == high:
        return low
    if decimal:
        return readings[decimal]
    problem = f"is ambiguous: it could be {low:g} or {high:.0f}"
    raise CellError(text, problem, "Name the decimal mark with --decimal", "decimal_mark")


def parse_marks(text: str) -> int:
    """A publisher's letters, such as `bp`, or flags by name, such as `break,provisional`."""
    bits = 0
    marks, _, confidential = fold(text).partition("@")
    if confidential in ("c", "n", "p"):
        bits |= Flag.SUPPRESSED
    for word in re.findall(r"[a-z_]+", marks if bits else fold(text)):
        named = Flag.__members__.get(word.upper())
        if named and named <= Flag.NO_OPEN_BAND:
            bits |= named
        elif len(word) <= 4 and set(word) <= set(_MARKS):
            for letter in word:
                bits |= _MARKS[letter]
        elif word not in _MISSING:
            raise CellError(text, "is not a known flag", "Use break, provisional or estimated")
    return int(bits)
