"""Figures from panels. Data tables and text alternatives derive from the very points drawn."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from reports.content import Cell, Figure, Panel, Point, Series, Table
from reports.language import Language

MOST_COLUMNS = 8  # that fit across a page, with their intervals
MOST_AGES = 30  # a longer curve is tabulated at every fifth age


def cell(language: Language, point: Point | None, digits: int = 1, *, signed: bool = False) -> Cell:
    if point is None:
        return Cell("")
    interval = ""
    if point.known and math.isfinite(point.low) and math.isfinite(point.high):
        low, high = (language.number(end, digits) for end in (point.low, point.high))
        # A dash beside a minus sign is unreadable.
        worded = signed or point.low < 0
        interval = language.say("words.range", low=low, high=high) if worded else f"{low}–{high}"
    return Cell(language.number(point.value, digits, signed=signed), interval, point.flags)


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
    descriptions = [_describe(language, panel, digits) for panel in drawn]
    tables = list(_tables(language, title, heading, given, digits))
    note = " ".join(filter(None, [note, *_legend(language, drawn)]))
    return [Figure(title, unit, drawn, descriptions, tables, note, digits)]


def same_scale(panels: Iterable[Panel]) -> list[Panel]:
    panels = list(panels)
    values = [
        value
        for panel in panels
        for point in panel.points
        for value in (point.value, point.low, point.high, panel.reference)
        if math.isfinite(value)
    ]
    return [replace(p, limits=(min(values), max(values))) for p in panels] if values else panels


def _legend(language: Language, panels: Sequence[Panel]) -> Iterator[str]:
    kind = panels[0].kind
    lines = [series for panel in panels for series in panel.series if series.style != "dots"]
    if kind not in ("areas", "stacks") and any(p.low < p.high for s in lines for p in s.points):
        yield language.say("charts.whiskers" if kind in ("bars", "ranking") else "charts.bands")
    flags = {flag for panel in panels for point in panel.points for flag in point.flags}
    if kind == "years" and "provisional" in flags:
        yield language.say("charts.hollow")
    if kind == "years" and "break" in flags:
        yield language.say("charts.broken")
    if "outlier" in flags:
        yield language.say("charts.outliers")


def _describe(language: Language, panel: Panel, digits: int) -> str:
    def describe(series: Series) -> str:
        name, points = series.name or language.say("charts.values"), series.known
        key, words = "course", ("first", "start", "last", "end")
        if panel.kind in ("bars", "ranking", "stacks"):
            key, words = "extremes", ("low", "lowest", "high", "highest")
            points = sorted(points, key=lambda point: point.value)
        if len(points) == 1:
            key, words = "single", ("value", "label", "_", "_")
        ends = [
            t for p in (points[0], points[-1]) for t in (language.number(p.value, digits), p.label)
        ]
        return language.say(f"charts.{key}", name=name, **dict(zip(words, ends, strict=True)))

    text = language.say("words.separator").join(describe(s) for s in panel.series if s.known)
    return language.say("words.pair", first=panel.title, second=text) + "."


def _tables(
    language: Language, title: str, heading: str, panels: Sequence[Panel], digits: int
) -> Iterator[Table]:
    # Panels with the same title are the pages of one long ranking.
    columns: dict[tuple[str, int, str], dict[float, Point]] = {}
    for panel in panels:
        for index, series in enumerate(panel.series):
            points = columns.setdefault((panel.title, index, series.name), {})
            points.update((point.x, point) for point in series.points)
    keys = [key for key in columns if columns[key]]
    size = math.ceil(len(keys) / math.ceil(len(keys) / MOST_COLUMNS))
    has_dots = any(series.style == "dots" for panel in panels for series in panel.series)
    for chunk in (keys[start : start + size] for start in range(0, len(keys), size)):
        labels = {x: point.label for key in chunk for x, point in columns[key].items()}
        places = sorted(labels)
        if panels[0].kind in ("curves", "areas") and len(places) > MOST_AGES and not has_dots:
            places = [x for x in places if int(x) % 5 == 0 or x == places[0]]
        rows = [
            [labels[x], *(cell(language, columns[key].get(x), digits) for key in chunk)]
            for x in places
        ]
        if any(name for _, _, name in chunk):
            spans = [(name, len(list(same))) for name, same in groupby(key[0] for key in chunk)]
            yield Table(title, [heading, *(k[2] for k in chunk)], rows, groups=[("", 1), *spans])
        else:
            yield Table(title, [heading, *(key[0] for key in chunk)], rows)
