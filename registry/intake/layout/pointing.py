"""A table whose cells the mapping names outright, so that nothing is inferred."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.intake.answers.catalogue import advice
from registry.intake.layout.grid import Texts
from registry.intake.layout.ordinary import several_sheets
from registry.intake.layout.places import separate_codes_and_names
from registry.intake.layout.unfolding import long_table
from registry.intake.parsing.ages import is_age
from registry.intake.parsing.labels import DIMENSIONS, part_of
from registry.intake.reading.sheet import Sheet
from registry.intake.table import SHEET, VALUE_HEADER, Table
from registry.methods.arrays import Ints

_RANGE = re.compile(r"([A-Z]{0,3})(\d{0,9})(:([A-Z]{0,3})(\d{0,9}))?", re.ASCII)
_LABELS = (*DIMENSIONS, "region", "subgroup", "cause", "measure", "state")


def read_pointed(table: Table, sheets: list[Sheet]) -> None:
    if len(sheets) > 1 and not table.mapping.sheets:
        raise several_sheets(table, [sheet.name for sheet in sheets])
    if table.kind.value not in table.mapping.cells:
        remedy = advice("missing_cells", name=table.kind.value)
        raise table.refusal(f"no cells are named for the {table.kind.value}", remedy)
    table.rows = frames.concat(_read(table, sheet) for sheet in sheets)
    if len(sheets) > 1:
        table.rows["sheet"] = table.rows[SHEET]
    for name in set(DIMENSIONS) & set(table.columns):
        table.recode(name, lambda text, name=name: part_of(text, name))  # type: ignore[misc]
    if "region" in table.rows:
        separate_codes_and_names(table)
    if table.kind.name == "life-table" and len({*table.columns} - {*_LABELS, "sheet"}) == 1:
        table.suppose("only the survivors are named", advice("only_survivors"))
    table.by_content = True


def _read(table: Table, sheet: Sheet) -> pd.DataFrame:
    """Each figure takes the nearest of a label's cells above it and to its left."""
    texts, numbers = sheet.cells.to_numpy(object), sheet.cells.index.to_numpy()
    named = {name: _positions(table, name, sheet) for name in table.mapping.cells}
    rows, columns = named[table.kind.value]
    kept = (texts[np.ix_(rows, columns)] != "").any(axis=1)
    cells: dict[str, Texts] = {VALUE_HEADER: np.array([[""]], object)}
    for name, (down, across) in named.items():
        found = texts[np.ix_(down, across)]
        if name == "age" and len(down) > 1:  # a row with an age is kept, even with no figure
            kept |= np.array([any(map(is_age, row)) for row in found])[_nearest(down, rows)]
        if name in _LABELS:  # printed once, as in merged cells
            blanked = pd.DataFrame(found).replace("", None)
            found = blanked.ffill(axis=0 if len(down) > 1 else 1).fillna("").to_numpy(object)
        cells[name] = found[np.ix_(_nearest(down, rows), _nearest(across, columns))]
        places = dict.fromkeys(across.tolist(), name)
        table.locate(sheet.name, [], numbers[down], places, "named in the mapping")
    table.titles += [text for text in texts[: rows[0]].ravel() if text]
    table.header_row = int(numbers[rows[0]])
    cells = {name: each[kept] if len(each) == len(kept) else each for name, each in cells.items()}
    return long_table(sheet.name, numbers[rows[kept]], cells)


def _nearest(labels: Ints, figures: Ints) -> Ints:
    """For each row or column of figures, that of its label. As many of each go in pairs."""
    if len(labels) == len(figures):
        return np.arange(len(figures))
    return (np.searchsorted(labels, figures, side="right") - 1).clip(0)


def _positions(table: Table, name: str, sheet: Sheet) -> tuple[Ints, Ints]:
    """The rows and columns of `B4:F21`, `B4:F` (to the last row), `A`, `3` or `C4:C9,F4:F9`."""
    given, numbers = table.mapping.cells[name], sheet.cells.index.to_numpy()
    rows, columns = np.zeros(len(numbers), bool), np.zeros(sheet.cells.shape[1], bool)
    for part in re.split(r"[,; ]+", re.sub(r"\$|(ROW|COLUMN)S? ", "", given.upper()).strip()):
        if found := part and _RANGE.fullmatch(part):
            left, top, to, right, bottom = found.groups()
            right, bottom = (right, bottom) if to else (left, top)
            rows |= (numbers >= int(top or 0)) & (numbers <= int(bottom or numbers[-1]))
            columns[max(_number(left) - 1, 0) : _number(right) or None] = True
        if not (found and rows.any() and columns.any()):
            remedy = advice("unfit_option", "Name them as a spreadsheet does: B4:F21, A or 3")
            raise table.refusal(f'the sheet has no cells "{given}"', remedy)
    return np.flatnonzero(rows), np.flatnonzero(columns)


def _number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters)))
