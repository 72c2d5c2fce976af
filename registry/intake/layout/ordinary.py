"""Finding the table in a sheet: its header and its rows."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.layout.footers import data_rows
from registry.intake.layout.headers import tidy_name
from registry.intake.layout.wide import JOINT, found_across, to_long
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table


def read_ordinary(table: Table, sheets: list[Sheet]) -> None:
    """The rows of the sheet whose header names the kind's columns, or of all the chosen sheets."""
    mapping = table.mapping
    found = [(sheet, *_header(table, sheet)) for sheet in sheets]
    best = max(score for _, _, score in found)
    if best == 0 and not mapping.header_rows:
        raise table.refusal(
            f"no row is a header for {table.kind.name}",
            f"Name the columns {', '.join(table.kind.required)}, or rename them in a mapping",
            table.kind.required[0],
        )
    chosen = [(sheet, rows) for sheet, rows, score in found if mapping.sheets or score == best]
    if len(chosen) > 1 and not mapping.sheets:
        names = listed([sheet.name for sheet, _ in chosen])
        raise table.refusal(f"several sheets hold a table ({names})", 'Choose with --sheet, or "*"')
    if len(chosen) < len(found):
        table.notes.append(f"Read the sheet {chosen[0][0].name}, one of {len(found)}.")
    parts = [body(table, sheet, header_rows) for sheet, header_rows in chosen]
    if any(set(part.columns) != set(parts[0].columns) for part in parts):
        raise table.refusal("the sheets have different columns", "Load each with --sheet")
    table.rows = frames.concat(parts)
    above = (cells for sheet, rows in chosen for n, cells in sheet.head.items() if n < rows[0])
    table.titles = [text for cells in above for text in cells if text]
    if table.titles:
        table.notes.append(f"The header is on row {table.header_row}.")
    to_long(table)


def _header(table: Table, sheet: Sheet) -> tuple[list[int], int]:
    """The first row that names the most of the kind's columns, and how many it names."""
    if table.mapping.header_rows:
        return table.mapping.header_rows, 0
    name_of = cache(partial(tidy_name, table))

    def score(cells: list[str]) -> int:
        return len({name_of(cell) for cell in cells if cell} - {None})

    scores = {number: score(cells) for number, cells in sheet.head.items()}
    number = max(scores, key=lambda row: scores[row], default=1)
    for rows in ([number - 1, number], [number, number + 1]):  # such as years over sexes
        if set(rows) <= set(scores):
            names = headers([sheet.head[row] for row in rows])
            if score(names) == scores[number] and len(found_across(table, names)[0]) == 2:
                return rows, scores[number]
    return [number], scores.get(number, 0)


def headers(rows: Sequence[list[str]]) -> list[str]:
    """One name for each column. A merged cell of an upper row spans the columns to its right."""
    *upper, last = rows
    spread = [pd.Series(row).replace("", None).ffill().fillna("").tolist() for row in upper]
    return [
        JOINT.join(row[i] for row in (*(spread if own else upper), last) if row[i])
        for i, own in enumerate(last)
    ]


def body(table: Table, sheet: Sheet, header_rows: Sequence[int]) -> pd.DataFrame:
    """The rows under a header, without empty rows, notes and repeats of the header."""
    if not all(number in sheet.cells.index for number in header_rows):
        raise table.refusal("it has no such header row", "Correct header_rows in the mapping")
    table.header_row = header_rows[-1]
    header = [sheet.row(number) for number in header_rows]
    names = headers(header)
    cells = sheet.cells.loc[table.header_row + 1 :]
    filled, repeats = np.zeros(len(cells), np.int16), np.ones(len(cells), bool)
    for (_, column), own in zip(cells.items(), header[-1], strict=True):
        filled += column.array != ""
        repeats &= column.array == own
    wanted = data_rows(table, cells, names, filled * ~repeats)
    if not wanted.all():
        cells = cells[wanted]

    origin = pd.DataFrame({ROW: cells.index.to_numpy(np.int32)})
    origin[SHEET] = frames.constant(sheet.name, len(origin))
    origin[VALUE_HEADER] = frames.constant("", len(origin))
    columns = _named_columns(table, cells, names, origin)
    table.stop_if_faulty()
    return pd.DataFrame({**origin, **columns}, copy=False)


def _named_columns(
    table: Table, cells: pd.DataFrame, names: list[str], origin: pd.DataFrame
) -> dict[str, pd.Categorical]:
    last_named = max((i for i, name in enumerate(names) if name), default=0)
    columns: dict[str, pd.Categorical] = {}
    for position, header in enumerate(names):
        column, name = _used(cells[position].array), header.lstrip("_")
        if name in columns and not column.equals(columns[name]):
            remedy = "Remove or rename one; for a header on several rows, see header_rows"
            raise table.refusal("two columns have this name", remedy, name)
        if position > last_named:
            remedy = "Name the column, or put quotes around a value that has a delimiter in it"
            table.reject(origin[column != ""], str(position + 1), "a cell has no header", remedy)
        elif name or (column != "").any():
            columns[name or f"column {position + 1}"] = column
    return columns


def _used(column: pd.Categorical) -> pd.Categorical:
    """Without the texts of the header and the notes. pandas' own method sorts every row."""
    used = np.bincount(column.codes, minlength=len(column.categories)) > 0
    codes = (np.cumsum(used) - 1).astype(column.codes.dtype).take(column.codes)
    return pd.Categorical.from_codes(codes, column.categories[used], validate=False)
