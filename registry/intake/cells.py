"""From a table of text to a table of values. Each distinct text is parsed once."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.errors import MAX_FAULTS
from registry.domain.flags import Flag
from registry.domain.kinds import ALL
from registry.intake.parsing import terms
from registry.intake.parsing.ages import UNKNOWN_AGE, Band, parse_age
from registry.intake.parsing.numbers import Number, decimal_mark, parse_marks, parse_number
from registry.intake.parsing.text import CellError, fold
from registry.intake.table import Table
from registry.methods.arrays import Bools, Floats

_COUNTS = {"population", "previous_territory", "deaths", "days", "survivors", "person_years", "n"}
_PROPORTIONS = ("prevalence", "se", "institution_share")
_NUMBERS = {*_COUNTS, *_PROPORTIONS, "weight"}
_TEXTS: dict[str, Callable[[str], str]] = {
    "region": terms.parse_region,
    "sex": terms.parse_sex,
    "subgroup": lambda text: terms.parse_part(text or ALL),
    "cause": terms.parse_part,
    "measure": terms.parse_code,
    "state": terms.parse_state,
    "person": terms.parse_code,
    "basis": terms.parse_basis,
}
_DEFAULTS = {"subgroup": ALL, "cause": ALL, "basis": "midyear", "state": "disabled"}


def parse_each(table: Table, column: str, parse: Callable[[str], Any], fallback: Any) -> list[Any]:
    """A value for each category of a column. Texts that fail are rejected where they stand."""
    texts, values, errors = table.rows[column].cat, [], {}
    for code, text in enumerate(texts.categories):
        try:
            values.append(parse(text))
        except CellError as error:
            values.append(fallback)
            errors[code] = error
    wrong = np.flatnonzero(np.isin(texts.codes, list(errors))) if errors else []
    for position in wrong[:MAX_FAULTS]:
        found = errors[texts.codes.iloc[position]]
        problem = "the identifier is empty or unreadable" if column == "person" else found.problem
        table.reject(table.rows.iloc[[position]], column, problem, found.remedy)
    table.fault_count += len(wrong[MAX_FAULTS:])
    return values


def parse_text(table: Table, column: str, parse: Callable[[str], str]) -> None:
    texts = table.rows[column].cat.categories
    table.recode(
        column, dict(zip(texts, parse_each(table, column, parse, ""), strict=True)).__getitem__
    )


def spread(table: Table, column: str, values: list[Any], dtype: Any) -> Any:
    return np.array(values, dtype)[table.rows[column].cat.codes]


def parse_facts(table: Table) -> None:
    """Stops at faulty keys. Faulty values stay on record, to be reported with later faults."""
    kind = table.kind
    decimal = file_decimal(table)
    for column in (name for name in _DEFAULTS if name in kind.optional and name not in table.rows):
        table.fill(column, _DEFAULTS[column])
    if kind.name == "prevalence":
        table.recode("state", lambda text: text or _DEFAULTS["state"])
        table.recode("cause", lambda text: text or ALL)
    for column in (name for name in kind.columns if name in _TEXTS):
        parse_text(table, column, _TEXTS[column])
    if kind.name == "panel":
        years = parse_each(
            table, "year", lambda t: terms.parse_year(t) if _stated(t) else math.nan, 0
        )
        table.rows["event_year"] = spread(table, "year", years, float)
        table.rows["event_age"], _ = _numbers(table, "age", decimal)
    else:
        table.rows["year"] = spread(
            table, "year", parse_each(table, "year", terms.parse_year, 0), np.int16
        )
        _parse_ages(table)
    faulty_keys = bool(table.faults)
    if kind.value:
        _parse_flags(table)
    parse_numbers(table, decimal)
    if faulty_keys:
        table.stop_if_faulty()


def _stated(text: str) -> bool:
    return fold(text) not in ("", "na", "n/a", ".") and not terms.is_unknown(text)


def file_decimal(table: Table) -> str | None:
    """The decimal mark that the user names or the file proves; "" if the file has both."""
    if table.mapping.decimal:
        return "." if table.mapping.decimal == "point" else ","
    numeric = _NUMBERS if table.kind.value else {"weight", "age"}
    columns = (table.rows[name] for name in numeric & set(table.columns))
    marks = {decimal_mark(text) for column in columns for text in column.cat.categories} - {None}
    return "" if len(marks) > 1 else next(iter(marks), None)


def _parse_ages(table: Table) -> None:
    def respondent_age(text: str) -> Band:
        if not _stated(text):
            return Band(UNKNOWN_AGE, math.nan)
        exact = re.fullmatch(r"(\d{1,3})[.,]\d+(e0)?", text)
        return parse_age(exact[1] if exact else text)

    parse = respondent_age if table.kind.name == "survey" else parse_age
    bands = parse_each(table, "age", parse, Band(0, 0))
    table.rows["age_to"] = spread(table, "age", [band.age_to for band in bands], np.float32)
    table.rows["_bare"] = spread(table, "age", [band.bare for band in bands], bool)
    table.rows["age"] = spread(table, "age", [band.age for band in bands], np.int16)


def _parse_flags(table: Table) -> None:
    if "flags" not in table.rows:
        table.fill("flags", "")
    table.rows["flags"] = spread(
        table, "flags", parse_each(table, "flags", parse_marks, 0), np.int16
    )


def _numbers(table: Table, column: str, decimal: str | None) -> tuple[Floats, list[Number]]:
    if decimal is None and column not in _COUNTS:  # where nobody writes a point for thousands
        commas = any("," in text for text in table.rows[column].cat.categories)
        decimal = None if commas else "."

    def parse(text: str) -> Number:
        number = parse_number("" if terms.is_unknown(text) else text, decimal)
        if number.value < 0:
            raise CellError(
                text, "is negative", "Give 0 or more, or leave it empty if it is missing"
            )
        if number.percent and column not in _PROPORTIONS:
            raise CellError(text, "is a percentage", "Give the number itself")
        return number

    numbers = parse_each(table, column, parse, Number(math.nan))
    return spread(table, column, [number.value for number in numbers], float), numbers


def parse_numbers(table: Table, decimal: str | None) -> None:
    in_percent = False
    for column in (name for name in table.kind.columns if name in _NUMBERS):
        if column not in table.rows:
            table.rows[column] = np.nan
            continue
        values, numbers = _numbers(table, column, decimal)
        if column in _PROPORTIONS:
            signed = spread(table, column, [number.percent for number in numbers], bool)
            percent = signed | _unsigned_are_percent(table, column, values, signed, in_percent)
            in_percent |= bool(percent.any())
            values = np.where(percent, np.round(values / 100, 14), values)
        if column == table.kind.value:
            flags = table.rows["flags"] | spread(
                table, column, [n.flags for n in numbers], np.int16
            )
            table.rows["flags"] = flags.mask(
                flags & int(Flag.SUPPRESSED) > 0, flags & ~int(Flag.MISSING)
            )
            values *= table.mapping.multiply
        table.rows[column] = values


def _unsigned_are_percent(
    table: Table, column: str, values: Floats, signed: Bools, others_are: bool
) -> bool:
    if table.mapping.percent is not None:
        return table.mapping.percent
    if re.search("%|percent|pourcent", fold(table.headers.get(column, ""))):
        return True
    unsigned = ~signed & (values > 0)
    if column == "prevalence" and unsigned.sum() > 2 and (values[unsigned] > 1).all():
        table.notes.append("Read the prevalences as percentages, since all are above 1.")
        return True
    if others_are or signed.any() or (values[unsigned] > 1).any():
        above = unsigned & (values > 1)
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


def describe_place(row: pd.Series) -> str:
    """`FX, 2019, female`, with any subgroup, measure or cause."""
    extra = (row.get(name, "") for name in ("subgroup", "measure", "cause"))
    return ", ".join(
        [
            *(str(row[name]) for name in ("region", "year", "sex")),
            *(e for e in extra if e not in ("", ALL)),
        ]
    )
