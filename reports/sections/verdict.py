"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

from collections.abc import Iterator

from reports.cells import cell
from reports.content import Block, Paragraph, Row, Section, Table
from reports.sections import moves
from reports.sections.moves import LIFE, Reading, span
from reports.sections.subject import Subject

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
        for reading in moves.with_verdicts(subject, [m for m in measures if age in asked[m]], age)
    ]
    blocks: list[Block] = []
    points: list[str] = []
    for measure in measures:
        of_measure = [reading for reading in readings if reading.measure == measure]
        if subject.has_break(measure):
            warning = "verdict.limited" if of_measure else "verdict.impossible"
            blocks.append(Paragraph(say(warning, measure=subject.words.measure(measure)), True))
        if of_measure:
            first = [reading for reading in of_measure if reading.age == of_measure[0].age]
            points = points or [_sentence(subject, reading) for reading in first]
            blocks.append(_table(subject, measure, of_measure))
    if blocks:
        opening = [Paragraph(" ".join(points))] if points else []
        blocks = [*opening, Paragraph(say("verdict.introduction")), *blocks]
        yield Section("verdict", say("verdict.title"), blocks, points)


def untested(subject: Subject, readings: list[Reading]) -> list[str]:
    if all(reading.is_tested for reading in readings):
        return []
    measure = subject.words.measure(readings[0].measure)
    return [subject.language.say("verdict.untested", measure=measure)]


def _sentence(subject: Subject, reading: Reading) -> str:
    language, words, years = subject.language, subject.words, span(subject, reading)

    def move(code: str) -> str:
        size = abs(reading.changes[code].value)
        text = language.years(size, subject.digits(code, 2 if size < 0.1 else 1))
        return language.say(f"verdict.{VERBS[reading.direction(code)]}", years=text)

    still = reading.direction(LIFE) == reading.direction("evsi") == 0
    sentence = language.say(
        "verdict.still" if still else "verdict.point",
        **years,
        who=words.who(reading.sex),
        age=words.age(reading.age),
        measure=words.measure(reading.measure),
        life=move(LIFE),
        evsi=move("evsi"),
    )
    qualified = subject.qualified(sentence, years["end"], [reading.changes["evsi"]])
    meaning = [] if still else [language.say(f"meanings.{reading.verdict}")]
    return " ".join([qualified, *meaning, *untested(subject, [reading])])


def _table(subject: Subject, measure: str, readings: list[Reading]) -> Table:
    language, words, say = subject.language, subject.words, subject.language.say
    rows: list[Row] = []
    for reading in readings:
        phrase = "verdict.fitted_span" if reading.is_fitted else "verdict.span"
        years = say(phrase, count=reading.periods, **span(subject, reading))
        heading = f"{words.age_heading(reading.age)}, {years}"
        if [heading] not in rows:
            rows.append([heading])
        changes = (cell(language, change, signed=True) for change in reading.changes.values())
        rows.append([words.sex(reading.sex), say(f"verdicts.{reading.verdict}"), *changes])
    columns = language.each("verdict", "verdict life_change evsi_change share_change")
    meanings = {r.verdict: say(f"meanings.{r.verdict}") for r in readings}
    notes = [
        language.pair(say(f"verdicts.{verdict}"), meaning[:1].lower() + meaning[1:])
        for verdict, meaning in meanings.items()
    ]
    notes += untested(subject, readings)
    if any(reading.end - reading.start < subject.pooled for reading in readings):
        notes.append(say("verdict.overlap"))
    caption = say("verdict.caption", measure=words.measure(measure))
    return Table(caption, [say("words.sex"), *columns], rows, " ".join(notes))
