"""Regions side by side: a map, and a ranking or, where there are hundreds, their spread."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from registry.indicators.catalogue import INDICATORS
from reports import maps
from reports.charts.scales import ticks
from reports.content import Figure, Panel, Point, Series
from reports.exhibits import figure, same_scale
from reports.results import Results
from reports.sections import rankings
from reports.sections.subject import Subject

MOST_BY_SEX = 26  # regions, beyond which one ranking of both sexes replaces the two by sex
MOST_LISTED = 120  # beyond which only their spread and the ends of the ranking are shown
MOST_MAPPED = 3000  # beyond which a map would outweigh the report, and show only specks
ENDS = 10


def ranking(
    subject: Subject, parts: Results, whole: Results, names: dict[str, str]
) -> list[Figure]:
    language, words, first = subject.language, subject.words, parts.first
    sexes = parts.together if len(names) > MOST_BY_SEX else parts.apart

    def panel(sex: str) -> Panel:
        return Panel(
            "ranking",
            words.sex(sex),
            [Series("", rankings.ranked(parts.where(sex=sex), "region", names), sex)],
            reference=whole.where(sex=sex).point().value,
            highlight=list(names).index(subject.region) if subject.region in names else None,
        )

    panels = [panel(sex) for sex in sexes]
    title = words.title("regions", first)
    spread, notes = [], []
    if wholes := words.years_by_sex({sex: whole.where(sex=sex).point() for sex in sexes}):
        parent = words.region(whole.first.region)
        notes.append(language.say("regions.reference", parent=parent, values=wholes))
    if len(names) > MOST_LISTED:
        spread = _spread(subject, title, parts.period, [panel(sex) for sex in parts.apart])
        panels = [end for each in panels for end in _ends(subject, each)]
        notes.append(language.say("regions.ends"))
    unit, heading = (
        language.say("words.years_in", period=parts.period),
        language.say("words.region"),
    )
    return spread + figure(language, title, unit, heading, same_scale(panels), note=" ".join(notes))


def _ends(subject: Subject, panel: Panel) -> list[Panel]:
    """Two panels, of the highest and the lowest. The report's region joins the nearer."""
    valued = panel.series[0].known
    half = (len(valued) + 1) // 2
    kept = {point.x for point in (*valued[:ENDS], *valued[-ENDS:])} | {panel.highlight}
    return [
        replace(
            panel,
            title=subject.language.pair(panel.title, subject.language.say(f"regions.{end}")),
            series=[replace(panel.series[0], points=[p for p in points if p.x in kept])],
        )
        for end, points in (("highest", valued[:half]), ("lowest", valued[half:]))
    ]


def _spread(subject: Subject, title: str, period: str, ranked: Sequence[Panel]) -> list[Figure]:
    """A chart of how many regions fall in each class of years."""
    language, say = subject.language, subject.language.say
    values = [[point.value for point in panel.series[0].known] for panel in ranked]
    low, high = min(min(v) for v in values if v), max(max(v) for v in values if v)
    edges = ticks(low, max(high, low + 1), 1, 9)
    bounds = [language.number(edge) for edge in edges]
    labels = [say("regions.class", low=a, high=b) for a, b in pairwise(bounds)]
    panels = []
    for panel, found in zip(ranked, values, strict=True):
        counts = [*zip(labels, np.histogram(found, edges)[0].tolist(), strict=True)][::-1]
        if lacking := len(panel.points) - len(found):
            counts.append((say("regions.no_figure"), lacking))
        points = [Point(label, float(count), x) for x, (label, count) in enumerate(counts)]
        panels.append(Panel("bars", panel.title, [replace(panel.series[0], points=points)]))
    title, unit = say("regions.spread_of", title=title), say("regions.counted", period=period)
    return figure(language, title, unit, say("words.in_years"), same_scale(panels), digits=0)


def mapped(
    subject: Subject, expectancies: Sequence[Results], names: Mapping[str, str]
) -> list[Figure]:
    """A figure that maps two expectancies, or each sex of one. Empty without boundaries."""
    language, words = subject.language, subject.words
    if not expectancies or len(names) > MOST_MAPPED:
        return []
    if (sheet := subject.ask(maps.sheet, sorted(names))) is None:
        return []
    panels, alternatives = [], {}
    modelled = INDICATORS[expectancies[0].first.indicator].modelled
    for results in expectancies:
        first = results.first
        for sex in results.together[:1] if len(expectancies) > 1 else results.apart:
            points = dict(zip(names, results.where(sex=sex).by_name("region", names), strict=True))
            title = f"{words.expectancy(first.measure)} {words.age(first.age)}, {first.period}"
            title += f", {words.sex(sex).lower()}"
            title += f" ({language.marks(['modelled'])})" if modelled else ""
            name = f"map-{next(subject.serial)}"
            drawn = maps.draw(
                sheet,
                points,
                language,
                title,
                name=name,
                highlight=subject.region,
                ranked=not modelled,
            )
            series = [Series("", list(points.values()), sex)]
            panels.append(Panel("map", title, series, svg=drawn.svg))
            alternatives[title] = drawn.description
    listed = len(names) <= MOST_LISTED
    notes = [drawn.note, language.say("regions.own_classes") if len(panels) > 1 else ""]
    notes.append("" if listed or modelled else language.say("regions.exported"))
    caption = language.say("regions.modelled_map" if modelled else "regions.map")
    unit, heading = language.each("words", "in_years region")
    found = figure(language, caption, unit, heading, panels, note=" ".join(filter(None, notes)))
    told = [alternatives[panel.title] for each in found for panel in each.panels]
    return [replace(f, descriptions=told, tables=f.tables if listed else []) for f in found]
