"""A report's region in the reader's language: its figures as sentences, cells and charts."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from reports import exhibits, tables
from reports.changes import course
from reports.content import Figure, Kind, Panel, Series
from reports.language import Language
from reports.results import Period, Point, Result, Results
from reports.sections.region_figures import RegionFigures
from reports.tables import Cell
from reports.wording import Wording


@dataclass(frozen=True)
class Subject(RegionFigures):
    language: Language
    words: Wording
    serial: Iterator[int] = field(default_factory=count)  # keeps the ids of its maps apart

    def say(self, key: str, /, **values: object) -> str:
        return self.language.say(key, **values)

    def sentence(self, key: str, row: Result, quoted: Iterable[Point] = (), **more: object) -> str:
        """A phrase about a figure, with the marks of the points `quoted`: by default, its own."""
        sentence = self.words.about(key, row, **more)
        return self.marked(sentence, row.period, quoted or [row.point()])

    def by_sex(self, key: str, results: Results) -> str:
        """A sentence whose blank `values` gives one period's years, for each sex."""
        points = results.by_sex()
        values = self.words.years_by_sex(points)
        return self.sentence(key, results.first, points.values(), values=values)

    def marked(self, sentence: str, period: Period, points: Iterable[Point]) -> str:
        """The sentence, ending with the marks that a table would give those points."""
        flags = {flag for point in points if point.known for flag in point.flags}
        if period in self.provisional:  # the first page says so, once
            flags.discard("provisional")
        return self.language.marked(sentence, flags)

    def cell(self, point: Point | None, digits: int = 1, *, signed: bool = False) -> Cell:
        return tables.cell(self.language, point, digits, signed=signed)

    def cells(
        self, rows: Results, sexes: Iterable[str], digits: int = 1, scale: float = 1
    ) -> list[Cell]:
        """The one figure of each sex, as printed."""
        return [self.cell(rows.where(sex=sex).point(scale=scale), digits) for sex in sexes]

    def figure(
        self, title: str, unit: str, rows: str, panels: Iterable[Panel], **options: Any
    ) -> list[Figure]:
        """The figure, if it has a value. `rows` is the word for its table's rows, such as "age"."""
        heading = self.say(
            "words.year" if (rows, self.pooled) == ("period", 1) else f"words.{rows}"
        )
        return exhibits.figure(self.language, title, unit, heading, panels, **options)

    def row_panel(
        self, kind: Kind, rows: Results, sex: str, names: Mapping[str, str], column: str = "region"
    ) -> Panel:
        """One sex's regions or subgroups: highest first in a ranking, else in the order given."""
        points = rows.where(sex=sex).by_name(column, names)
        if kind == "ranking":
            points.sort(key=lambda point: -point.value if point.known else math.inf)
        is_listed = column == "region" and self.region in names
        own = list(names).index(self.region) if is_listed else None
        return Panel(kind, self.words.sex(sex), [Series("", points, sex)], highlight=own)

    def line(self, name: str, rows: Results, colour: str) -> Series:
        """One series over time. A break in a year with no figure falls on the next that has one."""
        breaks = self.classifications.breaks(rows.first.measure) if rows else ()
        points = {row.period: row.point(str(row.period), row.year) for row in rows}
        return Series(name, course(points, breaks), colour)

    def over_time(self, title: str, rows: Results) -> Panel:
        """A panel with a line for each sex."""
        lines = [self.line(self.words.sex(s), rows.where(sex=s), s) for s in rows.apart]
        return Panel("years", title, lines)
