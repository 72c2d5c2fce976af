"""Figures from panels. Data tables and text alternatives derive from the very points drawn."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from reports.charts.lines import shows_bands
from reports.charts.rows import paginate
from reports.content import Figure, Panel, Series
from reports.language import Language
from reports.results import Point
from reports.tables import Cell, Member, Row, Table, all_marked, cell, common_marks, key

MOST_COLUMNS = 8  # that fit across a page, with their intervals
MOST_AGES = 30  # a longer curve is tabulated at every fifth age, and where it has a dot


def figure(
    language: Language,
    title: str,
    unit: str,
    heading: str,
    panels: Iterable[Panel],
    *,
    digits: int = 1,
    note: str = "",
) -> list[Figure]:
    """The figure, or nothing if it has no value to draw. `heading` names its table's rows."""
    given = [panel for panel in panels if panel.points]
    drawn = [panel for panel in given if any(point.known for point in panel.points)]
    if not drawn:
        return []
    if drawn[0].has_rows:
        drawn = paginate(drawn)
    descriptions = [panel.description or _describe(language, panel, digits) for panel in drawn]
    tables = list(_tables(language, title, heading, given, digits))
    points = [point for panel in drawn for point in panel.points]
    unmarked = common_marks(points)
    notes = [note, *_legend(language, drawn, digits), all_marked(language, unmarked)]
    if drawn[0].has_rows:
        symbols = key(language, (cell(language, point) for point in points), unmarked)
        notes += [language.say("charts.symbol", symbol=s, meaning=words) for s, words in symbols]
    note = " ".join(filter(None, notes))
    return [Figure(title, unit, drawn, descriptions, tables, note, digits, unmarked)]


def same_scale(panels: Iterable[Panel]) -> list[Panel]:
    """The panels, with the same limits so that they can be compared."""
    panels = list(panels)
    values = [value for panel in panels for value in panel.values]
    return [replace(p, limits=(min(values), max(values))) for p in panels] if values else panels


def _legend(language: Language, panels: Sequence[Panel], digits: int) -> Iterator[str]:
    """Sentences on the bands, hollow dots, breaks and gaps that the panels have."""
    kind = panels[0].kind
    if kind not in ("areas", "stacks", "map") and any(panel.with_intervals for panel in panels):
        if panels[0].has_rows:
            yield language.say("charts.whiskers")
        else:
            wide = any(shows_bands(panel, digits) for panel in panels)
            yield language.say("charts.bands" if wide else "charts.thin_bands")
    flags = {flag for panel in panels for point in panel.points for flag in point.flags}
    if kind == "years" and "provisional" in flags:
        yield language.say("charts.hollow")
    if kind == "years" and "break" in flags:
        yield language.say("charts.broken")
    if "outlier" in flags:
        yield language.say("charts.outliers")
    if "confidential" in flags and kind in ("years", "curves", "areas"):
        yield language.say("charts.withheld")


def _describe(language: Language, panel: Panel, digits: int) -> str:
    """The panel's text alternative: where each series starts and ends."""

    def describe(series: Series) -> str:
        points = series.known
        if panel.has_rows and panel.kind != "dots":  # whose order is not that of their values
            points = sorted(points, key=lambda point: point.value)
        return language.say(
            "charts.course" if len(points) > 1 else "charts.single",
            name=series.name or language.say("charts.values"),
            first=language.number(points[0].value, digits),
            start=points[0].label,
            last=language.number(points[-1].value, digits),
            end=points[-1].label,
        )

    if not any(series.known for series in panel.series):
        return language.pair(panel.title, language.say("report.no_value")) + "."
    told = [describe(s) for s in panel.series if s.known and s.style not in ("reference", "range")]
    text = language.say("words.separator").join(told)
    return (language.pair(panel.title, text) if told else panel.title) + "."


def _tables(
    language: Language, title: str, heading: str, panels: Sequence[Panel], digits: int
) -> Iterator[Table]:
    """The data behind the panels, in as many tables as the width of a page calls for."""
    columns = [
        (panel.title, series, {point.x: point for point in series.points if point.label})
        for panel in panels
        for series in panel.series
        if series.points
    ]
    size = math.ceil(len(columns) / math.ceil(len(columns) / MOST_COLUMNS))
    dots = {p.x for panel in panels for s in panel.series if s.style == "dots" for p in s.points}
    signed = any(panel.signed for panel in panels)

    def entry(series: Series, point: Point | None) -> Cell:
        printed = cell(language, point, digits, signed=signed)
        if series.style == "range":
            return Cell(printed.interval or printed.text, "", printed.flags)
        return printed.without_interval if series.style == "reference" else printed

    for chunk in (columns[start : start + size] for start in range(0, len(columns), size)):
        stubs = {x: Member(p.label, p.depth) for *_, points in chunk for x, p in points.items()}
        places = sorted(stubs)
        if panels[0].kind in ("curves", "areas") and len(places) > MOST_AGES:
            places = [x for x in places if int(x) % 5 == 0 or x == places[0] or x in dots]
        rows: list[Row] = [[stubs[x], *(entry(s, p.get(x)) for _, s, p in chunk)] for x in places]
        titles, names = [title for title, *_ in chunk], [series.name for _, series, _ in chunk]
        if any(names):
            spans = [(name, len(list(same))) for name, same in groupby(titles)]
            yield Table(title, [heading, *names], rows, groups=[("", 1), *spans])
        else:
            yield Table(title, [heading, *titles], rows)
