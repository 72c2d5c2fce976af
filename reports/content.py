"""What a report says, before anything is drawn or laid out. Every string here is plain text."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, takewhile
from typing import Literal, NamedTuple

# The flags that are printed beside a figure, with Eurostat's letters where it has one.
MARKS = {
    "break": "b",
    "confidential": "c",
    "definition_differs": "d",
    "estimated": "e",
    "provisional": "p",
    "unreliable": "u",
    "mortality_only": "m",
    "mortality_unchanged": "k",
    "outlier": "o",
    "negative_slope": "n",
    "modelled": "s",
    "mostly_parent": "w",
}
NO_VALUE = ":"  # as statistical offices print it
LONGEST_INTRODUCTION = 1000  # characters, about ten lines
Kind = Literal["years", "curves", "areas", "bars", "ranking", "dots", "stacks", "map"]


class Cell(NamedTuple):
    """A formatted figure."""

    text: str
    interval: str = ""
    flags: tuple[str, ...] = ()

    @property
    def known(self) -> bool:
        return self.text not in ("", NO_VALUE)

    def marks(self, unmarked: Collection[str] = ()) -> str:
        if not self.flags:
            return ""
        return "".join([MARKS[f] for f in MARKS if f in self.flags and f not in unmarked])


def common_marks(figures: Iterable["Cell | Point"]) -> list[str]:
    """The marks that every figure would bear. They are said once, in a note."""
    valued = [figure for figure in figures if figure.known]
    return [flag for flag in MARKS if len(valued) > 1 and all(flag in f.flags for f in valued)]


class Member(NamedTuple):
    """A row's heading, indented under the group that it belongs to."""

    text: str
    depth: int

    def __str__(self) -> str:
        return self.text


Row = Sequence[str | Member | Cell]


@dataclass(frozen=True)
class Table:
    """The first cell of a row is its heading. A row of one cell heads the rows after it."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Row]
    note: str = ""
    groups: Sequence[tuple[str, int]] = ()  # headings above the header, and their widths

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for cell in row if isinstance(cell, Cell)]

    @property
    def interval_lengths(self) -> list[int]:
        """The length of each column's longest interval, in characters."""
        lengths = [0] * len(self.header)
        for row in self.rows:
            for column, cell in enumerate(row):
                if isinstance(cell, Cell):
                    lengths[column] = max(lengths[column], len(cell.interval))
        return lengths

    @property
    def longest_word(self) -> int:
        entries = (entry for row in (self.header, *self.rows) for entry in row)
        texts = (entry if isinstance(entry, str) else entry.text for entry in entries)
        return max((len(word) for text in texts for word in text.split(" ")), default=0)

    @property
    def unmarked(self) -> list[str]:
        return common_marks(self.cells)


class Point(NamedTuple):
    label: str
    value: float  # NaN where there is none
    x: float = 0  # its place on the axis, or in the order of rows
    low: float = math.nan
    high: float = math.nan
    flags: tuple[str, ...] = ()
    depth: int = 0  # of a cause, under its parents

    @property
    def known(self) -> bool:
        return math.isfinite(self.value)

    @property
    def confidential(self) -> bool:
        return "confidential" in self.flags

    def withheld(self) -> "Point":
        """The point without its value, or any flag that would hint at it, such as "outlier"."""
        flags = (*(flag for flag in self.flags if flag == "break"), "confidential")
        return Point(self.label, math.nan, self.x, flags=flags, depth=self.depth)


def stretches(points: Iterable[Point], *, yearly: bool = True) -> Iterator[list[Point]]:
    """The runs of points that a line may join: never across an absent value or a year's break."""
    run: list[Point] = []
    for point in points:
        if run and (not point.known or (yearly and "break" in point.flags)):
            yield run
            run = []
        if point.known:
            run.append(point)
    if run:
        yield run


@dataclass(frozen=True)
class Series:
    """A `reference` is another area's thin line. A `range` is a band from `low` to `high`."""

    name: str
    points: Sequence[Point]
    colour: str  # a key of the theme's colours
    style: Literal["line", "dashed", "dots", "reference", "range"] = "line"
    labelled: bool = True

    @cached_property
    def known(self) -> list[Point]:
        return [point for point in self.points if point.known]


@dataclass(frozen=True)
class Panel:
    """One small chart. Two fit across a page, and one across a phone."""

    kind: Kind
    title: str
    series: Sequence[Series]
    axis: str = ""
    limits: tuple[float, float] | None = None  # of the values, to share a scale between panels
    log: bool = False
    reference: float = math.nan
    highlight: float | None = None  # the `x` of a row
    svg: str = ""  # of a map, which comes drawn

    @cached_property
    def signed(self) -> bool:
        """Whether its figures are changes that go both ways, so that a plus sign is printed."""
        values = chain((point.value for point in self.points), self.limits or ())
        return self.kind == "bars" and any(value < 0 for value in values)

    @property
    def has_rows(self) -> bool:
        return self.kind in ("bars", "ranking", "dots", "stacks")

    @cached_property
    def points(self) -> list[Point]:
        return [point for series in self.series for point in series.points]

    @property
    def with_intervals(self) -> list[Point]:
        """The points whose confidence interval is drawn."""
        lines = (series for series in self.series if series.style in ("line", "dashed"))
        return [point for series in lines for point in series.points if point.low < point.high]

    @cached_property
    def values(self) -> list[float]:
        """The values, interval ends and reference that the panel's scale must reach."""
        found = [self.reference, *(point.value for point in self.points)]
        for series in self.series:
            if series.style not in ("dots", "reference"):
                found += [end for point in series.points for end in (point.low, point.high)]
        return [value for value in found if math.isfinite(value) and (value > 0 or not self.log)]


@dataclass(frozen=True)
class Figure:
    title: str
    unit: str
    panels: Sequence[Panel]
    descriptions: Sequence[str]  # a text alternative for each panel
    tables: Sequence[Table]
    note: str = ""
    digits: int = 1
    unmarked: Collection[str] = ()


@dataclass(frozen=True)
class Paragraph:
    text: str
    caution: bool = False


Block = Paragraph | Table | Figure


@dataclass(frozen=True)
class Section:
    topic: str
    title: str
    blocks: Sequence[Block]
    main_points: Sequence[str] = ()
    indicators: Sequence[str] = ()  # those shown, if not all that its topic can show

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self.blocks if isinstance(block, Figure)]

    @property
    def introduction(self) -> int:
        """How many opening paragraphs stay with the first figure or table; 0 if they are long."""
        opening = list(takewhile(lambda block: isinstance(block, Paragraph), self.blocks))
        length = sum(len(each.text) for each in opening if isinstance(each, Paragraph))
        return (
            len(opening)
            if len(opening) < len(self.blocks) and length <= LONGEST_INTRODUCTION
            else 0
        )

    def tables(self) -> Iterator[Table]:
        for block in self.blocks:
            if isinstance(block, Table):
                yield block
            elif isinstance(block, Figure):
                yield from block.tables
