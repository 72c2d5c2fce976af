"""The charts, paragraphs and sections of a page, before they are laid out. All text is plain."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, takewhile
from typing import Literal, NamedTuple

from reports.results import Point
from reports.tables import Cell, Table

LONGEST_INTRODUCTION = 1000  # characters, about ten lines
Kind = Literal["years", "curves", "areas", "bars", "ranking", "dots", "stacks", "map"]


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
    description: str = ""  # of a map, as its text alternative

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


class Paragraph(NamedTuple):
    text: str
    caution: bool = False


class KeyFigure(NamedTuple):
    """One sex's figure, printed large."""

    sex: str
    value: Cell
    change: str  # such as "+1.9 since 2009", or why there is no value
    direction: int = 0  # of a change that counts: 1 or -1
    unit: str = ""
    share: str = ""  # of life expectancy


Block = Paragraph | Table | Figure


def _is_empty(block: Block) -> bool:
    return not block.rows if isinstance(block, Table) else block == Paragraph("")


@dataclass
class Section:
    """A table with no rows, or a paragraph with no text, is left out."""

    topic: str
    title: str
    blocks: Sequence[Block]
    main_points: Sequence[str] = ()
    indicators: Sequence[str] = ()  # those shown, if not all that its topic can show

    def __post_init__(self) -> None:
        self.blocks = [block for block in self.blocks if not _is_empty(block)]

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self.blocks if isinstance(block, Figure)]

    @property
    def introduction(self) -> int:
        """How many opening paragraphs stay with the first figure or table; 0 if they are long."""
        opening = list(takewhile(lambda block: isinstance(block, Paragraph), self.blocks))
        length = sum(len(each.text) for each in opening if isinstance(each, Paragraph))
        is_short = len(opening) < len(self.blocks) and length <= LONGEST_INTRODUCTION
        return len(opening) if is_short else 0

    def tables(self) -> Iterator[Table]:
        """Its tables, and those of its figures."""
        for block in self.blocks:
            if isinstance(block, Table):
                yield block
            elif isinstance(block, Figure):
                yield from block.tables
