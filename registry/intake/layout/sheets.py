"""Tables found by what their cells hold, in one sheet or in several."""

import re
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import pandas as pd

from registry.domain import frames
from registry.domain.errors import Caution, listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout import dimensions
from registry.intake.layout.blocks import Block, find_blocks
from registry.intake.layout.captions import SECTION, Captions, is_note
from registry.intake.layout.dimensions import Merit
from registry.intake.layout.grid import Cell, Grid, type_of
from registry.intake.layout.headers import figure_named
from registry.intake.layout.ordinary import headers, several_sheets
from registry.intake.layout.rules import infer
from registry.intake.layout.unfolding import unfold
from registry.intake.parsing.labels import dimensions_in, split
from registry.intake.parsing.text import fold, words
from registry.intake.parsing.times import day_in
from registry.intake.parsing.units import RATE, is_unit
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, Table
from registry.intake.texts import without_unused


@dataclass(eq=False)
class _Reading:
    """Of one sheet, on a table of its own: only the chosen sheets leave notes and faults."""

    name: str
    table: Table
    merit: Merit
    parts: list[pd.DataFrame] = field(default_factory=list)
    captions: set[str] = field(default_factory=set)


def read_by_content(table: Table, sheets: list[Sheet]) -> None:
    readings = [reading for sheet in sheets if (reading := _read(table, sheet))]
    if not readings:
        remedy = advice("no_table", name=table.kind.value, events="cause" in table.kind.parts)
        raise table.refusal("no block of numbers was found, with labels beside them", remedy)
    best = max(reading.merit for reading in readings)
    chosen = [reading for reading in readings if reading.merit == best]
    if table.mapping.sheets:  # a sheet that the user names needs only ages
        chosen = [reading for reading in readings if reading.merit.has_ages == best.has_ages]
    subjects = set(map(_subject, chosen))
    rivals = (r for r in readings if r not in chosen and r.merit.essentials == best.essentials)
    alike = [reading for reading in rivals if _subject(reading) in subjects]
    chosen = [*chosen, *alike] if best.has_ages else chosen[:1]
    if len(chosen) > 1 and not table.mapping.sheets and len(set(map(_subject, chosen))) > 1:
        raise several_sheets(table, [reading.name for reading in chosen])
    if len(sheets) > 1:
        read = listed([reading.name for reading in chosen], 4)
        table.note(f"Read the sheet{'s' if len(chosen) > 1 else ''} {read}, of {len(sheets)}.")
    if unread := [r.name for r in readings if r.merit.has_ages and r not in chosen]:
        remedy = advice("several_sheets", SHEETS=[sheet.name for sheet in sheets])
        table.suppose(f"these sheets have ages too, and are not read: {listed(unread)}", remedy)
    for of_sheet in (reading.table for reading in chosen):
        told = of_sheet is chosen[0].table
        table.notes += [n for n in dict.fromkeys(of_sheet.notes) if told or isinstance(n, Caution)]
        table.titles += [text for text in of_sheet.titles if text not in table.titles]
        table.footnotes += of_sheet.footnotes
        table.headers |= of_sheet.headers
        table.areas += of_sheet.areas
        table.evidence += {*of_sheet.evidence} - {*table.evidence}
        for fault in of_sheet.faults:
            table.record(fault)
    table.header_row = chosen[0].table.header_row
    table.stop_if_faulty()
    table.rows = _stacked([part for reading in chosen for part in reading.parts])
    if len(chosen) > 1 or "sheet" in table.mapping.rename:
        table.rows["sheet"] = table.rows[SHEET]
    table.by_content = True
    dimensions.name_dimensions(table, set().union(*(reading.captions for reading in chosen)))


def _read(whole: Table, sheet: Sheet) -> _Reading | None:
    """The sheet's best blocks, as long tables; None if it has no block of figures."""
    file, grid = whole.file_and_sheet(sheet.name), Grid.of(sheet)
    table = Table(file, whole.kind, whole.mapping, classifications=whole.classifications)
    blocks, notes = find_blocks(grid, _given_header(table, grid))
    captions = Captions(parted_by=_parted_by(blocks))
    captions.read([sheet.name] if dimensions_in([sheet.name]) else [])
    scratch = (replace(table, notes=[], faults=[], headers={}, areas=[]) for _ in blocks)
    layouts = (
        infer(each, block) for each, block in zip(scratch, blocks, strict=True) if block.rows
    )
    unfolded = ((layout, *unfold(layout, captions)) for layout in layouts if layout)
    found = [
        (dimensions.merit(each.table, long), each, long, named) for each, long, named in unfolded
    ]
    if not found:
        return None
    reading = _Reading(sheet.name, table, max(merit for merit, *_ in found))
    for merit, layout, long, named in found:
        block, of_block = layout.block, layout.table
        rows = f"rows {long[ROW].min()} to {long[ROW].max()}"
        if merit.essentials < reading.merit.essentials:
            if reading.merit.has_ages:
                problem = f"left out {rows}, where no {table.kind.value} by age were recognised"
                table.warn(problem, advice("no_table", name=table.kind.value))
            continue
        if reading.parts and (other := _other_subject(table, block)):
            table.warn(f'left out {rows}, under the title "{other}".')
            continue
        if not reading.parts:
            table.header_row = of_block.header_row
            table.titles = [text for row in range(_top(block)) for text in grid.line(row)]
        units = (text for row in (*block.header, *block.lines) for text in grid.line(row))
        table.titles += [t for t in units if is_unit(t) and not re.search(RATE, fold(t))]
        reading.parts.append(long)
        reading.captions |= named
        if len(reading.parts) < 5:
            table.note(f"Found a table in {rows}.")
        table.notes += of_block.notes
        table.faults += of_block.faults
        table.areas += of_block.areas
        table.headers |= of_block.headers
    table.footnotes = [text for row in notes for text in grid.line(row)]
    if notes:
        table.note(f"Read as notes, not data: row {listed(grid.numbers[notes].tolist())}.")
    return reading


def _other_subject(table: Table, block: Block) -> str:
    """A later table's title, if it names other figures, or another day, than the first's."""
    above = (" ".join(block.grid.line(row)) for row in block.lines if row < _top(block))
    titles = [text for text in above if not is_note(text)]
    days = set(map(day_in, table.titles)) - {""} if table.kind.name == "population" else set()
    if dated := [text for text in titles if days and day_in(text) not in {"", *days}]:
        return dated[0]
    named = {figure_named(table, text): text for text in titles}
    first = {figure_named(table, text) for text in table.titles}
    others = [text for name, text in named.items() if name and name not in first]
    return others[0] if table.kind.additive and others and table.kind.value not in named else ""


def _given_header(table: Table, grid: Grid) -> list[int]:
    """The mapping's header row. Several are joined into one, as the mapping's names have it."""
    rows = [number - 1 for number in table.mapping.header_rows if 0 < number <= len(grid.texts)]
    if len(rows) > 1:
        names = headers(grid.texts[rows].tolist())
        grid.texts[rows], grid.types[rows] = "", Cell.EMPTY
        grid.texts[rows[-1]], grid.types[rows[-1]] = names, list(map(type_of, names))
    return rows[-1:]


def _top(block: Block) -> int:
    return min([*block.header, block.rows[0]])


def _parted_by(blocks: list[Block]) -> str:
    """The dimension that headings run through: on lines of their own, or in the first column."""
    lines = {" ".join(block.grid.line(row)) for block in blocks for row in block.lines}
    rows = ((block.grid, row) for block in blocks for row in (*block.header, *block.rows[:500]))
    if "sex" in dimensions_in(lines | {grid.texts[row, 0] for grid, row in rows}):
        return "sex"
    return "age" if "age" in dimensions_in(lines) else ""


def _subject(reading: _Reading) -> tuple[str, ...]:
    """A sheet's name and titles, less any sex, year or number. Equal ones make one table."""
    values = {
        text
        for part in reading.parts
        for name in reading.captions
        if name in part
        for text in part[name].cat.categories
    }
    texts = [reading.name, *(text for text in reading.table.titles if text not in values)]
    return tuple(filter(None, (re.sub(r"[\d ]", "", split(text).rest) for text in texts)))


def _named_like(first: pd.DataFrame, part: pd.DataFrame) -> pd.DataFrame:
    """Where two tables differ only in how they spell some headers, the first one's spelling."""
    ours, theirs = (
        [n for n in a if n not in b and n[0] != "_"] for a, b in ((part, first), (first, part))
    )
    alike = {old: get_close_matches(words(old), list(map(words, theirs)), 1, 0.85) for old in ours}
    spellings = {words(name): name for name in theirs}
    names = {old: spellings[found[0]] for old, found in alike.items() if found}
    return part.rename(columns=names) if len({*names.values()}) == len(names) else part


def _stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """The parts end to end. A column that some lack is empty there, and a lone section goes."""
    parts = [_named_like(parts[0], part) for part in parts]
    names = list(dict.fromkeys(name for part in parts for name in part))
    blanks = ({n: frames.constant("", len(part)) for n in names if n not in part} for part in parts)
    rows = frames.concat(
        part.assign(**blank)[names] for part, blank in zip(parts, blanks, strict=True)
    )
    for name in (name for name in names if name != ROW):
        rows[name] = without_unused(rows[name].array)
    idle = SECTION in rows and len(rows[SECTION].cat.categories) == 1
    return rows.drop(columns=SECTION) if idle else rows
