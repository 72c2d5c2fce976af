"""Charts along time or age, labelled at the end of each line."""

import math
from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from reports.charts import canvas, labels
from reports.charts.canvas import LINE, MUTED, Pen
from reports.colours import readable
from reports.content import Panel, Point, Series
from reports.language import runs

HEIGHT, TOP = 1.9, 0.16
LABEL_WIDTH = 0.75
NARROWEST = 1.0  # years or points: a narrower scale would make a trend of noise
MARKERS = {
    "accent": "s",
    "female": "o",
    "male": "s",
    "all": "D",
    "healthy": "o",
    "series1": "^",
    "series2": "s",
}

Label = tuple[float, Sequence[str], str]  # the value it points at, its lines and its colour


def draw(panel: Panel, pen: Pen) -> Axes:
    shown = [series for series in panel.series if series.known]
    fitted = labels.fitted([series.name for series in shown], LABEL_WIDTH, 4)
    names = [fitted[series.name] for series in shown]
    named = [lines for series, lines in zip(shown, names, strict=True) if series.labelled]
    right = max((canvas.width(line) for lines in named for line in lines), default=0) + 0.14
    bottom = 0.4 if panel.axis else 0.25
    inner = max(HEIGHT - 0.25 - TOP, LINE * sum(len(lines) + 0.3 for lines in named))
    ax = canvas.axes(inner + bottom + TOP, 0.38, right, bottom, TOP)

    if panel.kind == "areas":
        ends = _stack(ax, shown, pen)
    else:
        ends = [_plot(ax, panel, series, pen) for series in shown]
    _scale(ax, panel, pen)
    at_ends = [
        (end, lines, readable(pen.colours[series.colour]))
        for series, end, lines in zip(shown, ends, names, strict=True)
        if series.labelled
    ]
    _label(ax, at_ends, LINE / inner)
    return ax


def stretches(points: Sequence[Point], *, yearly: bool) -> Iterator[list[Point]]:
    """The runs of points that a line may join: never across a break or a withheld value."""
    run: list[Point] = []
    for point in points:
        if run and (not point.known or (yearly and "break" in point.flags)):
            yield run
            run = []
        if point.known:
            run.append(point)
    if run:
        yield run


def _plot(ax: Axes, panel: Panel, series: Series, pen: Pen) -> float:
    colour, yearly = pen.colours[series.colour], panel.kind == "years"
    points = [point for point in series.points if not (panel.log and point.value <= 0)]
    known = [point for point in points if point.known]
    for run in stretches(points, yearly=yearly) if series.style != "dots" else ():
        x, value, low, high = np.array([(p.x, p.value, p.low, p.high) for p in run]).T
        if len(run) == 1:
            ax.plot([x[0], x[0]], [low[0], high[0]], color=colour, linewidth=0.8)
            ax.plot(x, value, color=colour, marker=".", markersize=2)
        elif np.isfinite(low).any():
            ax.fill_between(x, low, high, color=colour, alpha=0.16, linewidth=0)
        ax.plot(x, value, color=colour, linestyle="--" if series.style == "dashed" else "-")
    if yearly or series.style == "dots":
        hollow = {"provisional" if yearly else "outlier"}
        for empty in (False, True):
            chosen = [p for p in known if bool(hollow.intersection(p.flags)) == empty]
            if chosen and (empty or not yearly or len(known) <= 40):
                ax.plot(
                    [point.x for point in chosen],
                    [point.value for point in chosen],
                    linestyle="none",
                    marker=MARKERS.get(series.colour, "v"),
                    markersize=3.8 if empty else 2.6,
                    markerfacecolor="white" if empty else colour,
                    color=colour,
                )
    return known[-1].value if known else np.nan


def _stack(ax: Axes, shown: Sequence[Series], pen: Pen) -> list[float]:
    x = [point.x for point in shown[0].points]
    values = np.array([[point.value for point in series.points] for series in shown])
    colours = [pen.colours[series.colour] for series in shown]
    ax.stackplot(x, values, colors=colours, edgecolor="white", linewidth=0.5)
    # Layers thin out to nothing, so labels keep their order rather than touch them.
    return list(values.cumsum(axis=0)[:, -1] - values[:, -1] / 2)


def _scale(ax: Axes, panel: Panel, pen: Pen) -> None:
    first, last = min(p.x for p in panel.points), max(p.x for p in panel.points)
    margin = 0 if panel.kind == "areas" else 0.03 * (last - first)
    ax.set_xlim((first - margin, last + margin) if last > first else (first - 1, last + 1))
    ax.set_xlabel(panel.axis)
    ax.grid(axis="y")
    ax.spines["bottom"].set_visible(True)
    ax.tick_params(axis="x", length=2.5)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    if panel.kind == "years":
        _years(ax, panel)
        _breaks(ax, panel, pen)
    if panel.log:
        ax.set_yscale("log")
        ax.yaxis.set_minor_locator(NullLocator())
        if panel.limits and panel.limits[0] > 0:
            ax.set_ylim(panel.limits[0] / 1.2, panel.limits[1] * 1.2)
        low, high = ax.get_ylim()
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 2000 * low else (1,)))
    else:
        ax.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        if panel.kind != "years":
            ax.set_ylim(0, 1.02 * panel.limits[1] or 1 if panel.limits else None)
        elif panel.limits:
            margin = 0.08 * (panel.limits[1] - panel.limits[0])
            ax.set_ylim(panel.limits[0] - margin - 1e-6, panel.limits[1] + margin + 1e-6)
        if panel.kind == "years" and np.ptp(ax.get_ylim()) < NARROWEST:
            middle = sum(ax.get_ylim()) / 2
            ax.set_ylim(middle - NARROWEST / 2, middle + NARROWEST / 2)
    pen.format_ticks(ax.yaxis)


def _years(ax: Axes, panel: Panel) -> None:
    """Ticks count back from the latest period, which is the one that readers look for."""
    labels = {int(point.x): point.label for point in panel.points}
    first, last, room = min(labels), max(labels), 27 // max(map(len, labels.values()))
    spacing = math.gcd(*(last - year for year in labels)) or 1  # of a survey, such as 5 years
    steps = (spacing * n for n in (1, 2, 3, 4, 5, 10, 20, 50, 100, 1000))
    step = next(step for step in steps if (last - first) // step < room)
    ticks = [year for year in range(last, first - 1, -step) if year in labels or room > 3]
    ax.set_xticks(ticks, [labels.get(year, str(year)) for year in ticks])


def _breaks(ax: Axes, panel: Panel, pen: Pen) -> None:
    """A break reaches every pooled period that holds its year: those make one shaded zone."""
    first = min(point.x for point in panel.points)
    years = {int(p.x) for p in panel.points if "break" in p.flags and p.x > first}
    zones = [(start - 0.5, end - 0.5) for start, end in runs(years)]
    for start, end in zones:
        ax.axvspan(start, end, facecolor=(MUTED, 0.08), linewidth=0)
        for edge in sorted({start, end}):
            ax.axvline(edge, color=MUTED, linewidth=0.7, linestyle=(0, (2, 2)))
    if zones:
        word, above = pen.language.say("charts.break"), ax.get_xaxis_transform()
        ax.text(sum(zones[-1]) / 2, 1.02, word, transform=above, ha="center", color=MUTED, size=7)


def _label(ax: Axes, labels: Sequence[Label], line: float) -> None:
    """Each label goes as near to its line as the others allow. `line` is in axes heights."""
    ax.get_ylim()  # settles the automatic limits, which the transform needs
    to_axes = ax.transData + ax.transAxes.inverted()
    labels = sorted((label for label in labels if np.isfinite(label[0])), key=itemgetter(0))
    heights = [line * (len(lines) + 0.3) for _, lines, _ in labels]
    bottoms: list[float] = []
    floor = -line / 2
    for (value, _, _), height in zip(labels, heights, strict=True):
        bottoms.append(max(floor, to_axes.transform((0, value))[1] - height / 2))
        floor = bottoms[-1] + height
    ceiling = 1 + line / 2
    for (_, lines, colour), bottom, height in reversed(
        list(zip(labels, bottoms, heights, strict=True))
    ):
        ceiling = min(bottom, ceiling - height)
        for index, text in enumerate(reversed(lines)):
            y = ceiling + line * (index + 0.4)
            ax.text(1.025, y, text, transform=ax.transAxes, color=colour)
