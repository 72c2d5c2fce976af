"""One block becomes a long table: a row for each figure, with all that labels it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import Fault, listed
from registry.intake.layout import choice, headings, stubs
from registry.intake.layout.blocks import Block
from registry.intake.layout.captions import Captions
from registry.intake.layout.grid import Cell, Texts, type_of
from registry.intake.layout.headers import hinted, tidy_name
from registry.intake.layout.headings import Column
from registry.intake.layout.ordinary import NO_HEADER
from registry.intake.parsing.labels import are_ages, dimensions_in, split
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table
from registry.intake.texts import categorical
from registry.methods.arrays import Ints

ACROSS = "_across_"  # prefix of the columns of what the header says


@dataclass
class Unfolded:
    rows: pd.DataFrame
    captions: set[str]  # the columns that come from `name: value` lines


def unfold(table: Table, block: Block, captions: Captions) -> Unfolded | None:
    """The block's long table; None if it has no figures. `table` takes notes and faults."""
    grid, rows = block.grid, np.array(block.rows, int)
    if not len(rows):
        return None
    filled = grid.types[[*block.header, *block.rows]] != Cell.EMPTY
    used: list[int] = np.flatnonzero(filled.any(axis=0)).tolist()
    figures: list[int] = []
    for position in used:
        label = position == used[0] and len(split(headings.own_header(block, position)).says) < 2
        if not label and headings.holds_figures(table, block, position, bool(figures)):
            figures.append(position)
    if not figures:
        return None
    table.header_row = int(grid.numbers[block.header[-1] if block.header else rows[0]])
    _reject_cells_without_header(table, block, figures)
    levels = headings.levels(block, figures)
    down = {"age"} if _has_ages(table, block, [i for i in used if i not in figures]) else set()
    columns, across = headings.describe(table, figures, list(levels.values()), down)
    chosen = choice.choose(table, columns, across, levels)
    beside = choice.companions(table, columns, chosen)
    taken = {column.position for column in chosen}.union(*beside.values())

    left = [i for i in used if i < (chosen[0].position if chosen else figures[0])]
    left = [i for i in left if i not in figures or i < max(set(used) - set(figures), default=0)]
    labels = grid.texts[np.ix_(rows, np.array(left, int))]
    lines = {row: grid.line(row) for row in block.lines}
    kept = _settle_labels(table, block, labels, lines, chosen)
    names = _names(block, used, columns, lines, captions)
    by_row = {names[i]: labels[:, n] for n, i in enumerate(left)}
    by_row |= {names[i]: grid.texts[rows, i] for i in used if i not in (*left, *taken)}
    said = _captions_by_row(captions, lines, rows)
    by_row = said | by_row

    repeats = max(len(chosen), 1)
    long = {ROW: np.tile(grid.numbers[rows[kept]].astype(np.int32), repeats)}
    long[SHEET] = frames.constant(grid.name, len(long[ROW]))
    for name, texts in by_row.items():
        long[name] = categorical(texts[kept], np.tile(np.arange(kept.sum()), repeats))
    for name, above in _by_column(table, chosen, across, levels).items():
        long[name] = categorical(np.array(above, object)).repeat(kept.sum())
    value = {table.kind.value: [column.position for column in chosen]} if chosen else {}
    for name, positions in (value | beside).items():
        long[name] = categorical(grid.texts[np.ix_(rows[kept], positions)].ravel("F"))
    if len(chosen) > 1:
        by = " and ".join(across) or listed([name for name in levels if name in long])
        headers = listed([column.header for column in chosen], 4)
        table.notes.insert(0, f"Read {headers} as {table.kind.value} by {by}.")
    elif chosen:
        table.headers[table.kind.value] = chosen[0].header or table.kind.value
    return Unfolded(pd.DataFrame(long), set(captions.named) & set(said) - set(names.values()))


def _reject_cells_without_header(table: Table, block: Block, figures: list[int]) -> None:
    """In a text file, they come of a delimiter inside a value, which has shifted the row."""
    grid = block.grid
    if block.header and not grid.name:
        last = np.flatnonzero((grid.types[block.header] != Cell.EMPTY).any(axis=0))[-1]
        for position in (i for i in figures if i > last):
            row = next(row for row in block.rows if grid.texts[row, position])
            table.record(Fault(table.file, *NO_HEADER, int(grid.numbers[row]), str(position + 1)))


def _has_ages(table: Table, block: Block, labels: list[int]) -> bool:
    for position in labels:
        header = headings.own_header(block, position)
        texts = set(block.grid.texts[block.rows[:2000], position])
        bare = all(type_of(text) in (Cell.NUMBER, Cell.YEAR, Cell.EMPTY) for text in texts)
        named = tidy_name(table, header) == "age"
        if named and len(texts) > 1 and (bare or "age" in dimensions_in(texts)):
            return True
        if are_ages(texts) if bare else len(texts) < 400 and "age" in dimensions_in(texts):
            return not hinted(header, "region", "code")
    return False


def _settle_labels(
    table: Table, block: Block, labels: Texts, lines: dict[int, list[str]], chosen: list[Column]
) -> np.ndarray:
    """Completes the labels in place, adds to the `lines`, and returns the rows to keep."""
    if not labels.size:
        return np.ones(len(labels), bool)
    rows, age = np.array(block.rows), stubs.age_column(labels)
    cells = np.ix_(rows, np.array([column.position for column in chosen], int))
    if age == 0:
        for i in stubs.headings_among_ages(labels[:, age]):
            lines[rows[i]], labels[i, age] = [labels[i, age]], "total"
    summaries = stubs.summary_rows(labels)
    stray = (labels == "").all(axis=1) & (age is not None)
    if stray.any():
        told = listed(block.grid.numbers[rows[stray]].tolist())
        table.warn(f"left out row {told}: numbers with no label.")
    if age is not None and chosen:  # a row with neither an age nor a figure is only a heading
        empty = block.grid.types[cells] == Cell.EMPTY
        stray |= empty.all(axis=1) & (labels[:, age] == "")
    opens = (labels[:, : age or 0] != "").any(axis=1)
    stubs.fill_down(labels, summaries)
    if age:  # beside `Females`, a blank age is all of them
        labels[opens & (labels[:, age] == "") & ~summaries, age] = "total"
    if summaries.any():
        numbers = block.grid.numbers[rows]
        table.note(f"Left out row {listed(numbers[summaries].tolist())}: totals.")
        if table.kind.additive and not any(block.rows[0] < row for row in lines):
            figures = block.grid.texts[cells]
            headers = [column.header for column in chosen]
            parts = labels[~stray], figures[~stray], summaries[~stray], numbers[~stray]
            stubs.check_summaries(table, *parts, headers)
    return ~summaries & ~stray


def _names(
    block: Block,
    used: list[int],
    columns: list[Column],
    lines: dict[int, list[str]],
    captions: Captions,
) -> dict[int, str]:
    """A name for each column. `Females` or `2020` in the corner is a caption, and no name."""
    headers = {column.position: column.header for column in columns}
    names: dict[int, str] = {}
    for position in used:
        name = headers.get(position, headings.own_header(block, position)).lstrip("_")
        caption = dimensions_in([name]) or (captions.parted_by and split(name).whole)
        if position not in headers and caption and not split(name).rest:
            lines[block.header[-1]], name = [name], ""
        if position not in headers:
            name = captions.columns[position] = name or captions.columns.get(position, "")
        names[position] = name if name and name not in names.values() else f"column {position + 1}"
    return names


def _captions_by_row(
    captions: Captions, lines: dict[int, list[str]], rows: Ints
) -> dict[str, Texts]:
    states = [captions.now()]
    for row in sorted(lines):
        captions.read(lines[row])
        states.append(captions.now())
    at = np.searchsorted(sorted(lines), rows, side="right")
    names = dict.fromkeys(name for i in np.unique(at) for name in states[i])
    return {name: np.array([state.get(name, "") for state in states], object)[at] for name in names}


def _by_column(
    table: Table, chosen: list[Column], across: list[str], levels: dict[str, list[str]]
) -> dict[str, list[str]]:
    found = {VALUE_HEADER: [column.header for column in chosen] or [""]}
    if len(chosen) == 1 and not chosen[0].says:
        found[VALUE_HEADER] = [""]
    for name in across if chosen and chosen[0].says else []:
        found[ACROSS + name] = [column.says.get(name, "") for column in chosen]
    for i, name in enumerate(levels):
        rest = [column.rest[i] for column in chosen]
        asked = name in table.mapping.rename or name in table.mapping.keep
        if len(set(rest)) > 1 or (any(rest) and (asked or not name.startswith(headings.HEADING))):
            found[name] = rest
    return found
