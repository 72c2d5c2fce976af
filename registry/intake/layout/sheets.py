"""Tables found by what their cells hold, in one sheet or in several."""

import re
from dataclasses import dataclass, field, replace

import pandas as pd

from registry.domain import frames
from registry.domain.errors import Caution, listed
from registry.intake.layout import dimensions
from registry.intake.layout.blocks import Block, find_blocks
from registry.intake.layout.captions import SECTION, Captions, is_note
from registry.intake.layout.grid import Cell, Grid, type_of
from registry.intake.layout.headers import figure_named
from registry.intake.layout.ordinary import headers
from registry.intake.layout.unfolding import unfold
from registry.intake.parsing.labels import dimensions_in, split
from registry.intake.parsing.text import fold
from registry.intake.parsing.times import day_in
from registry.intake.parsing.units import RATE, is_unit
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, Table


@dataclass(eq=False)
class _Reading:
    """Of one sheet, on a table of its own: only the chosen sheets leave notes and faults."""

    name: str
    table: Table
    parts: list[pd.DataFrame] = field(default_factory=list)
    captions: set[str] = field(default_factory=set)
    merit: tuple[int, ...] = ()


def read_by_content(table: Table, sheets: list[Sheet]) -> None:
    readings = [_read(table, sheet) for sheet in sheets]
    best = max(reading.merit for reading in readings)
    if not best:
        problem = "it has no block of numbers with labels beside them"
        raise table.refusal(
            problem,
            f"Give a table of {table.kind.value} by age, under a header; check its delimiter",
        )
    named = 1 if table.mapping.sheets else len(best)  # a sheet that the user names needs only ages
    chosen = [reading for reading in readings if reading.merit[:named] == best[:named]]
    subjects = set(map(_subject, chosen))
    alike = (r for r in readings if r.merit[:2] == best[:2] and _subject(r) in subjects)
    chosen = [*chosen, *(r for r in alike if r not in chosen)] if best[0] else chosen[:1]
    if len(chosen) > 1 and not table.mapping.sheets and len(set(map(_subject, chosen))) > 1:
        names = [reading.name for reading in chosen]
        remedy = f'Choose with --sheet "{names[0]}", or --sheet "*" for all'
        raise table.refusal(f"several sheets hold a table ({listed(names)})", remedy)
    if len(sheets) > 1:
        read = listed([reading.name for reading in chosen], 4)
        table.notes.append(f"Read the sheet{'s' * (len(chosen) > 1)} {read}, of {len(sheets)}.")
    for own in (reading.table for reading in chosen):
        told = own is chosen[0].table
        table.notes += [n for n in dict.fromkeys(own.notes) if told or isinstance(n, Caution)]
        table.titles += [text for text in own.titles if text not in table.titles]
        table.footnotes += own.footnotes
        table.headers |= own.headers
        for fault in own.faults:
            table.record(fault)
    table.header_row = chosen[0].table.header_row
    table.stop_if_faulty()
    table.rows = _stacked([part for reading in chosen for part in reading.parts])
    if len(chosen) > 1 or "sheet" in table.mapping.rename:
        table.rows["sheet"] = table.rows[SHEET]
    table.by_content = True
    dimensions.name_dimensions(table, set().union(*(reading.captions for reading in chosen)))


def _read(whole: Table, sheet: Sheet) -> _Reading:
    table = Table(whole.file, whole.kind, whole.mapping, classifications=whole.classifications)
    table.file += f", sheet {sheet.name}" if sheet.name else ""
    reading, grid = _Reading(sheet.name, table), Grid.of(sheet)
    blocks, notes = find_blocks(grid, _given_header(table, grid))
    captions = Captions(parted_by=_parted_by(blocks))
    captions.read([sheet.name] if dimensions_in([sheet.name]) else [])
    found = []
    for block in blocks:
        own = replace(table, notes=[], faults=[], headers={})
        if unfolded := unfold(own, block, captions):
            found.append((dimensions.merit(own, unfolded.rows), block, unfolded, own))
    reading.merit = max((merit for merit, *_ in found), default=())
    for merit, block, unfolded, own in found:
        rows = f"rows {unfolded.rows[ROW].min()} to {unfolded.rows[ROW].max()}"
        if merit[:2] < reading.merit[:2]:
            if reading.merit[0]:
                table.notes.append(Caution(f"left out {rows}: no {table.kind.value} by age there."))
            continue
        if reading.parts and (other := _other_subject(table, block)):
            table.notes.append(Caution(f'left out {rows}, under the title "{other}".'))
            continue
        if not reading.parts:
            table.header_row = own.header_row
            table.titles = [text for row in range(_top(block)) for text in grid.line(row)]
        units = (text for row in (*block.header, *block.lines) for text in grid.line(row))
        table.titles += [
            text for text in units if is_unit(text) and not re.search(RATE, fold(text))
        ]
        reading.parts.append(unfolded.rows)
        reading.captions |= unfolded.captions
        table.notes += [
            *[f"Found a table in {rows}."] * (len(reading.parts) < 5),
            *unfolded.notes,
            *own.notes,
        ]
        table.faults += own.faults
        table.headers |= own.headers
    table.footnotes = [text for row in notes for text in grid.line(row)]
    if notes:
        table.notes.append(f"Read as notes, not data: row {listed(grid.numbers[notes].tolist())}.")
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
    """That of the mapping, joined into one row, as the mapping's names have it."""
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
    """Sheets make one table if their names and titles differ only by a sex, a year or a number."""
    values = {
        text
        for part in reading.parts
        for name in reading.captions
        if name in part
        for text in part[name].cat.categories
    }
    texts = [reading.name, *(text for text in reading.table.titles if text not in values)]
    return tuple(filter(None, (re.sub(r"[\d ]", "", split(text).rest) for text in texts)))


def _stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """A column that some lack is empty there. One heading for all the rows tells nothing."""
    names = list(dict.fromkeys(name for part in parts for name in part))
    blanks = ({n: frames.constant("", len(part)) for n in names if n not in part} for part in parts)
    rows = frames.concat(
        part.assign(**blank)[names] for part, blank in zip(parts, blanks, strict=True)
    )
    for name in (name for name in names if name != ROW):
        rows[name] = rows[name].cat.remove_unused_categories()
    idle = SECTION in rows and len(rows[SECTION].cat.categories) == 1
    return rows.drop(columns=SECTION) if idle else rows
