"""Charts with a row for each region, cause or group: its name, its mark, and its value."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import blended_transform_factory

from registry.methods.arrays import Floats
from reports.cells import cell
from reports.charts import canvas, labels
from reports.charts.canvas import GRID, INK, LINE, MUTED, Pen
from reports.colours import luminance, paler
from reports.content import Cell, Panel, Point

NAME_WIDTH, INDENT = 1.7, 0.1
BOTTOM, TOP = 0.22, 0.02
TALLEST = 4.5  # a part that does not fit goes to the next page, and leaves at most this gap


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
        if all(_heights(part, names).sum() <= TALLEST for part in cut):
            return cut
        parts += 2 if len(panels) == 1 and parts > 1 else 1  # a lone panel fills both columns


def _names(panels: Sequence[Panel]) -> dict[str, labels.Lines]:
    points = [point for panel in panels for point in panel.points]
    indent = INDENT * min(max(point.depth for point in points), 4)
    return labels.fitted([point.label for point in points], NAME_WIDTH - indent, 3)


def _heights(panel: Panel, names: dict[str, labels.Lines]) -> Floats:
    points = panel.series[0].points
    space = 0.15 if panel.kind == "stacks" else 0.08 if len(points) < 8 else 0.035
    return np.array([LINE * len(names[point.label]) + space for point in points])


def _margins(pen: Pen, lines: dict[str, labels.Lines]) -> tuple[float, float]:
    """Room for names and for values. A figure's panels share them, so that bars compare."""
    points = [(panel, point) for panel in pen.figure.panels for point in panel.points]
    names = (canvas.width(line) + INDENT * p.depth for _, p in points for line in lines[p.label])
    values = (canvas.width(_marked(_cell(panel, point, pen), pen)) for panel, point in points)
    return max(names) + 0.12, min(max(0.4, *values) + 0.1, 1)


def draw(panel: Panel, pen: Pen) -> Axes:
    points, fitted = panel.series[0].points, _names(pen.figure.panels)
    heights = _heights(panel, fitted)
    names, middles = (fitted[point.label] for point in points), heights.cumsum() - heights / 2
    left, right = _margins(pen, fitted)
    height = float(heights.sum())
    ax = canvas.axes(height + BOTTOM + TOP, left, right, BOTTOM, TOP)
    ax.set_ylim(height, 0)  # in inches, downwards
    ax.set_yticks([])
    ax.grid(axis="x")
    values = (_stacks if panel.kind == "stacks" else _marks)(ax, panel, middles, pen)
    tick = max(canvas.width(pen.number(end)) for end in ax.get_xlim()) + 0.05
    most_ticks = int(np.clip((canvas.WIDTH - left - right) / tick, 3, 6))
    ax.xaxis.set_major_locator(MaxNLocator(most_ticks, steps=[1, 2, 5, 10]))
    pen.format_ticks(ax.xaxis)

    across = blended_transform_factory(ax.figure.transFigure, ax.transData)
    for point, lines, middle, value in zip(points, names, middles, values, strict=True):
        font: dict[str, Any] = {
            "weight": "semibold" if point.x == panel.highlight else "normal",
            "color": MUTED if point.depth else INK,
            "transform": across,
        }
        baseline = middle + 0.3 * LINE
        for index, line in enumerate(lines):
            y = baseline + LINE * (index - (len(lines) - 1) / 2)
            ax.text(INDENT * point.depth / canvas.WIDTH, y, line, **font)
        ax.text(0.995, baseline, value, ha="right", **font)
    return ax


def _marks(ax: Axes, panel: Panel, middles: Floats, pen: Pen) -> list[str]:
    """Bars start at zero. A ranking's scale does not, so it has dots."""
    points, colour = panel.series[0].points, pen.colours[panel.series[0].colour]
    value, low, high = np.array([(p.value, p.low, p.high) for p in points]).T
    ends = np.array([*value, *low, *high, panel.reference, *(panel.limits or ())])
    least, most = np.nanmin(ends), np.nanmax(ends)
    if panel.kind == "bars":
        least, most = min(least, 0), max(most, 0)
        member = np.array([point.depth > 0 for point in points])
        for rows, shade in ((~member, colour), (member, paler(colour))):
            _bars(ax, np.zeros(rows.sum()), value[rows], middles[rows], 0.11, shade)
        ax.axvline(0, color=MUTED, linewidth=0.7)
    else:
        across = ax.get_yaxis_transform()
        ax.hlines(middles, 0, 1, GRID, linewidth=0.5, transform=across, zorder=0)
        ax.plot(value, middles, "o", color=colour, markersize=4, zorder=3)
    if np.isfinite(low).any():
        ax.hlines(middles, low, high, color=INK if panel.kind == "bars" else colour, linewidth=0.7)
    if math.isfinite(panel.reference):
        ax.axvline(panel.reference, color=INK, linewidth=0.8)
    for point, middle in zip(points, middles, strict=True):
        if point.x == panel.highlight:
            # With `alpha`, plutoprint would turn this part of the page into pixels.
            ax.axhspan(middle - 0.08, middle + 0.08, facecolor=(colour, 0.14), linewidth=0)
    margin = 0.06 * (most - least) or 1
    ax.set_xlim(least - margin if least else 0, most + margin)
    return [_marked(_cell(panel, point, pen), pen) for point in points]


def _stacks(ax: Axes, panel: Panel, middles: Floats, pen: Pen) -> list[str]:
    values = np.array([[point.value for point in series.points] for series in panel.series])
    totals = values.sum(axis=0)
    values[:, np.isnan(totals)] = np.nan  # a bar with a part missing would mislead
    most = np.nan_to_num(totals).max() or 1
    ax.set_xlim(0, most)
    inches = ax.get_position().width * canvas.WIDTH / most
    for series, widths, ends in zip(panel.series, values, values.cumsum(axis=0), strict=True):
        colour = pen.colours[series.colour]
        _bars(ax, ends - widths, ends, middles, 0.21, colour)
        ink = INK if luminance(colour) > 0.25 else "white"
        for width, end, middle in zip(widths, ends, middles, strict=True):
            if width * inches > canvas.width(text := pen.number(width)):
                ax.text(end - width / 2, middle + 0.28 * LINE, text, ha="center", color=ink, size=7)
    flags = [
        tuple(flag for series in panel.series for flag in series.points[row].flags)
        for row in range(len(totals))
    ]
    cells = (
        Cell(pen.number(total), flags=marks) for total, marks in zip(totals, flags, strict=True)
    )
    return [_marked(each, pen) for each in cells]


def _cell(panel: Panel, point: Point, pen: Pen) -> Cell:
    return cell(pen.language, point, pen.figure.digits, signed=panel.signed)


def _marked(figure: Cell, pen: Pen) -> str:
    marks = figure.marks(pen.figure.unmarked)
    return f"{figure.text} ({marks})" if marks else figure.text


def _bars(ax: Axes, starts: Floats, ends: Floats, y: Floats, height: float, colour: str) -> None:
    """As one collection: `barh` makes an artist of each bar, at several times the cost."""
    corners = [
        [(start, top), (end, top), (end, top + height), (start, top + height)]
        for start, end, top in zip(starts, ends, y - height / 2, strict=True)
        if math.isfinite(end)
    ]
    ax.add_collection(PolyCollection(corners, facecolors=colour, linewidths=0), autolim=False)
