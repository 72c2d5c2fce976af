"""One block becomes a long table: a row for each figure, with all that labels it."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.layout import headings
from registry.intake.layout.captions import Captions
from registry.intake.layout.grid import Texts
from registry.intake.layout.headers import tidy_name
from registry.intake.layout.rules import Layout
from registry.intake.parsing.labels import dimensions_in, split
from registry.intake.table import ROW, SHEET, VALUE_HEADER
from registry.intake.texts import categorical
from registry.methods.arrays import Ints

ACROSS = "_across_"  # prefix of the columns of what the header says


def long_table(sheet: str, numbers: Ints, cells: dict[str, Texts]) -> pd.DataFrame:
    """A row for each cell of a block. Of `cells`, a column labels rows, and a row columns."""
    shape = np.broadcast_shapes((len(numbers), 1), *(texts.shape for texts in cells.values()))
    long = {ROW: np.tile(numbers.astype(np.int32), shape[1])}
    long[SHEET] = frames.constant(sheet, len(long[ROW]))
    for name, texts in cells.items():
        at = np.arange(texts.size).reshape(texts.shape, order="F")
        long[name] = categorical(texts.ravel("F"), np.broadcast_to(at, shape).ravel("F"))
    return pd.DataFrame(long)


def unfold(layout: Layout, captions: Captions) -> tuple[pd.DataFrame, set[str]]:
    """The block's long table, and those of its columns that come from `name: value` lines."""
    table, chosen, kept = layout.table, layout.chosen, ~layout.totals & ~layout.stray
    names = _names(layout, captions)
    said = _captions_by_row(layout, captions)
    figures = {table.kind.value: [column.position for column in chosen]} if chosen else {}
    figures |= layout.beside
    taken = {i: name for name, positions in figures.items() for i in positions}
    by_row = said | {names[i]: layout.labels[:, [n]] for n, i in enumerate(layout.left)}
    by_row |= {names[i]: layout.cells([i]) for i in layout.used if i not in (*layout.left, *taken)}
    cells = {name: texts[kept] for name, texts in by_row.items()}
    cells |= {name: np.array([above], object) for name, above in _by_column(layout).items()}
    cells |= {name: layout.cells(positions)[kept] for name, positions in figures.items()}
    if len(chosen) > 1:
        by = " and ".join(layout.across) or listed([n for n in layout.levels if n in cells])
        shown = listed([column.header for column in chosen], 4)
        table.notes.insert(0, f"Read {shown} as {table.kind.value} by {by}.")
    elif chosen:
        headers = {column.position: column.header for column in layout.columns}
        table.headers |= {name: headers[at] or name for at, name in taken.items()}
    grid = layout.block.grid
    columns = {grid.first_column + i: name for i, name in (names | taken).items()}
    table.locate(grid.name, grid.numbers[layout.block.header], layout.numbers, columns)
    named = set(captions.named) & set(said) - set(names.values())
    return long_table(grid.name, layout.numbers[kept], cells), named


def _names(layout: Layout, captions: Captions) -> dict[int, str]:
    """A name for each column. `Females` or `2020` in the corner is a caption, and no name."""
    block, headers = layout.block, {column.position: column.header for column in layout.columns}
    names: dict[int, str] = {}
    for position in layout.used:
        name = headers.get(position, headings.own_header(block, position)).lstrip("_")
        if position not in layout.figures:
            caption = dimensions_in([name]) or (captions.parted_by and split(name).whole)
            named = tidy_name(layout.table, name) or headings.steps_through_ages(block, position)
            if caption and not split(name).rest and not named:
                layout.lines[block.header[-1]], name = [name], ""
            name = captions.columns[position] = name or captions.columns.get(position, "")
        names[position] = name if name and name not in names.values() else f"column {position + 1}"
    return names


def _captions_by_row(layout: Layout, captions: Captions) -> dict[str, Texts]:
    states = [captions.now()]
    for row in sorted(layout.lines):
        captions.read(layout.lines[row])
        states.append(captions.now())
    at = np.searchsorted(sorted(layout.lines), layout.block.rows, side="right")
    names = dict.fromkeys(name for i in np.unique(at) for name in states[i])
    return {name: np.array([[each.get(name, "")] for each in states], object)[at] for name in names}


def _by_column(layout: Layout) -> dict[str, list[str]]:
    chosen, mapping = layout.chosen, layout.table.mapping
    several = len(chosen) > 1 or (chosen and chosen[0].says)
    found = {VALUE_HEADER: [column.header for column in chosen] if several else [""]}
    for name in layout.across if chosen and chosen[0].says else []:
        found[ACROSS + name] = [column.says.get(name, "") for column in chosen]
    for i, name in enumerate(layout.levels):
        rest = [column.rest[i] for column in chosen]
        asked = name in mapping.rename or name in mapping.keep
        if len(set(rest)) > 1 or (any(rest) and (asked or not name.startswith(headings.HEADING))):
            found[name] = rest
    return found
