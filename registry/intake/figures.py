"""The columns of numbers: their decimal mark, their unit and their flags."""

import math
import re

import numpy as np

from registry.domain.flags import Flag
from registry.intake.cells import parse_each, parsed, spread
from registry.intake.parsing.numbers import Number, decimal_mark, parse_marks, parse_number
from registry.intake.parsing.terms import is_unknown
from registry.intake.parsing.text import CellError, fold
from registry.intake.table import Table
from registry.methods.arrays import Bools, Floats

_COUNTS = {"population", "previous_territory", "deaths", "days", "survivors", "person_years", "n"}
_PROPORTIONS = {"prevalence", "se", "institution_share"}
_ENOUGH_TO_TELL = 3  # values, before their size says anything of their unit


def parse_figures(table: Table) -> None:
    kind = table.kind
    names = [name for name in kind.columns if name in {*_COUNTS, *_PROPORTIONS, "weight"}]
    decimal = _file_decimal(table, [*names, "age"] if kind.name == "panel" else names)
    if kind.name == "panel":
        table.rows["event_age"], _ = _numbers(table, "age", decimal)
    any_percent = False
    for column in names:
        if column not in table.rows:
            table.rows[column] = np.nan
            continue
        values, numbers = _numbers(table, column, decimal)
        if column in _PROPORTIONS:
            signed = spread(table, column, [number.percent for number in numbers], bool)
            percent = signed | _are_percent(table, column, values, signed, any_percent)
            any_percent |= bool(percent.any())
            values = np.where(percent, np.round(values / 100, 14), values)
        if column == kind.value:
            _set_flags(table, spread(table, column, [n.flags for n in numbers], np.int16))
        if column == kind.value or column in ("previous_territory", "person_years"):
            values *= table.mapping.multiply
        table.rows[column] = values


def _file_decimal(table: Table, names: list[str]) -> str | None:
    """The decimal mark that the user names or the file proves; "" if the file has both."""
    if table.mapping.decimal:
        return "." if table.mapping.decimal == "point" else ","
    columns = (table.rows[name].cat.categories.tolist() for name in names if name in table.rows)
    marks = {decimal_mark(text) for texts in columns for text in texts} - {None}
    return "" if len(marks) > 1 else next(iter(marks), None)


def _numbers(table: Table, column: str, decimal: str | None) -> tuple[Floats, list[Number]]:
    """A value for each row, and what each distinct text said."""
    texts = table.rows[column].cat.categories
    if decimal is None and column not in _COUNTS and not texts.str.contains(",").any():
        decimal = "."  # nobody writes an age, a share or a weight with a point for thousands

    def parse(text: str) -> Number:
        unknown = text[:1].isalpha() and is_unknown(text)
        number = parse_number("" if unknown else text, decimal)
        if number.value < 0:
            raise CellError(text, "is negative", "Give 0 or more, or nothing if it is missing")
        if number.percent and column not in _PROPORTIONS:
            raise CellError(text, "is a percentage", "Give the number itself")
        return number

    numbers = parse_each(table, column, parse, Number(math.nan))
    return spread(table, column, [number.value for number in numbers], float), numbers


def _set_flags(table: Table, flags: np.ndarray) -> None:
    """Those beside the values, and those of the file's own column."""
    if "flags" in table.rows:
        flags |= parsed(table, "flags", parse_marks, 0, np.int16)
    flags[flags & int(Flag.SUPPRESSED) > 0] &= ~int(Flag.MISSING)
    table.rows["flags"] = flags


def _are_percent(
    table: Table, column: str, values: Floats, signed: Bools, others_are: bool
) -> bool:
    """Whether a column's values that have no % sign are percentages."""
    if table.mapping.percent is not None:
        return table.mapping.percent
    unsigned = ~signed & (values > 0)
    above = unsigned & (values > 1)
    telling = column == "prevalence" and unsigned.sum() >= _ENOUGH_TO_TELL
    if re.search("%|percent|pourcent", fold(table.headers.get(column, ""))):
        # A spreadsheet shows 0.12 as 12%, and its user may well have headed the column so.
        if telling and not above.any():
            problem = "the header says percent, yet no value is above 1"
            raise table.refusal(problem, "Give --percent or --proportion", table.headers[column])
        return True
    if telling and (above == unsigned).all():
        table.notes.append("Read the prevalences as percentages, since all are above 1.")
        return True
    if others_are or signed.any() or above.any():
        table.reject(
            above if above.any() else unsigned,
            column,
            lambda row: (
                f'"{row[column]}" has no unit, and the file mixes values that look like '
                "percentages with values that could be proportions"
            ),
            "Correct it to a proportion from 0 to 1, or give --percent if the file is in percent",
        )
        values[above] = np.nan
    return False
