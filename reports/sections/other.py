"""A family that has no section of its own: its latest figures, and their course over time."""

import math
from collections.abc import Iterator
from itertools import groupby

from registry.estimates.family import Family, Indicator
from registry.indicators.catalogue import INDICATORS
from reports.cells import cell
from reports.content import Block, Paragraph, Row, Section, Table
from reports.exhibits import figure
from reports.results import Result, Results
from reports.sections import trends
from reports.sections.subject import Subject

MOST_ROWS = 30


def sections(subject: Subject, family: Family) -> Iterator[Section]:
    language, blocks = subject.language, []
    read = subject.read_any_period if family.by_wave else subject.read
    results = read(*family.codes)
    for indicator in family.indicators:
        if (rows := results.where(indicator=indicator.code)).known:
            blocks += _blocks(subject, indicator, rows)
    if blocks:
        title = language.typeset(family.indicators[0].name)
        yield Section("other", title, blocks, indicators=family.codes)


def _blocks(subject: Subject, indicator: Indicator, results: Results) -> list[Block]:
    language, words = subject.language, subject.words
    name, unit = language.typeset(indicator.name), language.typeset(indicator.unit)
    ages = subject.two_ages(results)
    basis = subject.basis(indicator.code, ages[0])
    unit = f"{unit} · {basis}" if basis else unit
    results = Results([row for row in results if row.age in ages])
    largest = max(abs(row.value) for row in results.known) or 1
    digits = subject.digits(indicator.code, min(max(2 - math.floor(math.log10(largest)), 0), 4))
    blocks: list[Block] = [
        Paragraph(language.pair(name, language.typeset(indicator.meaning).rstrip(".") + ".")),
        _table(subject, results.latest, f"{name} ({unit}), {results.latest.period}", digits),
    ]
    overall = results.where(measure=results.distinct("measure")[0], state="", cause="")
    if len(overall.known.distinct("year")) > 1 and len(overall.distinct("length")) == 1:
        panels = [
            trends.panel(subject, overall, age, "" if basis else words.age_heading(age))
            for age in ages
        ]
        title = language.pair(name, words.measure(m)) if (m := overall.first.measure) else name
        blocks += figure(language, title, unit, subject.period_heading, panels, digits=digits)
    return blocks


def _table(subject: Subject, latest: Results, caption: str, digits: int) -> Table:
    language, words = subject.language, subject.words
    sexes = latest.sexes
    has_basis = INDICATORS[latest.first.indicator].basis  # its age is the first of many

    def place(row: Result) -> tuple[str, str, str, int]:
        return row.cause, row.measure, row.state, row.age

    rows: list[Row] = []
    for (cause, measure, state, age), same in groupby(sorted(latest, key=place), place):
        parts = (
            cause and words.cause(cause),
            measure and words.measure(measure),
            state and words.state(measure, state),
            "" if has_basis else words.age_heading(age),
        )
        points = {row.sex: row.point() for row in same}
        cells = (cell(language, points.get(sex), digits) for sex in sexes)
        rows.append([" · ".join(filter(None, parts)) or language.say("other.all"), *cells])
    note = language.say("other.first_rows", count=MOST_ROWS) if len(rows) > MOST_ROWS else ""
    return Table(caption, words.header("indicator", sexes), rows[:MOST_ROWS], note)
