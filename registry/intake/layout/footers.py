"""Rows that are not data: units, comments, sources, and a grand total, which is checked."""

import re
from itertools import product

import numpy as np
import pandas as pd

from registry.domain.counts import rounding_allowance
from registry.domain.errors import listed
from registry.intake.layout.captions import is_note
from registry.intake.layout.headers import tidy_name
from registry.intake.parsing.ages import is_age
from registry.intake.parsing.numbers import numbers_in
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import fold
from registry.intake.parsing.units import is_unit
from registry.intake.table import Table
from registry.intake.texts import texts_where
from registry.methods.arrays import Bools, Ints

_NOTE = re.compile(r"(unite?s?|generated|exported|last update)\b")


def data_rows(
    table: Table, cells: list[pd.Categorical], numbers: Ints, names: list[str], filled: Ints
) -> Bools:
    """Which rows are data, given their `numbers` and how many cells each has `filled`."""

    def row(position: int | np.integer) -> list[str]:
        return [column[position] for column in cells]

    full = int(filled.max(initial=0))
    comments = texts_where(cells[0], lambda text: text.startswith("#")) & (filled < max(full, 2))
    notes = comments & (filled > 0)
    totals: list[int] = []
    data = (filled > 0) & ~notes
    if data.any() and _take_units(table, row(first := data.argmax()), names):
        table.note(f"Read row {numbers[first]} as units.")
        data[first] = False
    last = np.flatnonzero(data).max(initial=0)
    gap = np.flatnonzero(filled[:last] == 0).max(initial=0)
    # After an empty row, only short rows: a table of footnotes.
    apart = gap > 1 and full > 4 and 3 * filled[gap:].max() <= full and table.kind.value
    for position in np.flatnonzero(data)[::-1]:
        texts = [text for text in row(position) if text]
        if not totals and _is_grand_total(texts, full):
            totals.append(position)
        elif (apart and position > gap) or _is_note(table, texts, full):
            notes[position] = True
        else:
            break
        data[position] = False
    if notes.any():
        table.footnotes += [text for at in np.flatnonzero(notes) for text in row(at) if text]
        table.note(f"Read as notes, not data: row {listed(numbers[notes].tolist())}.")
    for position in totals:
        table.note(f"Left out row {numbers[position]}: a grand total.")
        terms = [column[data] for column in cells]
        _check_grand_total(table, terms, row(position), int(numbers[position]), names)
    return data


def _take_units(table: Table, row: list[str], names: list[str]) -> bool:
    """Whether the row under the header holds only units, which then count as headings."""
    units = [(name, text) for name, text in zip(names, row, strict=True) if text]
    if table.kind.is_classification or not all(is_unit(text) for _, text in units):
        return False
    table.units += units
    return True


def _is_note(table: Table, texts: list[str], full: int) -> bool:
    if len(texts) >= min(full, max(len(table.kind.required), 2)):
        return False
    # A key whose figures are blank is no note.
    is_key = re.fullmatch(r"\w\S*", texts[0]) if table.kind.is_classification else is_age(texts[0])
    return (
        (len(texts) == 1 and not is_key) or is_note(texts[0]) or bool(_NOTE.match(fold(texts[0])))
    )


def _is_grand_total(texts: list[str], full: int) -> bool:
    """Whether a row is `Total`, then only numbers, with blanks where other rows have keys."""
    label, *others = texts
    return 1 < len(texts) < full and is_total(label) and all(np.isfinite(numbers_in(others, ".")))


def _check_grand_total(
    table: Table, cells: list[pd.Categorical], total: list[str], number: int, names: list[str]
) -> None:
    """A grand total is the sum of all rows, or of those that are no totals."""
    meanings = [tidy_name(table, name) for name in names]
    counted = table.kind.value if table.kind.value in meanings else None  # else the table is wide
    subtotals = np.zeros(len(cells[0]), bool)
    for column in cells:
        if not (totals := texts_where(column, is_total)).all():
            subtotals |= totals
    for column, meant, text, name in zip(cells, meanings, total, names, strict=True):
        if table.kind.additive and meant == counted and text and not is_total(text):
            check_total(table, text, [column.tolist(), column[~subtotals].tolist()], number, name)


def check_total(
    table: Table, total: str, sums: list[list[str]], row: int, header: str, *, nested: bool = False
) -> None:
    """Asks of a total that is none of the `sums`. Rows that may be `nested` may exceed it."""
    gaps = []
    for terms, decimal in product(sums, ".,"):
        (stated,), values = numbers_in([total], decimal), numbers_in(terms, decimal)
        gap = stated - np.nansum(values)
        hidden = np.isnan(values).any() and (gap > 0 or nested)  # a blank may hold the rest
        if hidden or not abs(gap) > rounding_allowance(len(values) + 1):
            table.agree("The rows add up to the totals printed beside them.")
            return
        gaps.append(gap)
    problem = f'the total, "{total}", is not the sum of its rows'
    if nested and min(gaps) < 0:
        table.warn(f"in row {row}, {problem}. Do some overlap?")
    else:
        table.doubt(problem, "printed_total", total, row=row, header=header)
