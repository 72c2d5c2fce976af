"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

import math
from collections.abc import Iterator
from typing import Any

from registry.analysis.selection import NoFigures
from registry.analysis.time_series import Comparison
from registry.analysis.trend import trend
from registry.methods.arrays import Z95
from registry.methods.trends import direction
from reports.cells import cell
from reports.content import Block, Paragraph, Point, Row, Section, Table
from reports.language import period
from reports.sections.results import flag_names
from reports.sections.subject import Subject

CHANGES = ("life_expectancy", "evsi", "evsi_share")
VERBS = {1: "rose", -1: "fell", 0: "stable"}


def sections(subject: Subject) -> Iterator[Section]:
    say = subject.language.say
    measures = [
        m for m in subject.measures if len(subject.expectancies(m).known.distinct("year")) > 1
    ]
    asked = {m: subject.two_ages(subject.expectancies(m)) for m in measures}
    readings = [
        reading
        for age in sorted({age for ages in asked.values() for age in ages})
        for reading in _readings(subject, [m for m in measures if age in asked[m]], age)
    ]
    blocks: list[Block] = []
    points: list[str] = []
    for measure in measures:
        own = [reading for reading in readings if reading.measure == measure]
        if subject.has_break(measure):
            warning = "verdict.limited" if own else "verdict.impossible"
            blocks.append(Paragraph(say(warning, measure=subject.words.measure(measure)), True))
        if own:
            points = points or _main_points(subject, own)
            blocks.append(_table(subject, measure, own))
    if blocks:
        introduction = Paragraph(say("verdict.introduction"))
        yield Section("verdict", say("verdict.title"), [introduction, *blocks], points)


def span(subject: Subject, reading: Any) -> dict[str, str]:
    """The two periods that a row of a trend or a decomposition compares."""
    years = {"start": reading.start, "end": reading.end}
    return {name: period(year - subject.pooled + 1, year) for name, year in years.items()}


def _readings(subject: Subject, measures: list[str], age: int) -> list[Any]:
    sexes = subject.sexes(measures)
    every = set().union(*sexes.values())
    asked = Comparison(subject.region, every, measure=measures, age=age, pooled=subject.pooled)
    try:
        found = trend(subject.snap, asked)
    except NoFigures:
        return []
    return [row for row in found.itertuples() if row.verdict and row.sex in sexes[row.measure]]


def _change(reading: Any, code: str) -> Point:
    change, margin = getattr(reading, f"{code}_change"), Z95 * getattr(reading, f"{code}_se")
    # A span may start with a break, but never crosses one.
    flags = tuple(flag for flag in flag_names(reading.flags) if flag != "break")
    return Point("", change, low=change - margin, high=change + margin, flags=flags)


def _main_points(subject: Subject, readings: list[Any]) -> list[str]:
    first = [reading for reading in readings if reading.age == readings[0].age]
    return [*(_sentence(subject, reading) for reading in first), *_untested(subject, first)]


def _untested(subject: Subject, readings: list[Any]) -> Iterator[str]:
    if any(math.isnan(reading.evsi_se) for reading in readings):
        measure = subject.words.measure(readings[0].measure)
        yield subject.language.say("verdict.untested", measure=measure)


def _sentence(subject: Subject, reading: Any) -> str:
    language, words, years = subject.language, subject.words, span(subject, reading)

    def move(change: float, se: float) -> str:
        size = language.years(abs(change), 2 if abs(change) < 0.1 else 1)
        return language.say(f"verdict.{VERBS[direction(change, se)]}", years=size)

    life = reading.life_expectancy_change, reading.life_expectancy_se
    evsi = reading.evsi_change, reading.evsi_se
    still = direction(*life) == direction(*evsi) == 0
    sentence = language.say(
        "verdict.still" if still else "verdict.point",
        **years,
        who=words.who(reading.sex),
        age=words.age(reading.age),
        measure=words.measure(reading.measure),
        life=move(*life),
        evsi=move(*evsi),
    )
    qualified = subject.qualified(sentence, years["end"], [_change(reading, "evsi")])
    return qualified if still else f"{qualified} {language.say(f'meanings.{reading.verdict}')}"


def _table(subject: Subject, measure: str, readings: list[Any]) -> Table:
    language, words, say = subject.language, subject.words, subject.language.say
    rows: list[Row] = []
    for reading in readings:
        years = say("verdict.span", **span(subject, reading))
        heading = f"{words.age_heading(reading.age)}, {years}"
        if [heading] not in rows:
            rows.append([heading])
        changes = (cell(language, _change(reading, code), signed=True) for code in CHANGES)
        rows.append([words.sex(reading.sex), say(f"verdicts.{reading.verdict}"), *changes])
    columns = ("verdict", "life_change", "evsi_change", "share_change")
    header = [say("words.sex"), *(say(f"verdict.{column}") for column in columns)]
    meanings = {r.verdict: say(f"meanings.{r.verdict}") for r in readings}
    notes = [
        language.pair(say(f"verdicts.{verdict}"), meaning[:1].lower() + meaning[1:])
        for verdict, meaning in meanings.items()
    ]
    notes += _untested(subject, readings)
    if any(reading.end - reading.start < subject.pooled for reading in readings):
        notes.append(say("verdict.overlap"))
    caption = say("verdict.caption", measure=words.measure(measure))
    return Table(caption, header, rows, " ".join(notes))
