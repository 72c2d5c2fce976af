"""A table whose header names its columns, or whose mapping does."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.layout.footers import data_rows
from registry.intake.layout.headers import hinted, tidy_name
from registry.intake.layout.wide import JOINT, to_long
from registry.intake.parsing.text import words
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table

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
        lacking = needed - {*meant, *["region"] * (len(sheet.cells) > _LARGE)}
        rivals = any(meant.count(name) > 1 for name in ("year", "sex", "age"))
        if rivals and len({words(name) for name in names if name}) < len(set(names) - {""}):
            continue  # `SEX` and `Sex`: their values tell the code from the label
        if not lacking and (mapping.header_rows or not _is_for_the_eye(sheet, rows[0], meant)):
            return True
    return False


def _is_for_the_eye(sheet: Sheet, header: int, meant: list[str | None]) -> bool:
    """With labels printed once for several rows, or a line above that narrows the table."""
    above = (list(filter(None, row)) for number, row in sheet.head.items() if number < header)
    pairs = (line for line in above if len(line) == 2 or (line and ":" in line[0]))
    if any(hinted(line[0].partition(":")[0][:30], "cause", "disease", "group") for line in pairs):
        return True
    below = (
        [row for number, row in sheet.head.items() if number > header and row[meant.index("age")]]
        if "age" in meant
        else []
    )
    keys = (i for i, name in enumerate(meant) if name in ("region", "year", "sex"))
    return len(below) > 3 and any(2 * sum(not row[i] for row in below) >= len(below) for i in keys)


def read_ordinary(table: Table, sheets: list[Sheet]) -> None:
    """The rows of the sheet whose header names the kind's columns, or of all the chosen sheets."""
    mapping = table.mapping
    found = [(sheet, *_header(table, sheet)) for sheet in sheets]
    best = max(score for _, _, score in found)
    chosen = [(sheet, rows) for sheet, rows, score in found if mapping.sheets or score == best]
    if len(chosen) > 1 and not mapping.sheets:
        names = [sheet.name for sheet, _ in chosen]
        remedy = f'Choose with --sheet "{names[0]}", or --sheet "*" for all'
        raise table.refusal(f"several sheets hold a table ({listed(names)})", remedy)
    if len(chosen) < len(found):
        table.notes.append(f"Read the sheet {chosen[0][0].name}, one of {len(found)}.")
    if best == 0 and not mapping.header_rows:
        raise _no_header(table, chosen[0][0])
    parts = [body(table, sheet, header_rows) for sheet, header_rows in chosen]
    if any(set(part.columns) != set(parts[0].columns) for part in parts):
        raise table.refusal("the sheets have different columns", "Load each with --sheet")
    table.rows = frames.concat(parts)
    above = (cells for sheet, rows in chosen for n, cells in sheet.head.items() if n < rows[0])
    table.titles = [text for cells in above for text in cells if text]
    if table.titles:
        table.notes.append(f"The header is on row {table.header_row}.")
    to_long(table)


def _no_header(table: Table, sheet: Sheet) -> Exception:
    """A first row with digits may be a person's, and is not quoted."""
    first = [text for text in next(iter(sheet.head.values()), []) if text]
    shown = "" if any(text[0].isdigit() for text in first) else f": row 1 has {listed(first, 20)}"
    required = table.kind.required
    remedy = f"Name the columns {', '.join(required)} with --rename HEADER=COLUMN"
    return table.refusal(
        f"no header names a column of {table.kind.name}{shown}", remedy, required[0]
    )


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
