"""The columns of numbers: their decimal mark, their unit and their flags."""

import re

import numpy as np

from registry.domain.flags import Flag
from registry.intake.parsing.numbers import (
    Number,
    decimal_marks,
    parse_marks,
    parse_number,
    plain_numbers,
)
from registry.intake.parsing.terms import is_unknown
from registry.intake.parsing.text import CellError
from registry.intake.table import Table
from registry.intake.values import units
from registry.intake.values.cells import YEAR_FLAGS, parse_each, parsed
from registry.methods.arrays import Bools, Floats, Ints

_COUNTS = {"population", "previous_territory", "deaths", "days", "survivors", "person_years", "n"}
_PROPORTIONS = {"prevalence", "se", "institution_share"}
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def parse_figures(table: Table) -> None:
    kind = table.kind
    names = [name for name in kind.columns if name in {*_COUNTS, *_PROPORTIONS, "weight", "ratio"}]
    decimal = _file_decimal(table, [*names, "age"] if kind.name == "panel" else names)
    if kind.name == "panel":
        table.rows["event_age"], *_ = _numbers(table, "age", decimal)
    if kind.value:
        units.check_scale(table)
    any_percent = False
    for column in names:
        if column not in table.rows:
            table.rows[column] = np.nan
            continue
        values, flags, signed = _numbers(table, column, decimal)
        if column in _PROPORTIONS:
            percent = signed | units.are_percent(table, column, values, signed, any_percent)
            any_percent |= bool(percent.any())
            values = np.where(percent, np.round(values / 100, 14), values)
        if column == kind.value:
            _set_flags(table, flags)
            values[table.values("flags") & int(Flag.SUPPRESSED) > 0] = np.nan
        if column == kind.value or column in ("previous_territory", "person_years"):
            values *= table.mapping.multiply
        table.rows[column] = values


def _file_decimal(table: Table, names: list[str]) -> str | None:
    """The decimal mark that the user names, the file proves or its publisher uses; "" for both."""
    if table.mapping.decimal:
        return "." if table.mapping.decimal == "point" else ","
    texts = [t for name in names if name in table.rows for t in table.texts(name)]
    if marks := decimal_marks(texts):
        return "" if len(marks) > 1 else marks.pop()
    # A publisher's mark explains 1,234 as a whole number. Its counts never have three decimals.
    usual = table.usual_decimal
    return None if not usual or any(usual in t and _AMBIGUOUS.match(t) for t in texts) else usual


def _numbers(table: Table, column: str, decimal: str | None) -> tuple[Floats, Ints, Bools]:
    """Each row's value, its flags, and whether it has a % sign."""
    texts = table.texts(column)
    if decimal is None and column not in _COUNTS and not any("," in text for text in texts):
        decimal = "."  # nobody writes an age, a share or a weight with a point for thousands

    def parse(text: str) -> Number:
        number = parse_number("" if is_unknown(text) else text, decimal)
        if number.value < 0:
            raise CellError(text, "is negative", "Give 0 or more, or nothing if it is missing")
        if number.percent and column not in _PROPORTIONS:
            raise CellError(text, "is a percentage", "Give the number itself")
        return number

    values = np.array(plain_numbers(texts, decimal))
    flags, signed = np.zeros(len(texts), np.int16), np.zeros(len(texts), bool)
    others = np.flatnonzero(np.isnan(values)).tolist()
    found = zip(others, parse_each(table, column, parse, None, others), strict=True)
    numbers = {code: number for code, number in found if number is not None}
    for code, number in numbers.items():
        values[code], flags[code], signed[code] = number.value, number.flags, number.percent
    settled = [code for code in numbers if _AMBIGUOUS.fullmatch(texts[code])]
    if settled and not (table.mapping.decimal or table.usual_decimal):
        text, value = texts[settled[0]], values[settled[0]]
        table.note(f'Read "{text}" as {value:g}: other cells show the decimal mark.')
    codes = table.rows[column].array.codes
    return values[codes], flags[codes], signed[codes]


def _set_flags(table: Table, flags: Ints) -> None:
    """Joins the flags beside the values, beside the years, and in the file's own column."""
    flags |= table.values(YEAR_FLAGS)
    if "flags" in table.rows:
        flags |= parsed(table, "flags", parse_marks, 0, np.int16)
    flags[flags & int(Flag.SUPPRESSED) > 0] &= ~int(Flag.MISSING)
    table.rows["flags"] = flags
