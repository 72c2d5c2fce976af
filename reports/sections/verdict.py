"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

from collections.abc import Iterator
from typing import Any

from registry.analysis.selection import NoFigures
from registry.analysis.trend import trend
from registry.methods.arrays import Z95
from registry.methods.trends import direction
from reports.cells import cell
from reports.content import Block, Paragraph, Point, Row, Section, Table
from reports.language import period
from reports.sections.results import flag_names
from reports.sections.subject import Subject

CHANGES = ("life_expectancy", "evsi", "evsi_share")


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
            points = points or [_sentence(subject, each) for each in own if each.age == own[0].age]
            blocks.append(_table(subject, measure, own))
    if blocks:
        opening = [Paragraph(say("verdict.introduction"))]
        yield Section("verdict", say("verdict.title"), [*opening, *blocks], points)


def span(subject: Subject, reading: Any) -> dict[str, str]:
    """The two periods that a row of a trend or a decomposition compares."""
    years = {"start": reading.start, "end": reading.end}
    return {name: period(year - subject.pooled + 1, year) for name, year in years.items()}


def _readings(subject: Subject, measures: list[str], age: int) -> list[Any]:
    sexes = subject.sexes(measures)
    try:
        found = trend(
            subject.snap,
            region=subject.region,
            sex=set().union(*sexes.values()),
            measure=measures,
            age=age,
            pooled=subject.pooled,
        )
    except NoFigures:
        return []
    return [row for row in found.itertuples() if row.verdict and row.sex in sexes[row.measure]]


def _change(reading: Any, code: str) -> Point:
    change, margin = getattr(reading, f"{code}_change"), Z95 * getattr(reading, f"{code}_se")
    # A span may start with a break, but never crosses one.
    flags = tuple(flag for flag in flag_names(reading.flags) if flag != "break")
    return Point("", change, low=change - margin, high=change + margin, flags=flags)


def _sentence(subject: Subject, reading: Any) -> str:
    language, words, years = subject.language, subject.words, span(subject, reading)

    def move(code: str) -> str:
        change = getattr(reading, f"{code}_change")
        verb = {1: "rose", -1: "fell", 0: "stable"}[
            direction(change, getattr(reading, f"{code}_se"))
        ]
        return language.say(
            f"verdict.{verb}", years=language.years(abs(change), 1 + (abs(change) < 0.1))
        )

    still = move("life_expectancy") == move("evsi") == language.say("verdict.stable")
    sentence = language.say(
        "verdict.still" if still else "verdict.point",
        **years,
        who=words.who(reading.sex),
        age=words.age(reading.age),
        measure=words.measure(reading.measure),
        life=move("life_expectancy"),
        evsi=move("evsi"),
    )
    qualified = subject.qualified(sentence, years["end"], [_change(reading, "evsi")])
    return qualified if still else f"{qualified} {language.say(f'meanings.{reading.verdict}')}"


def _table(subject: Subject, measure: str, readings: list[Any]) -> Table:
    language, words, say = subject.language, subject.words, subject.language.say
    rows: list[Row] = []
    headings = [
        f"{words.age_heading(each.age)}, {say('verdict.span', **span(subject, each))}"
        for each in readings
    ]
    for heading, reading in zip(headings, readings, strict=True):
        if [heading] not in rows:
            rows.append([heading])
        changes = (cell(language, _change(reading, code), signed=True) for code in CHANGES)
        rows.append([words.sex(reading.sex), say(f"verdicts.{reading.verdict}"), *changes])
    columns = ("verdict", "life_change", "evsi_change", "share_change")
    header = [say("words.sex"), *(say(f"verdict.{column}") for column in columns)]
    meanings = {r.verdict: say(f"meanings.{r.verdict}") for r in readings}
    note = " ".join(
        language.pair(say(f"verdicts.{verdict}"), meaning[:1].lower() + meaning[1:])
        for verdict, meaning in meanings.items()
    )
    return Table(say("verdict.caption", measure=words.measure(measure)), header, rows, note)
