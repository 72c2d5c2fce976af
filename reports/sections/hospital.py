"""Days in and out of hospital, with and without each cause: Millar and Hill's table and charts."""

from collections.abc import Iterable, Iterator
from itertools import compress

from reports.content import Block, Panel, Paragraph, Section, Series
from reports.results import Point, Results
from reports.sections import rankings
from reports.sections.subject import Subject
from reports.tables import Member, Row, Table

PAPERS_AGE = 45
OUT, IN = "days_out_of_hospital", "hospital_days"
LEVELS = OUT, IN, "hospital_ratio"
SLIGHT = 0.05  # days: a change that prints as zero


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.say
    latest = subject.read(IN).latest.known
    if not latest:
        return
    ages = latest.distinct("age")
    age = PAPERS_AGE if PAPERS_AGE in ages else ages[0]
    codes = (*LEVELS, *(f"{c}_cause_deleted" for c in LEVELS), f"{OUT}_change", f"{IN}_change")
    results = subject.read(*codes, year=latest.first.year, age=age)
    blocks: list[Block] = []
    points = []
    for sex in latest.where(age=age).together:
        of_sex = results.where(sex=sex)
        when = {"age": words.age(age), "who": words.who(sex), "period": latest.period}
        inside, outside = (of_sex.where(indicator=code).point() for code in (IN, OUT))
        days = {"days": language.number(inside.value, 0), "out": language.number(outside.value, 0)}
        sentence = say("hospital.introduction", **when, **days)
        points.append(subject.marked(sentence, latest.period, [inside]))
        blocks.append(Paragraph(points[-1]))
        order = rankings.causes(subject, of_sex.where(indicator=f"{OUT}_change"))
        freed, added = (
            rankings.by_cause(subject, of_sex.where(indicator=f"{code}_change"), order)
            for code in (OUT, IN)
        )
        specific = [not rankings.is_catch_all(subject, code) for code in order]
        blocks += _reading(subject, compress(zip(freed, added, strict=True), specific))
        blocks.append(_table(subject, of_sex, order, say("hospital.caption", **when)))
        panels = [
            Panel("bars", say("hospital.out"), [Series("", freed, "accent")]),
            Panel("bars", say("hospital.in"), [Series("", added, "series1")]),
        ]
        unit, note = say("hospital.unit", **when), say("charts.scales")
        blocks += subject.figure(say("hospital.figure"), unit, "removed", panels, note=note)
    yield Section("hospital", say("hospital.title"), blocks, points)


def _reading(subject: Subject, changes: Iterable[tuple[Point, Point]]) -> Iterator[Paragraph]:
    """A paragraph on what each removal does. Causes with unknown hospital days are left out."""
    kinds: dict[str, list[str]] = {"more": [], "fewer": [], "only_fewer": [], "no_deaths": []}
    for out, inside in changes:
        if not (out.known and abs(inside.value) >= SLIGHT) or "mortality_only" in inside.flags:
            continue
        name = subject.say("words.quoted", text=out.label)
        if "mortality_unchanged" in inside.flags:
            kinds["no_deaths"].append(name)
        elif out.value + inside.value >= SLIGHT:
            kinds["more" if inside.value > 0 else "fewer"].append(name)
        elif inside.value < 0:
            kinds["only_fewer"].append(name)
    sentences = [
        subject.say(f"hospital.{kind}", causes=subject.language.listing(names, "or"))
        for kind, names in kinds.items()
        if names
    ]
    if sentences:
        yield Paragraph(" ".join(sentences))


def _table(subject: Subject, results: Results, order: dict[str, int], caption: str) -> Table:
    language = subject.language

    def row(heading: Member, cause: str) -> Row:
        suffix = "_cause_deleted" if cause else ""
        out, inside, ratio = (
            results.where(indicator=code + suffix, cause=cause).point() for code in LEVELS
        )
        total = out._replace(value=out.value + inside.value, flags=(*out.flags, *inside.flags))
        columns = ((total, 0), (out, 0), (inside, 1), (ratio, 1))
        return [heading, *(subject.cell(*each).without_interval for each in columns)]

    rows = [row(Member(subject.say("hospital.none"), 0), "")]
    rows += [row(Member(subject.words.cause(code), depth), code) for code, depth in order.items()]
    header = [subject.say("words.removed"), *language.each("hospital", "total out in ratio")]
    return Table(caption, header, rows)
