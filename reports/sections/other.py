"""A family that has no section of its own: its latest figures, and their course over time."""

import math
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from registry.estimates.family import Family, Indicator
from reports.content import Block, Paragraph, Section
from reports.results import Results
from reports.sections.subject import Subject
from reports.tables import Row, Table

MOST_ROWS = 30


def sections(subject: Subject, family: Family) -> Iterator[Section]:
    blocks = []
    read = subject.read_any_period if family.by_wave else subject.read
    results = read(*family.codes)
    for indicator in family.indicators:
        if (rows := results.where(indicator=indicator.code)).known:
            blocks += _blocks(subject, indicator, rows)
    if blocks:
        title = subject.language.typeset(family.indicators[0].name)
        yield Section("other", title, blocks, indicators=family.codes)


def _blocks(subject: Subject, indicator: Indicator, results: Results) -> list[Block]:
    language, words = subject.language, subject.words
    name, unit = language.typeset(indicator.name), language.typeset(indicator.unit)
    ages = subject.two_ages(results)
    basis = subject.words.basis(indicator.code, ages[0])
    unit = f"{unit} · {basis}" if basis else unit
    results = results.having(lambda row: row.age in ages)
    largest = max(abs(row.value) for row in results.known) or 1
    digits = subject.digits(indicator.code, min(max(2 - math.floor(math.log10(largest)), 0), 4))
    blocks: list[Block] = [
        Paragraph(language.pair(name, language.typeset(indicator.meaning).rstrip(".") + ".")),
        _table(subject, results.latest, f"{name} ({unit}), {results.latest.period}", digits),
    ]
    overall = results.where(measure=results.distinct("measure")[0], state="", cause="")
    if len(overall.years) > 1 and len(overall.distinct("length")) == 1:
        panels = [
            subject.over_time("" if basis else words.age_heading(age), overall.where(age=age))
            for age in ages
        ]
        title = language.pair(name, words.measure(m)) if (m := overall.first.measure) else name
        blocks += subject.figure(title, unit, "period", panels, digits=digits)
    return blocks


def _table(subject: Subject, latest: Results, caption: str, digits: int) -> Table:
    words, sexes = subject.words, latest.sexes
    has_basis = latest.first.topic.indicator.basis  # its age is the first of many
    place = attrgetter("cause", "measure", "state", "age")
    rows: list[Row] = []
    for (cause, measure, state, age), same in groupby(sorted(latest, key=place), place):
        parts = (
            cause and words.cause(cause),
            measure and words.measure(measure),
            state and words.state(measure, state),
            "" if has_basis else words.age_heading(age),
        )
        points = {row.sex: row.point() for row in same}
        cells = (subject.cell(points.get(sex), digits) for sex in sexes)
        rows.append([" · ".join(filter(None, parts)) or subject.say("other.all"), *cells])
    note = subject.say("other.first_rows", count=MOST_ROWS) if len(rows) > MOST_ROWS else ""
    return Table(caption, words.header("indicator", sexes), rows[:MOST_ROWS], note)
