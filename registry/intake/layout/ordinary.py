"""A table whose header names its columns, or whose mapping does."""

from collections.abc import Sequence
from fnmatch import fnmatch
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.footers import data_rows
from registry.intake.layout.headers import hinted, tidy_name
from registry.intake.layout.wide import JOINT, melt
from registry.intake.parsing.text import words
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table
from registry.intake.texts import without_unused

NO_HEADER = (
    "a cell has no header",
    "Name the column, or put quotes around a value that has a delimiter in it",
)
_LARGE = 100_000  # rows: such a file has no titles or headings to name its region


def is_ordinary(table: Table, sheets: list[Sheet]) -> bool:
    """Whether a header says all that is needed, so that no cell need be typed to find the table."""
    mapping = table.mapping
    if not table.kind.value or mapping.wide or table.kind.value in mapping.set:
        return True
    needed = set(table.kind.required) - {"measure", *mapping.set, *mapping.extract}
    for sheet in sheets:
        rows, _ = _header(table, sheet)
        if not all(number in sheet.cells.index for number in rows):
            return True  # to be refused
        names = headers([sheet.row(number) for number in rows])
        meant = [tidy_name(table, name) for name in names]
        lacking = needed - {*meant, "region" if len(sheet.cells) > _LARGE else None}
        rivals = any(meant.count(name) > 1 for name in ("year", "sex", "age"))
        if rivals and len({words(name) for name in names if name}) < len(set(names) - {""}):
            continue  # `SEX` and `Sex`: their values tell the code from the label
        if not lacking and (mapping.header_rows or not _is_for_the_eye(sheet, rows[0], meant)):
            return True
    return False


def _is_for_the_eye(sheet: Sheet, header: int, meant: list[str | None]) -> bool:
    """Whether labels are printed once for several rows, or a line above narrows the table."""
    above = (list(filter(None, row)) for number, row in sheet.head.items() if number < header)
    pairs = (line for line in above if len(line) == 2 or (line and ":" in line[0]))
    if any(hinted(line[0].partition(":")[0][:30], "cause", "disease", "group") for line in pairs):
        return True
    aged = (row for number, row in sheet.head.items() if number > header and "age" in meant)
    below = [row for row in aged if row[meant.index("age")]]
    keys = (i for i, name in enumerate(meant) if name in ("region", "year", "sex"))
    return len(below) > 3 and any(2 * sum(not row[i] for row in below) >= len(below) for i in keys)


def read_ordinary(table: Table, sheets: list[Sheet]) -> None:
    """The rows of the sheet whose header names the kind's columns, or of all the chosen sheets."""
    mapping = table.mapping
    found = [(sheet, *_header(table, sheet)) for sheet in sheets]
    best = max(score for _, _, score in found)
    chosen = [(sheet, rows) for sheet, rows, score in found if mapping.sheets or score == best]
    if len(chosen) > 1 and not mapping.sheets:
        raise several_sheets(table, [sheet.name for sheet, _ in chosen])
    if len(chosen) < len(found):
        table.note(f"Read the sheet {chosen[0][0].name}, one of {len(found)}.")
    if best == 0 and not mapping.header_rows:
        raise _no_header(table, chosen[0][0])
    parts = [body(table, sheet, header_rows) for sheet, header_rows in chosen]
    if any(set(part.columns) != set(parts[0].columns) for part in parts[1:]):
        raise table.refusal("the sheets have different columns", "Load each with --sheet")
    table.rows = frames.concat(parts)
    above = (cells for sheet, rows in chosen for n, cells in sheet.head.items() if n < rows[0])
    table.titles = [text for cells in above for text in cells if text]
    if table.titles:
        table.note(f"The header is on row {table.header_row}.")
    if wide := mapping.wide:
        spare = [name for name in table.columns if tidy_name(table, name) is None]
        melt(table, [c for c in spare if any(fnmatch(c, p) for p in wide.columns)], wide.names)


def several_sheets(table: Table, names: list[str]) -> Exception:
    remedy = advice(
        "several_sheets",
        SHEETS=list(dict.fromkeys([*names, *(sheet.name for sheet in table.sheets)])),
    )
    return table.refusal(f"several sheets hold a table ({listed(names)})", remedy)


def _no_header(table: Table, sheet: Sheet) -> Exception:
    """The refusal. A first row with digits may be a person's, and is not quoted."""
    first = [text for text in next(iter(sheet.head.values()), []) if text]
    shown = "" if any(text[0].isdigit() for text in first) else f": row 1 has {listed(first, 20)}"
    name = table.kind.required[0]
    remedy = advice("missing_column", name=name, HEADER=first if shown else [])
    return table.refusal(f"no header names a column of {table.kind.name}{shown}", remedy, name)


def _header(table: Table, sheet: Sheet) -> tuple[list[int], int]:
    """The first row that names the most of the kind's columns, and how many it names."""
    if table.mapping.header_rows:
        return table.mapping.header_rows, 0
    name_of = cache(partial(tidy_name, table))

    def could_name(cell: str) -> bool:
        return not cell[0].isdigit() or (bool(renamed) and words(cell) in renamed)

    renamed = set(map(words, table.mapping.rename))
    scores = {
        number: len({name_of(cell) for cell in cells if cell and could_name(cell)} - {None})
        for number, cells in sheet.head.items()
    }
    number = max(scores, key=lambda row: scores[row], default=1)
    return [number], scores.get(number, 0)


def headers(rows: Sequence[list[str]]) -> list[str]:
    """One name for each column. A merged cell of an upper row spans the columns to its right."""
    *upper, last = rows
    spread = [pd.Series(row).replace("", None).ffill().fillna("").tolist() for row in upper]
    return [
        JOINT.join(row[i] for row in (*(spread if lowest else upper), last) if row[i])
        for i, lowest in enumerate(last)
    ]


def body(table: Table, sheet: Sheet, header_rows: Sequence[int]) -> pd.DataFrame:
    """The rows under a header, without empty rows, notes and repeats of the header."""
    if not all(number in sheet.cells.index for number in header_rows):
        raise table.refusal("it has no such header row", "Correct header_rows in the mapping")
    table.header_row = header_rows[-1]
    header = [sheet.row(number) for number in header_rows]
    names = headers(header)
    start = sheet.cells.index.searchsorted(table.header_row + 1)
    numbers = sheet.cells.index.to_numpy(np.int32)[start:]
    cells = [column[start:] for column in sheet.columns]
    filled, repeats = np.zeros(len(numbers), np.int16), np.ones(len(numbers), bool)
    for column, heading in zip(cells, header[-1], strict=True):
        filled += column != ""
        repeats &= column == heading
    wanted = data_rows(table, cells, numbers, names, np.where(repeats, 0, filled))
    if not wanted.all():
        numbers, cells = numbers[wanted], [column[wanted] for column in cells]

    origin = {
        ROW: numbers,
        SHEET: frames.constant(sheet.name, len(numbers)),
        VALUE_HEADER: frames.constant("", len(numbers)),
    }
    columns = _named_columns(table, cells, names, origin)
    table.stop_if_faulty()
    table.locate(sheet.name, header_rows, numbers, dict(enumerate(names)), "named by its header")
    return pd.DataFrame(origin | columns, copy=False)


def _named_columns(
    table: Table, cells: list[pd.Categorical], names: list[str], origin: dict[str, Any]
) -> dict[str, pd.Categorical]:
    last_named = max((i for i, name in enumerate(names) if name), default=0)
    columns: dict[str, pd.Categorical] = {}
    for position, header in enumerate(names):
        if not header and not (cells[position] != "").any():
            continue
        column, name = without_unused(cells[position]), header.lstrip("_")
        if name in columns and not column.equals(columns[name]):
            remedy = "Remove or rename one; for a header on several rows, see header_rows"
            raise table.refusal("two columns have this name", remedy, name)
        if position > last_named:
            table.reject(pd.DataFrame(origin)[column != ""], str(position + 1), *NO_HEADER)
        elif name or (column != "").any():
            columns[name or f"column {position + 1}"] = column
    return columns
