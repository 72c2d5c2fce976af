"""What has changed in the region's main figures since the release before."""

from collections.abc import Iterator

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from reports import provenance, revisions
from reports.content import Paragraph, Section
from reports.results import BLANK, EVERY_SEX, Period, Point, Results
from reports.revisions import Revised, Revisions
from reports.sections.subject import Subject
from reports.tables import Row, Table, under_headings

MOST_ROWS = 20
DIGITS = 2
EXPECTANCIES = ("life_expectancy", "evsi")


def sections(subject: Subject) -> Iterator[Section]:
    ages = {a for m in ("", *subject.measures) for a in subject.two_ages(subject.expectancies(m))}
    place = subject.region, subject.neighbours.whole
    if not (answer := subject.ask(_since_release, *place, ages, subject.pooled)):
        return
    (before, found, loads), language = answer, subject.language
    changed = any(found.counts.values())
    texts = [found.summary(language, f"revisions.{'summary' if changed else 'unchanged'}", before)]
    texts += revisions.reasons(language, before, subject.snap, loads) if changed else ()
    table = _table(subject, found.listed)
    yield Section("revisions", subject.say("revisions.title"), [*map(Paragraph, texts), table])


def _since_release(
    snap: Snapshot, region: str, whole: str, ages: set[int], length: int
) -> tuple[Snapshot, Revisions, set[int]] | None:
    """The release before, the revisions of its expectancies, and the loads behind either."""
    if (before := revisions.release_before(snap)) is None:
        return None

    def read(moment: Snapshot) -> dict[revisions.Key, Point]:
        rows = Results.read(moment, indicator=EXPECTANCIES, region=region, subgroup=ALL, age=ages)
        return {(r.topic, r.region, r.sex, r.period): r.point() for r in rows.where(length=length)}

    old = read(before)
    loads = provenance.behind(before, region, whole) | provenance.behind(snap, region, whole)
    found = Revisions(old, read(snap), {topic: DIGITS for topic, *_ in old})
    return (before, found, loads) if any(point.known for point in old.values()) else None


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
