"""Figures over time: the breaks that part them, and the one meaning of "change"."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from registry.analysis import trend_methods
from registry.analysis.snapshot import Snapshot
from registry.analysis.spans import Span
from registry.methods import trends
from registry.methods.arrays import Z95
from reports.language import Language
from reports.results import Period, Point


class Change(NamedTuple):
    """Read along a fitted line from five periods on; else the last figure less the first."""

    size: Point  # with its interval, if it could be tested
    start: Period
    end: Period
    periods: int  # that it rests on

    @property
    def is_fitted(self) -> bool:
        return self.periods > 2

    @property
    def is_tested(self) -> bool:
        return math.isfinite(self.size.low)

    @property
    def direction(self) -> int:
        """1 for a rise and -1 for a fall; 0 if it is not significant or, untested, is slight."""
        if math.isnan(self.size.low):
            return trends.direction(self.size.value)
        return int(self.size.low > 0) - int(self.size.high < 0)

    def in_words(self, language: Language, latest: Period, digits: int = 1) -> str:
        """Such as "+1.9 since 2009", beside the figure of the period `latest`."""
        reach = "since" if self.end == latest else "between"
        when = language.say(f"overview.{reach}", start=self.start, end=self.end)
        phrase = ("" if self.direction else "no_") + ("trend" if self.is_fitted else "change")
        size = language.number(self.size.value, digits, signed=True)
        return language.say(f"overview.{phrase}", size=size, when=when)


def change_over(snap: Snapshot, indicator: str, points: Iterable[Point], span: Span) -> Change:
    """The change in unrounded figures over a span with no break, as `evsi trend` gives it."""
    by_year = {int(point.x): point for point in points if point.known}
    years = trend_methods.periods_used(trend_methods.AUTO, by_year, span)
    used = [by_year[year] for year in years]
    errors = np.array([(point.high - point.low) / (2 * Z95) for point in used])
    if len(used) == 2 and any("no_degrees_of_freedom" in point.flags for point in used):
        errors[:] = np.inf  # such a sample supports no finding
    move = trend_methods.move(np.array(years, float), np.array([p.value for p in used]), errors)
    ends = [move.change, move.change - move.margin, move.change + move.margin]
    size, low, high = snap.rounded(ends, indicator, difference=True).tolist()
    start, end = (Period.ending(year, span.pooled) for year in (years[0], years[-1]))
    return Change(Point("", size, 0, low, high), start, end, len(years))


def course(
    series: Mapping[Period, Point], breaks: Collection[int], if_skipped: Collection[int] = ()
) -> list[Point]:
    """The points, each flagged as a break if one parts it from the period before.

    `breaks` and `if_skipped` are years. The second count only where no period covers them.
    """
    points = list(series.values())
    for at, (before, when) in enumerate(pairwise(series), 1) if breaks or if_skipped else ():
        crossed = any(before.first < year <= when.last for year in breaks)
        skipped = any(before.last < year < when.first for year in if_skipped)
        if (crossed or skipped) and "break" not in points[at].flags:
            points[at] = points[at]._replace(flags=(*points[at].flags, "break"))
    return points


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
