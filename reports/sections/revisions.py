"""What has changed in the main figures since the release before, and what brought it about."""

from collections.abc import Iterator
from dataclasses import replace

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL, SEXES
from reports import provenance
from reports.cells import cell
from reports.content import Block, Paragraph, Point, Row, Section, Table
from reports.results import BLANK, Result
from reports.sections.subject import Subject

MOST_ROWS = 20
DIGITS = 2


def sections(subject: Subject) -> Iterator[Section]:
    snap, say = subject.snap, subject.language.say
    if (before := subject.ask(provenance.release_before)) is None:
        return
    old, new = _main_figures(subject, before), _main_figures(subject, snap)
    if not any(row.known for row in old.values()):
        return
    added, revised, withdrawn = provenance.compared(old, new, DIGITS)
    counts = {"new": len(added), "revised": len(revised), "withdrawn": len(withdrawn)}
    summary = say(
        "revisions.summary" if any(counts.values()) else "revisions.unchanged",
        release=before.release,
        **{name: subject.language.number(count, 0) for name, count in counts.items()},
    )
    blocks: list[Block] = [Paragraph(summary)]
    if any(counts.values()):
        own = subject.loads(before) | subject.loads(snap)
        blocks += map(Paragraph, provenance.changes_since(subject.language, before, snap, own))
    revised.sort(key=lambda key: -abs(new[key].value - old[key].value))
    hidden = {key for key, row in new.items() if "confidential" in row.flags}  # not printed again
    if changed := [*revised, *(key for key in withdrawn if key not in hidden)]:
        pairs = [(old[key], new.get(key)) for key in sorted(changed[:MOST_ROWS])]
        note = say("revisions.largest", count=MOST_ROWS) if len(changed) > MOST_ROWS else ""
        blocks.append(_table(subject, pairs, note))
    yield Section("revisions", say("revisions.title"), blocks)


def _main_figures(subject: Subject, snap: Snapshot) -> dict[tuple[object, ...], Result]:
    ages = {a for m in ("", *subject.measures) for a in subject.two_ages(subject.expectancies(m))}
    rows = replace(subject, snap=snap, answers={}).read_any_period(
        "life_expectancy", "evsi", age=ages
    )
    return {
        (row.measure, row.age, row.year, (*SEXES, ALL).index(row.sex)): row
        for row in rows
        if row.length == subject.pooled
    }


def _table(subject: Subject, pairs: list[tuple[Result, Result | None]], note: str) -> Table:
    language, words, say = subject.language, subject.words, subject.language.say
    rows: list[Row] = []
    for old, new in pairs:
        heading = [f"{words.expectancy(old.measure)}, {words.age(old.age)}"]
        if heading not in rows:
            rows.append(heading)
        digits = subject.digits(old.indicator, DIGITS)
        now = new.point() if new and new.known else BLANK
        values = [cell(language, p, digits)._replace(interval="") for p in (old.point(), now)]
        change = cell(language, Point("", now.value - old.value), digits, signed=True)
        rows.append([old.period, words.sex(old.sex), *values, change])
    header = [
        *language.each("words", "period sex"),
        *language.each("revisions", "before after change"),
    ]
    return Table(say("revisions.caption"), header, rows, note)
