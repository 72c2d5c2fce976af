"""The small chart in a row of a table: one area's figure against the others'."""

import math
from typing import NamedTuple

from reports.charts.scales import Scale
from reports.content import Point
from reports.site.comparisons import Comparison

Span = tuple[float, float]  # where it starts, and its width


class Strip(NamedTuple):
    """Places are percentages of the cell's width."""

    verdict: str
    dot: float | None
    interval: Span | None
    whole: float | None
    extent: Span | None = None  # from the lowest area to the highest
    middle_half: Span | None = None


def on_scale(scale: Scale, among: Comparison, point: Point) -> Strip:
    return Strip(
        among.verdict(point),
        scale(point.value) if point.known else None,
        _span(scale, point.low, point.high) if point.low < point.high else None,
        scale(among.whole.value) if among.whole.known else None,
    )


def spine(among: Comparison, point: Point) -> Strip | None:
    """A strip centred on the whole, so that one line runs down a table of different units."""
    if not (among.values and point.known):
        return None
    lowest, highest = among.values[0], among.values[-1]
    middle = among.whole.value if among.whole.known else (lowest + highest) / 2
    ends = (lowest, highest, point.value, point.low, point.high)
    reach = max(abs(end - middle) for end in ends if math.isfinite(end))
    scale = Scale(middle - reach, middle + reach, 3, 97)  # with room for a marker at each end
    return on_scale(scale, among, point)._replace(
        extent=_span(scale, lowest, highest),
        middle_half=_span(scale, *among.middle_half) if among.middle_half else None,
    )


def _span(scale: Scale, low: float, high: float) -> Span:
    return scale(low), round(scale(high) - scale(low), 1)
