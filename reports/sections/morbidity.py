"""The population linked to each cause, by age and sex (Damiani, Massé and Aubenque)."""

import math
from collections.abc import Iterator
from itertools import pairwise

from registry.methods.morbidity import GROUP_STARTS
from reports.cells import cell
from reports.content import Block, Member, Paragraph, Point, Row, Section, Table
from reports.sections import rankings
from reports.sections.subject import Subject

BY_AGE, MEAN = "linked_prevalence", "linked_prevalence_mean"


def sections(subject: Subject) -> Iterator[Section]:
    words, say = subject.words, subject.language.say
    results = subject.read(BY_AGE, MEAN).latest
    if not results.known:
        return
    starts = GROUP_STARTS.tolist()
    groups = [words.band(start, end - 1) for start, end in pairwise([*starts, math.nan])]
    columns = [*((BY_AGE, age) for age in starts), (MEAN, starts[0])]
    blocks: list[Block] = [
        Paragraph(say("morbidity.introduction")),
        Paragraph(say("morbidity.caution"), caution=True),
    ]
    for sex in results.apart:
        of_sex = results.where(sex=sex)
        order = rankings.causes(subject, of_sex.where(indicator=MEAN))
        figures = [
            rankings.by_cause(subject, of_sex.where(indicator=code, age=age), order, scale=100)
            for code, age in columns
        ]
        rows = [_row(subject, *points) for points in zip(*figures, strict=True)]
        caption = say("morbidity.caption", who=words.who(sex), period=results.period)
        header = [say("words.cause"), *groups, say("morbidity.mean")]
        blocks.append(Table(caption, header, rows, say("morbidity.note")))
    yield Section("morbidity", say("morbidity.title"), blocks)


def _row(subject: Subject, *points: Point) -> Row:
    *by_age, mean = points
    if any(point.confidential for point in by_age):  # it could be found from the mean
        mean = mean.withheld()
    cells = (cell(subject.language, point) for point in (*by_age, mean))
    return [Member(mean.label, mean.depth), *cells]
