"""Charts with a row for each region, cause or group: its name, its mark, and its value."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import blended_transform_factory

from registry.methods.arrays import Floats
from reports.charts import canvas
from reports.charts.canvas import CHARACTER, INK, LINE, MUTED, Pen
from reports.content import Panel
from reports.figures import cell

NAME_WIDTH = 1.65
BOTTOM, TOP = 0.22, 0.02


def draw(panel: Panel, pen: Pen) -> Axes:
    points = panel.series[0].points
    names = [canvas.wrap(point.label, NAME_WIDTH, 3) for point in points]
    longest = max(len(line) for lines in names for line in lines)
    left = min(NAME_WIDTH, longest * CHARACTER * 1.25) + 0.08
    heights = np.array([LINE * len(lines) for lines in names])
    heights += 0.16 if panel.kind == "stacks" else 0.1 if len(points) < 8 else 0.05
    middles = heights.cumsum() - heights / 2

    ax = canvas.axes(heights.sum() + BOTTOM + TOP, left, 0.5, BOTTOM, TOP)
    ax.set_ylim(heights.sum(), 0)  # in inches, downwards
    ax.set_yticks([])
    ax.grid(axis="x")
    ax.xaxis.set_major_locator(MaxNLocator(3 if left > 1 else 4, steps=[1, 2, 5, 10]))
    pen.format_ticks(ax.xaxis)
    values = (_stacks if panel.kind == "stacks" else _marks)(ax, panel, middles, pen)

    across = blended_transform_factory(ax.figure.transFigure, ax.transData)
    for point, lines, middle, value in zip(points, names, middles, values, strict=True):
        weight = "bold" if point.x == panel.highlight else "normal"
        baseline = middle + 0.3 * LINE
        for index, line in enumerate(lines):
            y = baseline + LINE * (index - (len(lines) - 1) / 2)
            ax.text(
                (left - 0.07) / canvas.WIDTH, y, line, ha="right", transform=across, weight=weight
            )
        ax.text(0.99, baseline, value, ha="right", transform=across, weight=weight)
    return ax


def _marks(ax: Axes, panel: Panel, middles: Floats, pen: Pen) -> list[str]:
    """Bars start at zero. A ranking's scale does not, so it has dots."""
    points, colour = panel.series[0].points, pen.colours[panel.series[0].colour]
    value, low, high = np.array([(p.value, p.low, p.high) for p in points]).T
    ends = np.array([*value, *low, *high, panel.reference, *(panel.limits or ())])
    least, most = np.nanmin(ends), np.nanmax(ends)
    if panel.kind == "bars":
        least, most = min(least, 0), max(most, 0)
        _bars(ax, np.zeros(len(value)), value, middles, 0.11, colour)
        ax.axvline(0, color=MUTED, linewidth=0.7)
    else:
        ax.plot(value, middles, "o", color=colour, markersize=4, zorder=3)
    if np.isfinite(low).any():
        ax.hlines(middles, low, high, color=INK if panel.kind == "bars" else colour, linewidth=0.7)
    if math.isfinite(panel.reference):
        ax.axvline(panel.reference, color=INK, linewidth=0.8)
    for point, middle in zip(points, middles, strict=True):
        if point.x == panel.highlight:
            ax.axhspan(middle - 0.08, middle + 0.08, color=colour, alpha=0.14, linewidth=0)
    margin = 0.06 * (most - least) or 1
    ax.set_xlim(least - margin if least else 0, most + margin)
    cells = [cell(pen.language, point, pen.digits, signed=least < 0) for point in points]
    return [f"{each.text} {each.marks}".strip() for each in cells]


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
        ink = INK if canvas.luminance(colour) > 0.25 else "white"
        for width, end, middle in zip(widths, ends, middles, strict=True):
            if width * inches > CHARACTER * (len(text := pen.number(width)) + 0.3):
                ax.text(end - width / 2, middle + 0.28 * LINE, text, ha="center", color=ink, size=7)
    return [pen.number(total) for total in totals]


def _bars(ax: Axes, starts: Floats, ends: Floats, y: Floats, height: float, colour: str) -> None:
    """As one collection: `barh` makes an artist of each bar, at several times the cost."""
    corners = [
        [(start, top), (end, top), (end, top + height), (start, top + height)]
        for start, end, top in zip(starts, ends, y - height / 2, strict=True)
        if math.isfinite(end)
    ]
    ax.add_collection(PolyCollection(corners, facecolors=colour, linewidths=0), autolim=False)
