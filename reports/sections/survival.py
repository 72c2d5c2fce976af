"""Survival in total and free of each measure (Robine's figure 1).

Life tables hold true counts, so their curves are masked here: bands are joined until none has few
deaths, and a band is withheld if an expectancy or a prevalence behind it is.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.methods.disclosure import small
from reports.content import Figure, Panel, Series
from reports.results import Point, Results
from reports.sections.subject import Subject
from reports.theme import series_colour

BAND = 5


def of(subject: Subject) -> list[Figure]:
    words, lead = subject.words, subject.expectancies(subject.measures[0]).latest
    year, year_from = lead.first.year, lead.first.year_from
    cell = {"region": subject.region, "year": year, "year_from": year_from, "subgroup": ALL}
    tables = subject.ask(Snapshot.life_tables, **cell)
    if tables is None or tables.empty:
        return []
    prevalence = subject.read("prevalence", year=year, state="")
    # Differences of rounded expectancies would put the curves out by up to 2 points.
    exact = subject.read_any_period("life_expectancy", "evsi", rounded=False, **cell)

    def panel(sex: str) -> Panel:
        table, curves = tables[tables.sex == sex], []
        survivors = dict(zip(table.age, table.survivors / table.survivors.max(), strict=True))
        edges = list(_edges(table, subject.snap.settings.min_count))
        for index, measure in enumerate(("", *subject.measures)):
            years = exact.where(measure=measure, sex=sex)
            shares = prevalence.where(measure=measure, sex=sex)
            phrase = "health.free_of" if measure else "health.alive"
            name = subject.say(phrase, measure=words.measure(measure))
            colour = ("all", "healthy")[index] if index < 2 else series_colour(index - 1)
            points = [_point(survivors, years, shares, *band) for band in pairwise(edges)]
            if years.known:
                curves.append(Series(name, points, colour, "dashed" if index % 3 == 2 else "line"))
        return Panel("curves", words.sex(sex), curves, subject.say("words.age"), (0, 100))

    title, note = subject.language.each("health", "survival survival_note")
    unit = words.about("health.survival_unit", lead.first, age=words.age(int(tables.age.min())))
    return subject.figure(title, unit, "age", map(panel, lead.apart), note=note)


def _edges(table: pd.DataFrame, min_count: int) -> Iterator[int]:
    """The first age of each band: every fifth, once the band before has enough deaths."""
    deaths, first = 0.0, table.age.min()
    for age, died in zip(table.age, table.deaths.fillna(0), strict=True):
        if age == first or (age % BAND == 0 and not small(np.array(deaths), min_count)):
            yield int(age)
            deaths = 0
        deaths += died


def _point(
    survivors: dict[int, float], years: Results, prevalence: Results, start: int, end: int
) -> Point:
    """The years lived in a band, over its width: the mean height of the curve there."""
    before, after = (years.where(age=age).point() for age in (start, end))
    value = 100 * (survivors[start] * before.value - survivors[end] * after.value) / (end - start)
    flags = tuple(sorted({*before.flags, *after.flags}))
    point = Point(f"{start}–{end - 1}", value, (start + end) / 2, flags=flags)
    # A prevalence holds up to the next band; the youngest also stands for the ages under it.
    bands = prevalence.by_age()
    edges = [0, *(band.x for band in bands[1:]), math.inf]
    behind = [b for b, (a, z) in zip(bands, pairwise(edges), strict=False) if a < end and start < z]
    return point.withheld() if any(each.confidential for each in (point, *behind)) else point
