"""Regions side by side: a map, and a ranking or, where there are hundreds, their spread."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from reports import maps
from reports.charts.scales import ticks
from reports.content import Figure, Panel, Series
from reports.exhibits import same_scale
from reports.results import Period, Point, Results
from reports.sections.subject import Subject

MOST_BY_SEX = 26  # regions, beyond which one ranking of both sexes replaces the two by sex
MOST_LISTED = 120  # beyond which only their spread and the ends of the ranking are shown
MOST_MAPPED = 3000  # beyond which a map would outweigh the report, and show only specks
ENDS = 10


def sexes_shown(rows: Results, names: Collection[str]) -> list[str]:
    return rows.together if len(names) > MOST_BY_SEX else rows.apart


def ranking(
    subject: Subject, parts: Results, whole: Results, names: dict[str, str]
) -> list[Figure]:
    """The regions in order; or, if they are many, their spread and the two ends of the order."""
    words, first = subject.words, parts.first
    lines = {sex: whole.where(sex=sex).point() for sex in sexes_shown(parts, names)}
    panel = partial(subject.row_panel, "ranking", parts, names=names)
    panels = [replace(panel(sex), reference=line.value) for sex, line in lines.items()]
    title, unit = words.caption("regions", first), words.about("words.years_in", first)
    spread, notes = [], []
    if wholes := words.years_by_sex(lines):
        parent = words.region(whole.first.region)
        notes.append(subject.say("regions.reference", parent=parent, values=wholes))
    if len(names) > MOST_LISTED:
        spread = _spread(subject, title, parts.period, [panel(sex) for sex in parts.apart])
        panels = [end for each in panels for end in _ends(subject, each)]
        notes.append(subject.say("regions.ends"))
    return spread + subject.figure(title, unit, "region", same_scale(panels), note=" ".join(notes))


def _ends(subject: Subject, panel: Panel) -> Iterator[Panel]:
    """Two panels, of the highest and the lowest. The report's region joins the nearer."""
    (series,) = panel.series
    valued, half = series.known, (len(series.known) + 1) // 2
    kept = {point.x for point in (*valued[:ENDS], *valued[-ENDS:])} | {panel.highlight}
    for end, points in (("highest", valued[:half]), ("lowest", valued[half:])):
        title = subject.language.pair(panel.title, subject.say(f"regions.{end}"))
        shown = replace(series, points=[point for point in points if point.x in kept])
        yield replace(panel, title=title, series=[shown])


def _spread(subject: Subject, title: str, period: Period, ranked: Sequence[Panel]) -> list[Figure]:
    """A chart of how many regions fall in each class of years."""
    say = subject.say
    values = [[point.value for point in panel.series[0].known] for panel in ranked]
    low, high = min(min(v) for v in values if v), max(max(v) for v in values if v)
    edges = ticks(low, max(high, low + 1), 1, 9)
    bounds = [subject.language.number(edge) for edge in edges]
    labels = [say("regions.class", low=a, high=b) for a, b in pairwise(bounds)]
    panels = []
    for panel, found in zip(ranked, values, strict=True):
        counts = [*zip(labels, np.histogram(found, edges)[0].tolist(), strict=True)][::-1]
        if lacking := len(panel.points) - len(found):
            counts.append((say("regions.no_figure"), lacking))
        points = [Point(label, float(count), x) for x, (label, count) in enumerate(counts)]
        panels.append(Panel("bars", panel.title, [replace(panel.series[0], points=points)]))
    title, unit = say("regions.spread_of", title=title), say("regions.counted", period=period)
    return subject.figure(title, unit, "in_years", same_scale(panels), digits=0)


def mapped(
    subject: Subject, expectancies: Sequence[Results], names: Mapping[str, str]
) -> list[Figure]:
    """A figure that maps two expectancies, or each sex of one. Empty without boundaries."""
    say, is_drawn = subject.say, expectancies and len(names) <= MOST_MAPPED
    if not is_drawn or (sheet := subject.ask(maps.sheet, sorted(names))) is None:
        return []
    modelled = expectancies[0].first.topic.indicator.modelled
    panels = [
        _map(subject, sheet, results.where(sex=sex), names, modelled)
        for results in expectancies
        for sex in (results.together[:1] if len(expectancies) > 1 else results.apart)
    ]
    listed = len(names) <= MOST_LISTED
    notes = [maps.note(subject.language, sheet, names)]
    notes.append(say("regions.own_classes") if len(panels) > 1 else "")
    notes.append("" if listed or modelled else say("regions.exported"))
    title, unit = say("regions.modelled_map" if modelled else "regions.map"), say("words.in_years")
    found = subject.figure(title, unit, "region", panels, note=" ".join(filter(None, notes)))
    return found if listed else [replace(each, tables=[]) for each in found]


def _map(
    subject: Subject, sheet: maps.Sheet, rows: Results, names: Mapping[str, str], modelled: bool
) -> Panel:
    language, words, first = subject.language, subject.words, rows.first
    title = f"{words.expectancy(first.measure)} {words.age(first.age)}, {first.period}"
    title += f", {words.sex(first.sex).lower()}"
    title += f" ({language.marks(['modelled'])})" if modelled else ""
    points = dict(zip(names, rows.by_name("region", names), strict=True))
    name, own = f"map-{next(subject.serial)}", subject.region
    drawn = maps.draw(sheet, points, language, title, name=name, highlight=own, ranked=not modelled)
    series = [Series("", list(points.values()), first.sex)]
    return Panel("map", title, series, svg=drawn.svg, description=drawn.description)
