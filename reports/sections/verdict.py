"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

from collections.abc import Iterator
from itertools import chain

from reports.content import Block, Paragraph, Section
from reports.sections import moves
from reports.sections.moves import LIFE, Reading
from reports.sections.subject import Subject
from reports.tables import Row, Table, under_headings

VERBS = {1: "rose", -1: "fell", 0: "stable"}


def sections(subject: Subject) -> Iterator[Section]:
    say, points = subject.say, list[str]()
    blocks: list[Block] = []
    for measure in subject.measures:
        if len((evsi := subject.expectancies(measure)).years) < 2:
            continue
        by_age = (moves.with_verdicts(subject, measure, age) for age in subject.two_ages(evsi))
        readings = list(chain.from_iterable(by_age))
        if subject.has_break(measure):
            warning = "verdict.limited" if readings else "verdict.impossible"
            blocks.append(Paragraph(say(warning, measure=subject.words.measure(measure)), True))
        if readings:
            points = points or [_sentence(subject, r) for r in readings if r.age == readings[0].age]
            blocks.append(_table(subject, measure, readings))
    if blocks:
        opening = map(Paragraph, [" ".join(points), say("verdict.introduction")])
        yield Section("verdict", say("verdict.title"), [*opening, *blocks], points)


def untested(subject: Subject, readings: list[Reading]) -> list[str]:
    """A warning if a change has no standard error; otherwise empty."""
    if all(reading.is_tested for reading in readings):
        return []
    measure = subject.words.measure(readings[0].measure)
    return [subject.say("verdict.untested", measure=measure)]


def _sentence(subject: Subject, reading: Reading) -> str:
    words, life, evsi = subject.words, reading.life, reading.changes["evsi"]

    def move(code: str) -> str:
        size = abs(reading.changes[code].size.value)
        text = subject.language.years(size, subject.digits(code, 2 if size < 0.1 else 1))
        return subject.say(f"verdict.{VERBS[reading.changes[code].direction]}", years=text)

    still = life.direction == evsi.direction == 0
    sentence = subject.say(
        "verdict.still" if still else "verdict.point",
        start=life.start,
        end=life.end,
        who=words.who(reading.sex),
        age=words.age(reading.age),
        measure=words.measure(reading.measure),
        life=move(LIFE),
        evsi=move("evsi"),
    )
    meaning = [] if still else [subject.say(f"meanings.{reading.verdict}")]
    marked = subject.marked(sentence, life.end, [evsi.size])
    return " ".join([marked, *meaning, *untested(subject, [reading])])


def _table(subject: Subject, measure: str, readings: list[Reading]) -> Table:
    words, say = subject.words, subject.say
    rows: list[tuple[str, Row]] = []
    for reading in readings:
        phrase = "verdict.fitted_span" if (life := reading.life).is_fitted else "verdict.span"
        years = say(phrase, count=life.periods, start=life.start, end=life.end)
        changes = (subject.cell(each.size, signed=True) for each in reading.changes.values())
        row: Row = [words.sex(reading.sex), say(f"verdicts.{reading.verdict}"), *changes]
        rows.append((f"{words.age_heading(reading.age)}, {years}", row))
    columns = subject.language.each("verdict", "verdict life_change evsi_change share_change")
    notes = [_meaning(subject, verdict) for verdict in dict.fromkeys(r.verdict for r in readings)]
    notes += untested(subject, readings)
    if any(reading.life.end.first <= reading.life.start.last for reading in readings):
        notes.append(say("verdict.overlap"))
    caption = say("verdict.caption", measure=words.measure(measure))
    return Table(caption, [say("words.sex"), *columns], under_headings(rows), " ".join(notes))


def _meaning(subject: Subject, verdict: str) -> str:
    name, meaning = (subject.say(f"{table}.{verdict}") for table in ("verdicts", "meanings"))
    return subject.language.pair(name, meaning[:1].lower() + meaning[1:])
