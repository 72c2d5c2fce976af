"""Charts along time or age, labelled at the end of each line."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from reports.changes import stretches
from reports.charts import labels, scales
from reports.charts.drawing import WIDTH, Dots, Drawing, Pen, Text, across, box, down, through
from reports.charts.labels import FONT_SIZE, LINE, SMALL_SIZE, TICK_SIZE
from reports.charts.scales import Scale
from reports.colours import GRID, MUTED, readable
from reports.content import Panel, Series
from reports.language import runs
from reports.results import Point

TOP, PLOT_HEIGHT = 11, 108
LABEL_WIDTH, LABEL_GAP = 56, 3
MOST_DOTS = 40  # on a line, beyond which they would hide it
THINNEST_BAND = 0.04  # of the plot's height: the line and its dots cover a thinner one
MARKERS = {
    **dict.fromkeys(("female", "healthy"), "circle"),
    **dict.fromkeys(("accent", "male", "series2"), "square"),
    "all": "diamond",
    "series1": "up",
}


def draw(panel: Panel, pen: Pen) -> Drawing:
    """A panel of lines or layers, with its axes, breaks and names."""
    shown = [series for series in panel.series if series.known]
    names = labels.fitted([series.name for series in shown if series.labelled], LABEL_WIDTH, 4)
    needed = sum(_height(names[series.name]) for series in shown if series.labelled)
    low, high, levels = _value_axis(panel, pen.figure.digits)
    y = Scale(low, high, TOP + max(PLOT_HEIGHT, needed), TOP, panel.log)
    drawing = Drawing(y.start + (29 if panel.axis else 18))

    # On a logarithmic scale, each tick has its own decimals.
    texts = [pen.tick_labels([t])[0] for t in levels] if panel.log else pen.tick_labels(levels)
    left = max(20, labels.widest(texts, TICK_SIZE) + 4)
    right = WIDTH - max(16, labels.widest(line for name in names.values() for line in name) + 7)
    margin = 0 if panel.kind == "areas" else 5
    x = Scale(*_span(panel), left + margin, right - margin)
    drawing.add("grid", GRID, (across(y(level), left, right) for level in levels))
    drawing.texts += [Text(left - 3, y(v), t, "end") for v, t in zip(levels, texts, strict=True)]

    if panel.kind == "years":
        _breaks(drawing, panel, x, y, pen)
    if panel.kind == "areas":
        ends = _layers(drawing, shown, x, y, pen)
    else:
        ends = [_line(drawing, panel, series, x, y, pen) for series in shown]
    marks = _years(panel, x) if panel.kind == "years" else _ages(x)
    notches = (down(x(place), y.start, y.start + 2.5) for place in marks)
    drawing.add("baseline", MUTED, [across(y.start, left, right), *notches])
    drawing.texts += [Text(x(place), y.start + 10, text) for place, text in marks.items()]
    if panel.axis:
        drawing.texts.append(Text((left + right) / 2, y.start + 22, panel.axis, size=FONT_SIZE))
    named = [
        (end, names[series.name], readable(pen.colours[series.colour]))
        for series, end in zip(shown, ends, strict=True)
        if series.labelled
    ]
    _label(drawing, named, right + 4, y)
    return drawing


def shows_bands(panel: Panel, digits: int) -> bool:
    """Whether any confidence interval is wide enough to be seen."""
    low, high, _ = _value_axis(panel, digits)
    thinnest = 0 if panel.log else THINNEST_BAND * (high - low)
    return any(point.high - point.low > thinnest for point in panel.with_intervals)


def _span(panel: Panel) -> tuple[float, float]:
    """The ends of the axis across: from a round age, or from the first year that has a value."""
    places = [point.x for point in panel.points if point.label]
    if panel.kind == "years":
        return min((p.x for p in panel.points if p.known), default=min(places)), max(places)
    return min(places) // 5 * 5 if panel.kind == "curves" else min(places), max(places)


def _value_axis(panel: Panel, digits: int) -> tuple[float, float, list[float]]:
    """The ends and ticks of the axis of values. It leaves out zero only over time, if far off."""
    values = panel.limits or panel.values or [1]
    if panel.log:
        low, high = min(values) / 1.2, max(values) * 1.2
        return low, high, scales.log_ticks(low, high) or scales.ticks(low, high, 9, 4)[1:-1]
    low, high = scales.extent(values, digits) if panel.kind == "years" else (0, max(*values, 0))
    bottom, top = 0 if 0 < low < high / 4 else low, high if high > low else 1
    levels = scales.ticks(bottom, top, digits + 1, 7)
    return levels[0], levels[-1], levels


def _line(drawing: Drawing, panel: Panel, series: Series, x: Scale, y: Scale, pen: Pen) -> float:
    """Draws a series with its band and dots. Returns the height at which it ends."""
    colour, yearly, style = pen.colours[series.colour], panel.kind == "years", series.style
    points = [point for point in series.points if not (panel.log and point.value <= 0)]
    joined = [] if style == "dots" else list(stretches(points, yearly=yearly))
    if style != "reference":
        banded = [run for run in joined if any(p.low <= p.high for p in run)]
        bands = (_band(x, y, *run) for run in banded if len(run) > 1)
        drawing.add("band", MUTED if style == "range" else colour, bands)
        alone = (run[0] for run in banded if len(run) == 1)
        drawing.add("whisker", colour, (down(x(p.x), y(p.low), y(p.high)) for p in alone))
    if style != "range":
        drawing.add(style, colour, (_stroke(x, y, *run) for run in joined))
    valued = [point for point in points if point.known]
    if style not in ("range", "reference"):
        all_dotted = style == "dots" or (yearly and len(valued) <= MOST_DOTS)
        flag = "outlier" if style == "dots" else "provisional" if yearly else None
        dotted = valued if all_dotted else [run[0] for run in joined if len(run) == 1]
        hollow = [point for point in valued if flag in point.flags]
        for chosen in filter(None, ([p for p in dotted if flag not in p.flags], hollow)):
            places = [(x(p.x), y(p.value), f"{p.label}: {pen.number(p.value)}") for p in chosen]
            marker = MARKERS.get(series.colour, "down")
            drawing.dots.append(Dots(marker, colour, places, chosen is hollow))
    return y(valued[-1].value) if valued else y.start


@lru_cache(maxsize=64)  # the next language draws the same
def _stroke(x: Scale, y: Scale, *run: Point) -> str:
    return through((x(point.x), y(point.value)) for point in run)


@lru_cache(maxsize=64)
def _band(x: Scale, y: Scale, *run: Point) -> str:
    """The outline of the intervals, which narrows to the line where a point has no interval."""
    ends = [(x(p.x), *((p.low, p.high) if p.low <= p.high else (p.value, p.value))) for p in run]
    there, back = [(at, y(low)) for at, low, _ in ends], [(at, y(high)) for at, _, high in ends]
    return through([*there, *reversed(back)]) + "z"


def _layers(drawing: Drawing, shown: Sequence[Series], x: Scale, y: Scale, pen: Pen) -> list[float]:
    """Stacks the series where they all have a value. Returns the middle of each one's end."""
    columns = list(zip(*(series.points for series in shown), strict=True))
    edges = {column[0].x: [0, *accumulate(p.value for p in column)] for column in columns}
    totals = [Point("", edge[-1], place) for place, edge in edges.items()]
    ends = [0.0] * len(shown)
    for run in stretches(totals, yearly=False):
        for layer, series in enumerate(shown):
            spans = [Point("", 0, p.x, *edges[p.x][layer : layer + 2]) for p in run]
            drawing.add("layer", pen.colours[series.colour], [_band(x, y, *spans)])
            ends[layer] = (spans[-1].low + spans[-1].high) / 2
    return [y(end) for end in ends]


def _ages(x: Scale) -> dict[float, str]:
    return {age: f"{age:.0f}" for age in scales.ticks(x.low, x.high, 0, 7) if x.holds(age)}


def _years(panel: Panel, x: Scale) -> dict[float, str]:
    """Ticks that count back from the latest period, which is the one that readers look for."""
    periods = {int(point.x): point.label for point in panel.points if point.label}
    first, last, room = int(x.low), int(x.high), labels.widest(periods.values(), TICK_SIZE)
    spacing = math.gcd(*(last - year for year in periods)) or 1  # of a survey, such as 5 years
    steps = (spacing * n for n in (1, 2, 3, 4, 5, 10, 20, 50, 100, 1000, 10_000))
    step = next(n for n in steps if n > last - first or x(last) - x(last - n) > room + 10)
    years, single = range(last, first - 1, -step), periods[last] == str(last)
    return {year: periods.get(year, str(year)) for year in years if single or year in periods}


def _breaks(drawing: Drawing, panel: Panel, x: Scale, y: Scale, pen: Pen) -> None:
    """A break reaches every pooled period that holds its year: those make one shaded zone."""
    years = {int(p.x) for p in panel.points if "break" in p.flags and p.x > x.low}
    zones = [(x(start - 0.5), x(end - 0.5)) for start, end in runs(years)]
    if zones:
        drawing.add("zone", MUTED, (box(*zone, y.end, y.start) for zone in zones))
        edges = sorted({edge for zone in zones for edge in zone})
        drawing.add("break", MUTED, (down(edge, y.end, y.start) for edge in edges))
        word = pen.language.say("charts.break")
        half = labels.width(word, SMALL_SIZE) / 2
        middle = min(max(sum(zones[-1]) / 2, x.start + half), x.end - half)
        drawing.texts.append(Text(middle, TOP - 5, word, size=SMALL_SIZE))


def _height(lines: labels.Lines) -> float:
    return LINE * len(lines) + LABEL_GAP


def _label(
    drawing: Drawing, named: Sequence[tuple[float, labels.Lines, str]], left: float, y: Scale
) -> None:
    """Writes each name, in its colour, as near to its line's end as the others allow."""
    lowest_first = sorted(named, key=lambda each: -each[0])
    tops, floor = [], y.start + LABEL_GAP
    for end, lines, _ in lowest_first:
        floor = min(end - _height(lines) / 2, floor - _height(lines))
        tops.append(floor)
    ceiling = y.end - LINE / 2 - LABEL_GAP / 2
    for top, (_, lines, colour) in zip(reversed(tops), reversed(lowest_first), strict=True):
        start = max(top, ceiling)
        ceiling = start + _height(lines)
        for number, line in enumerate(lines):
            middle = start + LABEL_GAP / 2 + LINE * (number + 0.5)
            drawing.texts.append(Text(left, middle, line, "start", FONT_SIZE, colour, bold=True))
