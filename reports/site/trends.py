"""A chart over time, and the table of the very points that it draws."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reports.content import Cell, Point, Row, Table, visible
from reports.site.edition import Edition
from reports.site.scales import Scale, extent, ticks
from reports.site.topics import Topic

LEFT, RIGHT, TOP, BOTTOM = 46, 292, 10, 186  # of the plot, in a picture of 360 by 210
_LABEL_HEIGHT, _MOST_YEARS, _MOST_DOTS = 14, 5, 25


class Line(NamedTuple):
    """A `reference` is dashed. A `range` is a band from each point's `low` to its `high`."""

    name: str
    sex: str
    points: Sequence[Point]
    style: Literal["main", "reference", "range"] = "main"


class Drawn(NamedTuple):
    line: Line
    path: str
    band: str
    dots: list[tuple[float, float, bool, str]]  # x, y, whether provisional, and the text on hover


@dataclass(frozen=True)
class Trend:
    title: str
    unit: str
    description: str
    lines: list[Drawn]
    labels: list[tuple[float, str, str]]  # height, sex and text, at the end of each main line
    years: list[tuple[float, str]]
    levels: list[tuple[float, str]]
    breaks: list[float]
    notes: list[str]
    table: Table


def stretches(points: Sequence[Point]) -> Iterator[list[Point]]:
    """The runs that a line may join: never across a break or an absent value."""
    run: list[Point] = []
    for point in points:
        if run and (not point.known or "break" in point.flags):
            yield run
            run = []
        run += [point] * point.known
    if run:
        yield run


def trend(edition: Edition, topic: Topic, title: str, lines: Sequence[Line]) -> Trend | None:
    """None unless two periods have a value."""
    known = [point for line in lines for point in line.points if point.known]
    periods = dict(sorted({int(point.x): point.label for point in known}.items()))
    if len(periods) < 2:
        return None
    shown = [line for line in lines if any(point.known for point in line.points)]
    values = [
        value
        for line in shown
        for p in line.points
        for value in ((p.value,) if line.style == "reference" else (p.value, p.low, p.high))
    ]
    printed = edition.profiles.digits[topic]
    levels, digits = ticks(*extent(values, printed), printed)
    x = Scale(min(periods), max(periods), LEFT + 8, RIGHT)
    y = Scale(levels[0], levels[-1], BOTTOM, TOP)
    room = _MOST_YEARS if len(known[0].label) == len("2020") else _MOST_YEARS - 2
    years: list[int] = []
    for year in reversed(periods):
        years += [year] * (not years or x(years[-1]) - x(year) >= (RIGHT - LEFT) / room)
    flags = {flag for line in lines for point in line.points for flag in point.flags}
    banded = [p for line in shown if line.style == "main" for p in line.points if p.low < p.high]
    notes = {
        "bands" if visible(banded, levels[-1] - levels[0]) else "thin_bands": bool(banded),
        "hollow": "provisional" in flags,
        "broken": "break" in flags,
        "withheld": "confidential" in flags,
    }
    return Trend(
        title,
        edition.labels.unit(topic),
        _described(edition, topic, title, shown),
        [_drawn(edition, topic, line, x, y) for line in shown],
        _labels(edition, shown, y) if lines[0].style == "main" else [],
        [(x(year), periods[year]) for year in years],
        [(y(level), edition.language.number(level, digits)) for level in levels],
        sorted({x(p.x - 0.5) for p in known if "break" in p.flags and p.x > min(periods)}),
        [edition.say(f"charts.{note}") for note, wanted in notes.items() if wanted],
        _table(edition, topic, title, lines),
    )


def _drawn(edition: Edition, topic: Topic, line: Line, x: Scale, y: Scale) -> Drawn:
    def path(places: list[tuple[float, float]]) -> str:
        return "M" + "L".join(f"{x(year)} {y(value)}" for year, value in places)

    runs, bands = list(stretches(line.points)), []
    for run in runs if line.style != "reference" else ():
        if all(point.low <= point.high for point in run):
            edges = [*((p.x, p.low) for p in run), *((p.x, p.high) for p in reversed(run))]
            bands.append(path(edges) + "z")
    many = sum(map(len, runs)) > _MOST_DOTS
    dots = [
        (
            x(p.x),
            y(p.value),
            "provisional" in p.flags,
            f"{p.label}: {edition.number(topic, p.value)}",
        )
        for run in (runs if line.style == "main" else ())
        for p in run
        if not many or p is run[-1] or "provisional" in p.flags
    ]
    joined = [path([(p.x, p.value) for p in run]) for run in runs if line.style != "range"]
    return Drawn(line, "".join(joined), "".join(bands), dots)


def _labels(edition: Edition, lines: Sequence[Line], y: Scale) -> list[tuple[float, str, str]]:
    main = [line for line in lines if line.style == "main"]
    ends = sorted((y([p for p in each.points if p.known][-1].value), each.sex) for each in main)
    found, above = [], -math.inf
    for height, sex in ends:
        above = max(height, above + _LABEL_HEIGHT)
        found.append((above, sex, edition.say(f"trend.{sex}")))
    return found


def _described(edition: Edition, topic: Topic, title: str, lines: Sequence[Line]) -> str:
    def course(line: Line) -> str:
        first, *_, last = [point for point in line.points if point.known] * 2
        return edition.say(
            "charts.single" if first is last else "charts.course",
            name=line.name,
            first=edition.number(topic, first.value),
            start=first.label,
            last=edition.number(topic, last.value),
            end=last.label,
        )

    courses = edition.say("words.separator").join(course(s) for s in lines if s.style == "main")
    return edition.language.pair(title, courses) if courses else title


def _table(edition: Edition, topic: Topic, title: str, lines: Sequence[Line]) -> Table:
    def cell(line: Line, point: Point | None) -> Cell:
        if point is None:
            return Cell("")
        printed = edition.cell(topic, point)
        if line.style == "main" or not point.known:
            return printed
        return Cell(printed.interval if line.style == "range" else printed.text, "", point.flags)

    columns = [(line, {p.x: p for p in line.points if p.label}) for line in lines if line.points]
    periods = {x: point.label for _, points in columns for x, point in points.items()}
    rows: list[Row] = [
        [periods[x], *(cell(line, points.get(x)) for line, points in columns)]
        for x in sorted(periods, reverse=True)
    ]
    return Table(title, [edition.say("words.period"), *(line.name for line, _ in columns)], rows)
