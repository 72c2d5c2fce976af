"""What has changed in the region's main figures since the release before."""

from collections.abc import Iterator

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from reports import revisions
from reports.content import Paragraph, Section
from reports.results import BLANK, EVERY_SEX, Period, Point, Results
from reports.revisions import Revised, Revisions
from reports.sections.methods import loads_behind
from reports.sections.subject import Subject
from reports.tables import Row, Table, under_headings

MOST_ROWS = 20
DIGITS = 2


def sections(subject: Subject) -> Iterator[Section]:
    snap, language = subject.snap, subject.language
    if (before := subject.ask(revisions.release_before)) is None:
        return
    old = _main_figures(subject, before)
    if not any(point.known for point in old.values()):
        return
    found = Revisions(old, _main_figures(subject, snap), {topic: DIGITS for topic, *_ in old})
    changed = any(found.counts.values())
    texts = [found.summary(language, f"revisions.{'summary' if changed else 'unchanged'}", before)]
    if changed:
        own = loads_behind(subject, before) | loads_behind(subject, snap)
        texts += revisions.reasons(language, before, snap, own)
    table = [_table(subject, found.listed)] if found.listed else []
    yield Section("revisions", subject.say("revisions.title"), [*map(Paragraph, texts), *table])


def _main_figures(subject: Subject, snap: Snapshot) -> dict[revisions.Key, Point]:
    """Life expectancy and EVSI, at the ages of the table of latest figures."""
    ages = {a for m in ("", *subject.measures) for a in subject.two_ages(subject.expectancies(m))}
    codes = ("life_expectancy", "evsi")
    rows = Results.read(snap, indicator=codes, region=subject.region, subgroup=ALL, age=ages)
    own = rows.where(length=subject.pooled)
    return {(row.topic, row.region, row.sex, row.period): row.point() for row in own}


def _table(subject: Subject, listed: list[Revised]) -> Table:
    each, words = subject.language.each, subject.words
    rows: list[tuple[str, Row]] = []
    for topic, _, sex, period, old, new in sorted(listed[:MOST_ROWS], key=_place):
        digits = subject.digits(topic.code, DIGITS)
        cells = [subject.cell(p if p.known else BLANK, digits).without_interval for p in (old, new)]
        change = subject.cell(Point("", new.value - old.value), digits, signed=True)
        heading = f"{words.expectancy(topic.measure)}, {words.age(topic.age)}"
        rows.append((heading, [str(period), words.sex(sex), *cells, change]))
    header = each("words", "period sex") + each("revisions", "before after change")
    note = subject.say("revisions.largest", count=MOST_ROWS) if len(listed) > MOST_ROWS else ""
    return Table(subject.say("revisions.caption"), header, under_headings(rows), note)


def _place(each: Revised) -> tuple[str, int, Period, int]:
    return each.topic.measure, each.topic.age, each.period, EVERY_SEX.index(each.sex)
