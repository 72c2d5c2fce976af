"""Where each area of a level stands, on one topic, for one sex and period."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from statistics import quantiles
from typing import Literal

from reports.results import Period, Point, Topic

Verdict = Literal["better", "worse", "higher", "lower", "similar", "untested"]
FEWEST_FOR_QUARTILES = 8


@dataclass(frozen=True)
class Comparison:
    topic: Topic
    sex: str
    period: Period
    digits: int
    whole: Point  # blank where the topic is not ranked
    points: Mapping[str, Point]  # of the members that existed then

    @cached_property
    def values(self) -> list[float]:
        """The published values in order, if they may be ranked and there are two to compare."""
        found = sorted(point.value for point in self.points.values() if point.known)
        return found if self.topic.ranked and len(found) > 1 else []

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest value and the highest; NaN where the areas are not ranked."""
        return (self.values[0], self.values[-1]) if self.values else (math.nan, math.nan)

    @cached_property
    def middle_half(self) -> tuple[float, float] | None:
        if len(self.values) < FEWEST_FOR_QUARTILES:
            return None
        first, _, third = quantiles(self.values, method="inclusive")
        return first, third

    def rank(self, point: Point) -> int | None:
        """The figure's rank, where 1 is the highest. Figures that are printed alike share one."""
        if not (point.known and self.values):
            return None
        printed = partial(round, ndigits=self.digits)
        return len(self.values) - bisect_right(self.values, printed(point.value), key=printed) + 1

    def verdict(self, point: Point) -> Verdict:
        """How the area stands: it differs if its interval leaves out the whole's figure."""
        # Rounding can close an interval, but one from 0 to 0 only means that nothing was seen.
        has_interval = point.low < point.high or point.low == point.high != 0
        if not (point.known and self.whole.known and has_interval):
            return "untested"
        if point.low <= self.whole.value <= point.high:
            return "similar"
        side: Verdict = "higher" if point.value > self.whole.value else "lower"
        better = self.topic.indicator.better
        return side if better is None else "better" if side == better else "worse"
