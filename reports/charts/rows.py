"""Charts with a row for each region, cause or group: its name, its mark, and its value."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from reports.charts import labels, scales
from reports.charts.drawing import WIDTH, Dots, Drawing, Pen, Text, across, box, down
from reports.charts.labels import FONT_SIZE, LINE, SMALL_SIZE, TICK_SIZE
from reports.charts.scales import Scale
from reports.colours import GRID, INK, MUTED, luminance, paler
from reports.content import Panel
from reports.results import Point
from reports.tables import cell

NAME_WIDTH, INDENT = 122, 7
TOP, BOTTOM = 1.5, 16
TALLEST = 324  # a part that does not fit goes to the next page, and leaves at most this gap

Rows = Sequence[tuple[Point, float]]  # each with the height of its middle


def paginate(panels: Sequence[Panel]) -> list[Panel]:
    """Long panels in parts that each fit a page. Parts that belong side by side stay so."""
    longest, parts = max(len(panel.series[0].points) for panel in panels), 1
    names = _names(panels)
    while True:
        size = math.ceil(longest / parts)
        cut = [
            replace(p, series=[replace(s, points=s.points[start : start + size]) for s in p.series])
            for start in range(0, longest, size)
            for p in panels
            if start < len(p.series[0].points)
        ]
        if all(sum(_heights(part, names)) <= TALLEST for part in cut):
            return cut
        parts += 2 if len(panels) == 1 and parts > 1 else 1  # a lone panel fills both columns


def draw(pen: Pen) -> Iterator[Drawing]:
    """A drawing of each of the figure's panels. They share their margins, so that bars compare."""
    panels = pen.figure.panels
    names, values = _names(panels), [_values(panel, pen) for panel in panels]
    points = (point for panel in panels for point in panel.points)
    left = max(20, *(labels.widest(names[p.label]) + INDENT * p.depth + 8 for p in points))
    right = WIDTH - max(28, *map(labels.widest, values)) - 7
    for panel, printed in zip(panels, values, strict=True):
        edges = list(accumulate(_heights(panel, names), initial=TOP))
        middles = (round((top + bottom) / 2, 1) for top, bottom in pairwise(edges))
        rows = list(zip(panel.series[0].points, middles, strict=True))
        drawing, x = Drawing(edges[-1] + BOTTOM), Scale(*_ends(panel, pen), left, right)
        ticks = _ticks(x, pen)
        drawing.add("grid", GRID, (down(x(tick), TOP, edges[-1]) for tick in ticks))
        drawing.texts += [Text(x(tick), edges[-1] + 8, text) for tick, text in ticks.items()]
        own = (box(0, WIDTH, y - 6, y + 6) for point, y in rows if point.x == panel.highlight)
        drawing.add("highlight", pen.colours[panel.series[0].colour], own)
        {"stacks": _stacks, "bars": _bars}.get(panel.kind, _dots)(drawing, panel, rows, x, pen)
        if panel.kind == "bars":
            drawing.add("baseline", MUTED, [down(x(0), TOP, edges[-1])])
        if math.isfinite(panel.reference):
            drawing.add("whisker", INK, [down(x(panel.reference), TOP, edges[-1])])
        for (point, y), value in zip(rows, printed, strict=True):
            look = FONT_SIZE, MUTED if point.depth else INK, point.x == panel.highlight
            for number, line in enumerate(lines := names[point.label]):
                middle = y + LINE * (number - (len(lines) - 1) / 2)
                drawing.texts.append(Text(INDENT * point.depth, middle, line, "start", *look))
            drawing.texts.append(Text(WIDTH - 1, y, value, "end", *look))
        yield drawing


def _names(panels: Sequence[Panel]) -> dict[str, labels.Lines]:
    points = [point for panel in panels for point in panel.points]
    indent = INDENT * min(max(point.depth for point in points), 4)
    return labels.fitted([point.label for point in points], NAME_WIDTH - indent, 3)


def _heights(panel: Panel, names: dict[str, labels.Lines]) -> list[float]:
    points = panel.series[0].points
    space = 10.8 if panel.kind == "stacks" else 5.8 if len(points) < 8 else 2.5
    return [LINE * len(names[point.label]) + space for point in points]


def _totals(panel: Panel) -> list[Point]:
    """Each row's figure: the sum of its parts, with all their flags."""
    return [
        Point("", sum(p.value for p in parts), flags=tuple(f for p in parts for f in p.flags))
        for parts in zip(*(series.points for series in panel.series), strict=True)
    ]


def _values(panel: Panel, pen: Pen) -> list[str]:
    """What is printed at the end of each row."""
    cells = (cell(pen.language, p, pen.figure.digits, signed=panel.signed) for p in _totals(panel))
    marked = ((each.text, each.marks(pen.figure.unmarked)) for each in cells)
    return [f"{text} ({marks})" if marks else text for text, marks in marked]


def _ends(panel: Panel, pen: Pen) -> tuple[float, float]:
    """The ends of the scale. Bars start at zero. A ranking does not, so it has dots."""
    if panel.kind == "stacks":
        return 0, max((total.value for total in _totals(panel) if total.known), default=0) or 1
    values = [*panel.values, *(panel.limits or ())] or [0]
    if panel.kind == "bars":
        low, high = min(*values, 0), max(*values, 0)
    else:
        low, high = scales.extent(values, pen.figure.digits)
    margin = 0.06 * (high - low) or 1
    return low - margin if low else 0, high + margin


def _ticks(x: Scale, pen: Pen) -> dict[float, str]:
    """As many round numbers as have room for their labels."""
    for most in range(7, 1, -1):
        ticks = list(filter(x.holds, scales.ticks(x.low, x.high, pen.figure.digits, most)))
        texts = pen.tick_labels(ticks)
        if all(x(b) - x(a) > labels.widest(texts, TICK_SIZE) + 8 for a, b in pairwise(ticks)):
            return dict(zip(ticks, texts, strict=True))
    return {ticks[0]: texts[0]}


def _whiskers(rows: Rows, x: Scale) -> Iterator[str]:
    return (across(y, x(point.low), x(point.high)) for point, y in rows if point.low < point.high)


def _bars(drawing: Drawing, panel: Panel, rows: Rows, x: Scale, pen: Pen) -> None:
    colour = pen.colours[panel.series[0].colour]
    for is_member, shade in ((False, colour), (True, paler(colour))):
        chosen = ((p, y) for p, y in rows if p.known and bool(p.depth) == is_member)
        drawing.add("bar", shade, (box(x(0), x(p.value), y - 4, y + 4) for p, y in chosen))
    drawing.add("whisker", INK, _whiskers(rows, x))


def _dots(drawing: Drawing, panel: Panel, rows: Rows, x: Scale, pen: Pen) -> None:
    colour = pen.colours[panel.series[0].colour]
    drawing.add("grid", GRID, (across(y, x.start, x.end) for _, y in rows))
    drawing.add("whisker", colour, _whiskers(rows, x))
    drawing.dots.append(Dots("disc", colour, [(x(p.value), y, "") for p, y in rows if p.known]))


def _stacks(drawing: Drawing, panel: Panel, rows: Rows, x: Scale, pen: Pen) -> None:
    for number, (_, y) in enumerate(rows):
        parts = [series.points[number].value for series in panel.series]
        if math.isnan(sum(parts)):  # a bar with a part missing would mislead
            continue
        spans = pairwise(x(edge) for edge in accumulate(parts, initial=0))
        for series, part, (start, end) in zip(panel.series, parts, spans, strict=True):
            colour, text = pen.colours[series.colour], pen.number(part)
            drawing.add("bar", colour, [box(start, end, y - 7.5, y + 7.5)])
            if end - start > labels.width(text, SMALL_SIZE) + 2:
                ink = INK if luminance(colour) > 0.25 else "#fff"
                drawing.texts.append(Text((start + end) / 2, y, text, "middle", SMALL_SIZE, ink))
