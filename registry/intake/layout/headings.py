"""The labels above the figures: which columns they head, and what they say of each."""

from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

import numpy as np

from registry.intake.layout.blocks import NUMERIC, Block
from registry.intake.layout.grid import Cell, is_padded, type_of
from registry.intake.layout.headers import dimension_named, figure_named, hinted, tidy_name
from registry.intake.layout.wide import JOINT
from registry.intake.parsing.ages import parse_age
from registry.intake.parsing.labels import DIMENSIONS, are_ages, dimensions_in, split
from registry.intake.parsing.units import is_unit
from registry.intake.table import Table

HEADING = "heading"  # the name of a row of labels that has none
_KEYS = {*DIMENSIONS, "region", "subgroup", "cause", "measure", "state", "flags", "basis"}


@dataclass
class Column:
    """A column of figures, with a label from each row of the header."""

    position: int
    labels: list[str]
    says: dict[str, str] = field(default_factory=dict)  # its sex, age or year
    rest: list[str] = field(default_factory=list)  # each label, without those
    figure: str = ""  # what its labels call its figures, if anything

    @property
    def other_words(self) -> list[str]:
        """The rest of each label that gives a sex, age or year; of every label, if none does."""
        pairs = zip(self.labels, self.rest, strict=True)
        return [rest for label, rest in pairs if rest != label or not self.says]

    @property
    def header(self) -> str:
        """The labels joined. Of over five, the first is the name and the others are remarks."""
        return JOINT.join(filter(None, self.labels[: 1 if len(self.labels) > 5 else None]))


def own_header(block: Block, position: int) -> str:
    """The lowest text above a column, unless that is only the unit of another."""
    texts = [text for text in block.grid.texts[block.header[::-1], position] if text]
    return next((text for text in texts if not is_unit(text)), texts[0] if texts else "")


def holds_figures(table: Table, block: Block, position: int, after_figures: bool) -> bool:
    """Whether a column holds figures, by its header or else its cells. Years and codes do not."""
    grid, header, cells = block.grid, own_header(block, position), (block.rows, position)
    filled = int(np.count_nonzero(grid.types[cells] != Cell.EMPTY))
    numeric = np.count_nonzero(grid.holds(cells, *NUMERIC, Cell.SIGN))
    if named := tidy_name(table, header):
        return named not in _KEYS
    if after_figures and dimensions_in([header]):
        return True
    if 2 * numeric < max(filled, 1) or hinted(header, "subgroup"):
        return False
    if after_figures and type_of(header) in NUMERIC:
        return True
    if not after_figures and steps_through_ages(block, position):
        return False
    if dimensions_in([header]) or split(header).whole or figure_named(table, header):
        return not dimension_named(header)
    texts = set(grid.texts[block.rows[:2000], position])
    years = grid.holds(cells, Cell.YEAR).all() and (len(texts) < len(block.rows) or not header)
    padded = any(map(is_padded, texts))
    coded = hinted(header, "region", "year", "sex", "age", "cause", "code")
    return not (coded or padded or (not after_figures and (years or are_ages(texts))))


def steps_through_ages(block: Block, position: int) -> bool:
    """Whether a column goes 0, 1, 2 and on through old age, as no counts do."""
    texts = block.grid.texts[block.rows[:2000], position]
    steps = np.diff([int(text) for text in texts if text.isdecimal() and len(text) < 4])
    return len(steps) > 60 and np.mean(steps == 1) > 0.9 and are_ages(set(texts))


def holds_ages(table: Table, block: Block, position: int) -> bool:
    header, texts = own_header(block, position), set(block.grid.texts[block.rows[:2000], position])
    bare = all(type_of(text) in (*NUMERIC, Cell.EMPTY) for text in texts)
    if tidy_name(table, header) == "age" and len(texts) > 1:
        return bare or "age" in dimensions_in(texts)
    shown = are_ages(texts) if bare else len(texts) < 400 and "age" in dimensions_in(texts)
    return shown and not hinted(header, "region", "code")


def levels(block: Block, figures: list[int]) -> dict[str, list[str]]:
    """Each row of the header that labels figures, by its name: a label for each of them."""
    texts, first = block.grid.texts, figures[0]
    rows = [row for row in block.header if any(texts[row, figures])]
    naming = {own_header(block, position) for position in range(first)}  # the labels' own names
    found: dict[str, list[str]] = {}
    starts = {0}
    for row, below in zip_longest(rows, rows[1:]):
        labels = texts[row, figures].tolist()
        stub = next((text for text in texts[row, :first][::-1] if text), "")
        if below is not None:
            labels[0] = labels[0] or (stub if split(stub).says else "")
            labels = _spread(labels, texts[below, figures].tolist(), starts)
            starts |= {i for i in range(1, len(labels)) if labels[i] != labels[i - 1]}
        named = stub and stub not in naming and stub not in found and not split(stub).says
        found[stub if named else f"{HEADING} {len(found) + 1}"] = labels
    unnamed = [name for name in found if name.startswith(HEADING)]
    names = {old: f"{HEADING} {i + 1}" if i else HEADING for i, old in enumerate(unnamed)}
    return {names.get(name, name): labels for name, labels in found.items()}


def _spread(labels: list[str], below: list[str], starts: set[int]) -> list[str]:
    """Each label, spread over its round of labels below, or else over blanks to its right."""
    lead = next((i for i, text in enumerate(below) if text), 0)
    rounds = [i for i, text in enumerate(below) if text == below[lead]]
    groups = [labels[start:end] for start, end in pairwise([*rounds, len(labels)])]
    if len(groups) > 1 and all(sum(map(bool, group)) == 1 for group in groups):
        return [*labels[:lead], *(max(group) for group in groups for _ in group)]
    spread: list[str] = []
    for i, text in enumerate(labels):
        spread.append(text or ("" if i in starts else spread[-1]))
    return spread


def describe(
    table: Table, figures: list[int], rows: list[list[str]], down: set[str]
) -> tuple[list[Column], list[str]]:
    """The columns, and the dimensions that run across them. Those `down` the side do not."""
    across = [[name for name in _runs_through(set(row)) if name not in down] for row in rows]
    across = [
        [name for name in in_row if len(set(row)) > 1 or not _varies_elsewhere(name, rows, across)]
        for row, in_row in zip(rows, across, strict=True)
    ]
    dimensions = list(dict.fromkeys(name for in_row in across for name in in_row))
    columns = []
    for i, position in enumerate(figures):
        column = Column(position, [row[i] for row in rows])
        for text, in_row in zip(column.labels, across, strict=True):
            label = split(text)
            says = {name: label.says[name] for name in in_row if name in label.says}
            column.says |= says
            wholly = in_row and not label.rest and len(says) == len(label.says)
            rest = (label.rest or "other") if says or (in_row and label.whole) else text
            column.rest.append("" if wholly else rest)
        for name in (name for name in dimensions if name not in column.says and name != "year"):
            its = [text for text, found in zip(column.labels, across, strict=True) if name in found]
            wholes = (split(text).whole for text in (its if any(its) else column.labels))
            column.says |= {name: whole} if (whole := max(wholes, default="")) else {}
        named = [name for text in column.labels if (name := figure_named(table, text))]
        column.figure = "other" if "other" in named else named[-1] if named else ""
        columns.append(column)
    return columns, dimensions


def _runs_through(labels: set[str]) -> list[str]:
    """The dimensions that a row of labels runs through. A few bare numbers may be ages."""
    aged = [label for text in labels if "age" in (label := split(text)).says]
    oldest = max((parse_age(label.says["age"]).age for label in aged), default=0)
    many = len(aged) > 1 and 2 * len(aged) >= len(labels) and oldest >= 65
    found = dict.fromkeys(["age", *dimensions_in(labels)] if many else dimensions_in(labels))
    counts = {name: sum(name in split(text).says for text in labels) for name in found}
    # After the ages, `Total males` makes no row of sexes.
    return [name for name in found if 3 * counts[name] > max(counts.values())]


def _varies_elsewhere(name: str, rows: list[list[str]], across: list[list[str]]) -> bool:
    return any(
        name in in_row and len(set(row)) > 1 for row, in_row in zip(rows, across, strict=True)
    )
