"""How a block of a sheet is read: named rules, in order. Each adds to one `Layout`."""

from dataclasses import dataclass, field

import numpy as np

from registry.domain.errors import Fault, listed
from registry.intake.layout import choice, headings, stubs
from registry.intake.layout.blocks import Block
from registry.intake.layout.footers import check_total
from registry.intake.layout.grid import Texts
from registry.intake.layout.headings import Column
from registry.intake.layout.ordinary import NO_HEADER
from registry.intake.parsing.labels import split
from registry.intake.parsing.numbers import numbers_in
from registry.intake.table import Table
from registry.methods.arrays import Bools

_RADIXES = (100, 1e3, 1e4, 1e5, 1e6)  # 100 is 100.000, with a point for thousands


@dataclass
class Layout:
    """What is known of a block so far. Columns are positions in its grid."""

    table: Table  # takes the notes and faults
    block: Block
    figures: list[int] = field(default_factory=list)  # the columns of numbers
    levels: dict[str, list[str]] = field(default_factory=dict)  # the header's rows, by name
    columns: list[Column] = field(default_factory=list)  # the figures, with their headings
    across: list[str] = field(default_factory=list)  # the dimensions that those run through
    chosen: list[Column] = field(default_factory=list)  # those that hold the kind's figure
    beside: dict[str, list[int]] = field(default_factory=dict)  # their sample sizes and the like
    left: list[int] = field(default_factory=list)  # the columns of labels
    labels: Texts = field(init=False)  # their cells, as completed
    totals: Bools = field(init=False)  # the rows that sum up others
    stray: Bools = field(init=False)  # the rows that belong to nothing

    def __post_init__(self) -> None:
        grid, block = self.block.grid, self.block
        self.numbers = grid.numbers[block.rows]
        self.used = np.flatnonzero(grid.types[[*block.header, *block.rows]].any(axis=0)).tolist()
        self.lines = {row: grid.line(row) for row in block.lines}  # which head the rows below
        self.totals, self.stray = np.zeros((2, len(block.rows)), bool)

    def cells(self, positions: list[int]) -> Texts:
        return self.block.grid.texts[np.ix_(np.array(self.block.rows), np.array(positions, int))]

    @property
    def values(self) -> Texts:
        return self.cells([column.position for column in self.chosen])


def numbers_are_figures(layout: Layout) -> None:
    """Columns of numbers are figures, unless they come first or are headed as years or codes."""
    table, block = layout.table, layout.block
    for position in layout.used:
        is_first = position == layout.used[0]
        label = is_first and len(split(headings.own_header(block, position)).says) < 2
        if not label and headings.holds_figures(table, block, position, bool(layout.figures)):
            layout.figures.append(position)


def figures_need_a_header(layout: Layout) -> None:
    """In a text file, figures past the header come of a delimiter that has shifted their row."""
    table, block, grid = layout.table, layout.block, layout.block.grid
    table.header_row = int(grid.numbers[(block.header or block.rows[:1])[-1]])
    if block.header and not grid.name:
        last = np.flatnonzero(grid.types[block.header].any(axis=0))[-1]
        for position in (i for i in layout.figures if i > last):
            row = layout.numbers[np.argmax(layout.cells([position]) != "")]
            table.record(Fault(table.file, *NO_HEADER, int(row), str(position + 1)))


def headings_label_columns(layout: Layout) -> None:
    """The rows above the figures give each column its sex, age or year, and say what it counts."""
    table, block = layout.table, layout.block
    others = (i for i in layout.used if i not in layout.figures)
    down = {"age"} if any(headings.holds_ages(table, block, i) for i in others) else set()
    layout.levels = headings.levels(block, layout.figures)
    rows = list(layout.levels.values())
    layout.columns, layout.across = headings.describe(table, layout.figures, rows, down)


def margins_yield_to_ages(layout: Layout) -> None:
    """Of columns by sex beside columns by age, the ages are taken, as those of both sexes."""
    aged = [column for column in layout.columns if column.says.get("age", "total") != "total"]
    if aged and "sex" in layout.across and not any("sex" in column.says for column in aged):
        for column in aged:
            column.says["sex"] = "total"
        layout.columns = aged
        layout.table.warn("the columns by sex have no ages, and are left out.")


def survivors_start_at_the_radix(layout: Layout) -> None:
    """In a life table, columns that fall from 100,000 are the survivors, whatever their name."""
    if layout.table.kind.value != "survivors" or "age" in layout.across or len(layout.numbers) < 2:
        return
    tops = [
        numbers_in(layout.cells([each.position])[:2, 0].tolist(), ".") for each in layout.columns
    ]
    falls = [first in _RADIXES and first / 2 < second < first for first, second in tops]
    for column, is_survivors in zip(layout.columns, falls, strict=True) if any(falls) else []:
        if is_survivors or (
            column.figure in ("", "survivors") and layout.cells([column.position])[0, 0]
        ):
            column.figure = "survivors" if is_survivors else "other"


def one_figure_is_taken(layout: Layout) -> None:
    """Of counts, rates and the like, the kind's own figure is taken, with those that serve it."""
    layout.chosen = choice.choose(layout.table, layout.columns, layout.across, layout.levels)
    layout.beside = choice.companions(layout.table, layout.columns, layout.chosen)


def labels_stand_left(layout: Layout) -> None:
    """The columns before the first figure that is taken are its labels."""
    first = layout.chosen[0].position if layout.chosen else layout.figures[0]
    last = max(set(layout.used) - set(layout.figures), default=0)
    layout.left = [i for i in layout.used if i < first and (i not in layout.figures or i < last)]
    layout.labels = layout.cells(layout.left)


def odd_labels_head_rows(layout: Layout) -> None:
    """`Females` among ages, or an age among causes, heads the rows below it and is their total."""
    if layout.left:
        first, age = layout.labels[:, 0], stubs.age_column(layout.labels)
        among = stubs.headings_among_ages if age == 0 else stubs.ages_among_names
        for i in among(first) if not age else []:
            layout.lines[layout.block.rows[i]], first[i] = [first[i]], "total"


def figures_need_a_label(layout: Layout) -> None:
    """A row with no label, or with neither an age nor a figure, is left out."""
    if (age := stubs.age_column(layout.labels)) is None:
        return
    layout.stray = np.all(layout.labels == "", axis=1)
    if layout.stray.any():
        told = listed(layout.numbers[layout.stray].tolist())
        layout.table.warn(f"left out row {told}: numbers with no label.")
    if layout.chosen:
        layout.stray |= (layout.values == "").all(axis=1) & (layout.labels[:, age] == "")


def labels_are_printed_once(layout: Layout) -> None:
    """A label holds for the blanks below it. Beside `Females`, a blank age is all ages."""
    labels, age = layout.labels, stubs.age_column(layout.labels)
    layout.totals = stubs.summary_rows(labels)
    opens = (labels[:, : age or 0] != "").any(axis=1)
    stubs.fill_down(labels, layout.totals)
    if age:
        labels[opens & (labels[:, age] == "") & ~layout.totals, age] = "total"


def totals_match_their_rows(layout: Layout) -> None:
    """A row that sums up others is checked against them, and left out."""
    table, kept = layout.table, ~layout.stray
    if not layout.totals.any():
        return
    table.note(f"Left out row {listed(layout.numbers[layout.totals].tolist())}: totals.")
    if table.kind.additive and not any(layout.block.rows[0] < row for row in layout.lines):
        values, numbers = layout.values[kept], layout.numbers[kept]
        for row, groups in stubs.summed_by(layout.labels[kept], layout.totals[kept]):
            for column, texts in zip(layout.chosen, values.T, strict=True):
                terms = [texts[group].tolist() for group in groups]
                check_total(table, texts[row], terms, int(numbers[row]), column.header, nested=True)


RULES = (
    numbers_are_figures,
    figures_need_a_header,
    headings_label_columns,
    margins_yield_to_ages,
    survivors_start_at_the_radix,
    one_figure_is_taken,
    labels_stand_left,
    odd_labels_head_rows,
    figures_need_a_label,
    labels_are_printed_once,
    totals_match_their_rows,
)


def infer(table: Table, block: Block) -> Layout | None:
    """The block's layout; None if it has no figures."""
    layout = Layout(table, block)
    for rule in RULES:
        rule(layout)
        if not layout.figures:
            return None
    return layout
