"""The population linked to each cause, by age and sex (Damiani, Massé and Aubenque)."""

import math
from collections.abc import Iterator
from itertools import pairwise

from registry.methods.morbidity import GROUP_STARTS
from reports.content import Block, Paragraph, Section
from reports.results import Point
from reports.sections import rankings
from reports.sections.subject import Subject
from reports.tables import Member, Row, Table

BY_AGE, MEAN = "linked_prevalence", "linked_prevalence_mean"


def sections(subject: Subject) -> Iterator[Section]:
    say = subject.say
    if not (results := subject.read(BY_AGE, MEAN).latest).known:
        return
    starts = GROUP_STARTS.tolist()
    groups = [subject.words.band(start, end - 1) for start, end in pairwise([*starts, math.nan])]
    columns = [*((BY_AGE, age) for age in starts), (MEAN, starts[0])]
    introduction, caution = subject.language.each("morbidity", "introduction caution")
    blocks: list[Block] = [Paragraph(introduction), Paragraph(caution, caution=True)]
    for sex in results.apart:
        of_sex = results.where(sex=sex)
        order = rankings.causes(subject, of_sex.where(indicator=MEAN))
        figures = [
            rankings.by_cause(subject, of_sex.where(indicator=code, age=age), order, scale=100)
            for code, age in columns
        ]
        rows = [_row(subject, *points) for points in zip(*figures, strict=True)]
        caption = say("morbidity.caption", who=subject.words.who(sex), period=results.period)
        header = [say("words.cause"), *groups, say("morbidity.mean")]
        blocks.append(Table(caption, header, rows, say("morbidity.note")))
    yield Section("morbidity", say("morbidity.title"), blocks)


def _row(subject: Subject, *points: Point) -> Row:
    *by_age, mean = points
    if any(point.confidential for point in by_age):  # it could be found from the mean
        mean = mean.withheld()
    cells = (subject.cell(point) for point in (*by_age, mean))
    return [Member(mean.label, mean.depth), *cells]
