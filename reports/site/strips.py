"""The small chart in a row of a table: one area's figure against the others'.

A site has thousands, so they are written here and not by a template. They hold no user's text.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from reports.charts.scales import Scale
from reports.results import Point
from reports.site.comparisons import Comparison


class Strip(NamedTuple):
    verdict: str
    svg: Markup
    has_middle_half: bool = False


def on_scale(scale: Scale, among: Comparison, point: Point) -> Strip:
    """A strip for a figure that has a value. The scale gives percentages of the cell's width."""
    return _strip(scale, among.verdict(point), point, among.whole.value)


def spine(among: Comparison, point: Point) -> Strip | None:
    """A strip centred on the whole, so that one line runs down a table of different units."""
    if not (among.values and point.known):
        return None
    middle = among.whole.value if among.whole.known else sum(among.ends) / 2
    ends = (*among.ends, point.value, point.low, point.high)
    reach = max(abs(end - middle) for end in ends if math.isfinite(end))
    scale = Scale(middle - reach, middle + reach, 3, 97)  # with room for a marker at each end
    bands = (("extent", among.ends), ("half", among.middle_half))
    behind = "".join(
        f'<rect class="{name}" {_span(scale, *band)} y="7" height="16"/>'
        for name, band in bands
        if band
    )
    strip = _strip(scale, among.verdict(point), point, among.whole.value, behind)
    return strip._replace(has_middle_half=bool(among.middle_half))


@lru_cache(maxsize=4096)  # each language's page has the same
def _strip(scale: Scale, verdict: str, point: Point, whole: float, shapes: str = "") -> Strip:
    if math.isfinite(whole):
        shapes += f'<rect x="{scale(whole)}%" y="-45" width="1.5" height="120"/>'
    if point.low < point.high:
        shapes += f'<rect {_span(scale, point.low, point.high)} y="14" height="2"/>'
    shapes += f'<use href="#{verdict}" x="{scale(point.value)}%" y="15"/>'
    return Strip(verdict, Markup(f'<svg class="strip" aria-hidden="true">{shapes}</svg>'))


def _span(scale: Scale, low: float, high: float) -> str:
    return f'x="{scale(low)}%" width="{scale(high) - scale(low):.1f}%"'
