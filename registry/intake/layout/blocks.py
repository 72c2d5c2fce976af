"""The blocks of numbers in a sheet, each with the rows that head it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from registry.intake.layout.grid import Cell, Grid
from registry.intake.layout.headers import dimension_named, hinted
from registry.intake.parsing.labels import are_ages
from registry.intake.parsing.terms import is_sex
from registry.intake.parsing.times import is_time
from registry.intake.parsing.units import is_unit
from registry.methods.arrays import Bools, Ints

NUMERIC = (Cell.NUMBER, Cell.YEAR)
_AGE_STEPS, _YEAR_STEPS = {0, 1, 4, 5, 10}, {0, 1, 2, 5, 10}


@dataclass
class Block:
    """Rows are positions in the grid. `lines` are the titles above it and the headings within."""

    grid: Grid
    header: list[int]
    rows: list[int]
    lines: list[int] = field(default_factory=list)


def find_blocks(grid: Grid, first_header: list[int]) -> tuple[list[Block], list[int]]:
    """The blocks from the top down, and the rows of notes below the last."""
    figures = np.flatnonzero(_figure_rows(grid))
    figures = figures[figures > max(first_header, default=-1)]
    if not len(figures):
        return [], []
    filled = (grid.types != Cell.EMPTY).any(axis=1)
    blocks: list[Block] = []
    after, columns = 0, np.zeros(grid.types.shape[1], bool)
    for run in np.split(figures, np.flatnonzero(np.diff(figures) > 1) + 1):
        above = [row for row in range(after, run[0]) if filled[row]]
        numeric = _numeric_columns(grid, run)
        alike = 2 * (numeric & columns).sum() >= max(columns.sum(), 1) or not numeric.any()
        header = _header(grid, above, numeric | columns if alike else numeric)
        header = header if blocks else first_header or header
        if header or not blocks or not alike:
            blocks.append(Block(grid, header, []))
            columns = numeric
        blocks[-1].rows += run.tolist()
        blocks[-1].lines += [row for row in above if row not in header]
        after = run[-1] + 1
    notes = [row for row in range(after, len(filled)) if filled[row]]
    return [part for block in blocks for part in _side_by_side(block)], notes


def _after_the_first(grid: Grid, rows: Ints | slice, *types: Cell) -> Bools:
    """The cells of these types, but for each row's first, a label or a footnote's number."""
    later = (grid.types[rows] != Cell.EMPTY).cumsum(axis=1, dtype=np.int16) > 1
    return grid.holds(rows, *types) & later


def _numeric_columns(grid: Grid, rows: Ints) -> Bools:
    return np.asarray(_after_the_first(grid, rows[:200], *NUMERIC, Cell.SIGN).any(axis=0))


def _figure_rows(grid: Grid) -> Bools:
    every, filled = slice(None), grid.types != Cell.EMPTY
    ages, counts = grid.holds(every, Cell.AGE), grid.holds(every, *NUMERIC).sum(axis=1)
    one_age = ages.sum(axis=1) == 1
    signs = _after_the_first(grid, every, Cell.SIGN).sum(axis=1)
    found = _after_the_first(grid, every, *NUMERIC).any(axis=1) | (one_age & (counts > 0))
    found |= (signs > 0) & (signs >= grid.holds(every, Cell.TEXT, Cell.AGE).sum(axis=1) - 1)

    only_years = (grid.holds(every, Cell.YEAR).sum(axis=1) == counts) & (counts > 2)
    for row in np.flatnonzero(only_years & found & ~ages.any(axis=1)).tolist():
        found[row] = not _are_years(grid, row, first=False)
    pairs = filled.sum(axis=1) == 2
    pairs &= found & grid.holds(every, Cell.YEAR).any(axis=1) & ~one_age
    for row in np.flatnonzero(pairs).tolist():
        found[row] = not _is_name_and_value(grid.line(row))
    for row in np.flatnonzero(found & ~np.append(False, found[:-1])).tolist():
        while row < len(found) - 1 and found[row] and _is_heading(grid, row, found):
            found[row], row = False, row + 1

    # An age whose figures are blank, or mistyped, is still one of the rows.
    first = grid.types[np.arange(len(found)), filled.argmax(axis=1)]
    alone = filled.sum(axis=1) == 1
    aged = one_age & ages[:, ages[found].any(axis=0)].any(axis=1)
    aged |= alone & (first == Cell.NUMBER)
    while (more := aged & ~found & (np.roll(found, 1) | np.roll(found, -1))).any():
        found |= more
    return found


def _is_heading(grid: Grid, row: int, figures: Bools) -> bool:
    """Whether a row's numbers label columns: years, ages, or one remark such as a length."""
    numbers = grid.texts[row, grid.holds(row, *NUMERIC)].tolist()
    if not numbers:
        return len(grid.line(row)) > 1 and all(map(is_unit, grid.line(row)))
    repeated = len(numbers) > 2 and len(set(numbers)) == 1 and not figures[row + 1]
    remark = repeated and len(grid.line(row + 1)) > 2 and grid.types[row, 0] == Cell.TEXT
    labelled = not figures[row + 1] and grid.holds(row + 1, Cell.AGE, Cell.SEX).sum() > 2
    return (
        remark
        or (labelled and not row)
        or _are_years(grid, row, first=True)
        or _are_ages(grid, row)
    )


def _are_years(grid: Grid, row: int, first: bool) -> bool:
    """Whether a row steps like years, as counts seldom do. The `first` row needs less proof."""
    years = [int(text[:4]) for text in grid.texts[row, grid.holds(row, Cell.YEAR)]]
    if grid.holds(row, Cell.NUMBER, Cell.AGE).any():
        return False
    steps = np.diff(years)
    if len(years) < 2:
        named = dimension_named(grid.line(row)[0])
        return first and (named or not grid.holds(row, Cell.SEX, Cell.TOTAL, Cell.DATE).any())
    onward = steps[np.array(years[1:]) != years[0]]  # they start again under each sex
    regular = len(set(onward) - {0}) == 1 and set(abs(onward)) <= _YEAR_STEPS
    if not first or grid.holds(row, Cell.SEX).any():
        return regular
    return bool((onward >= 0).all() or (onward <= 0).all())


def _are_ages(grid: Grid, row: int) -> bool:
    numeric, labels = grid.holds(row, *NUMERIC), grid.holds(row, Cell.AGE)
    texts = grid.texts[row, numeric].tolist()
    if not all(text.isdigit() and len(text) < 4 for text in texts):
        return False
    ages = np.array([int(text) for text in texts])
    steps = np.diff(ages)[ages[1:] != ages[0]]
    if (steps < 0).any() or (len(ages) > 1 and not steps.any()):
        return False
    named = any(dimension_named(text) for text in grid.texts[row, : numeric.argmax()])
    ends_open = labels[numeric.argmax() :].any() and not labels[: numeric.argmax()].any()
    regular = set(steps) <= _AGE_STEPS and (len(steps) > 7 or are_ages(texts))
    return bool(ends_open or regular or (named and len(ages) > 1))


def _header(grid: Grid, above: list[int], numeric: Bools) -> list[int]:
    """The rows, among those above a block, that label its columns one by one."""
    filled = grid.types[above] != Cell.EMPTY
    over = (filled & numeric).sum(axis=1)
    wide = (over >= min(2, max(numeric.sum(), 1))) & (filled.sum(axis=1) > 1)
    wide |= (over > 0) & (filled.sum(axis=1) > 2)
    if not wide.any():
        return []
    last = first = np.flatnonzero(wide)[-1]
    while first and not _is_name_and_value(grid.line(above[first - 1])):
        touching = above[first - 1] == above[first] - 1
        spanning = over[first - 1] > 0 and not filled[first - 1, : numeric.argmax() + 1].any()
        # `Age | 2040` over `Males | Females`: the lower row leaves the name to the upper.
        named = dimension_named(grid.line(above[first - 1])[0])
        spanning |= named and over[first - 1] > 0 and not filled[first, : numeric.argmax()].any()
        typed = grid.holds(above[first - 1], Cell.SEX, Cell.YEAR).sum() > 1
        typed |= (
            above[first - 1] == above[first] - 2 and not filled[first, : numeric.argmax()].any()
        )
        if not ((wide[first - 1] and (touching or typed)) or (spanning and touching)):
            break
        first -= 1
    sexes = (
        i
        for i in range(max(first - 5, 0), first)
        if grid.holds(above[i], Cell.SEX)[numeric].sum() > 1
    )
    first = max(sexes, default=first)  # however many lines of remarks stand between
    if last + 1 < len(above) and not over[last + 1]:  # the labels' names, under the figures'
        last += any(map(dimension_named, grid.line(above[last + 1])))
    return above[first : last + 1]


def _is_name_and_value(cells: list[str]) -> bool:
    tests = {"sex": is_sex, "year": is_time}
    return len(cells) == 2 and any(
        dimension_named(cells[0]) and hinted(cells[0], name) and fits(cells[1])
        for name, fits in tests.items()
    )


def _side_by_side(block: Block) -> Iterator[Block]:
    """The tables of a block. One ends where, after figures, the ages start again or go on."""
    grid, rows = block.grid, block.rows[:200]
    aged = [i for i in range(grid.types.shape[1]) if _lists_ages(grid, rows, i)]
    names = grid.texts[block.header[-1]].tolist() if block.header else []
    named = [i for i, name in enumerate(names) if dimension_named(name) and hinted(name, "age")]
    continued = len(named) > 1 and len({names[i] for i in named}) == 1  # as in a newspaper
    aged = named if continued else aged
    numeric = np.asarray(grid.holds(rows, *NUMERIC).any(axis=0))
    starts = [0]
    for left, right in pairwise(aged):
        between = np.flatnonzero(numeric[left + 1 : right])
        same = np.mean(grid.texts[rows, left] == grid.texts[rows, right]) > 0.5
        if len(between) and (same or continued):
            starts.append(max(left + 2 + between[-1], right - (aged[0] - starts[0])))
    if len(starts) == 1:
        yield block
        return
    for start, end in pairwise([*starts, grid.types.shape[1]]):
        part = grid.columns(start, end)
        header = [row for row in block.header if len(part.line(row)) > 1]
        lines = sorted({*block.lines, *block.header} - set(header))
        rows = [row for row in block.rows if len(part.line(row)) > 1]
        yield Block(part, header, rows, lines)


def _lists_ages(grid: Grid, rows: list[int], column: int) -> bool:
    if grid.holds((rows, column), Cell.AGE).mean() > 0.5:
        return True
    texts = set(grid.texts[rows, column])
    return sum(len(text) > 3 for text in texts) < 4 and are_ages(texts)
