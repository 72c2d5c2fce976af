"""Days in and out of hospital, with and without each cause: Millar and Hill's table and charts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from reports.content import Block, Paragraph, Section
from reports.exhibits import figure
from reports.results import Point, Results
from reports.sections import rankings
from reports.sections.subject import Subject
from reports.tables import Member, Row, Table

PAPERS_AGE = 45
OUT, IN = "days_out_of_hospital", "hospital_days"
LEVELS = OUT, IN, "hospital_ratio"
EFFECTS = ("more", "fewer", "only_fewer", "no_deaths")  # on days in hospital, as phrases
SLIGHT = 0.05  # days: a change that prints as zero


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.say
    if not (latest := subject.read(IN).latest.known):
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
        freed, added = (of_sex.where(indicator=f"{code}_change") for code in (OUT, IN))
        panels = [
            rankings.bars(subject, say("hospital.out"), freed, order, "accent"),
            rankings.bars(subject, say("hospital.in"), added, order, "series1"),
        ]
        blocks.append(_reading(subject, zip(order, *(p.points for p in panels), strict=True)))
        blocks.append(_table(subject, of_sex, order, say("hospital.caption", **when)))
        about = say("hospital.figure"), say("hospital.unit", **when), say("hospital.removed")
        blocks += figure(language, *about, panels, note=say("charts.scales"))
    yield Section("hospital", say("hospital.title"), blocks, points)


def _effect(out: Point, inside: Point) -> str:
    """Which of `EFFECTS` removing a cause has; empty if it is slight, or its days are unknown."""
    if not (out.known and abs(inside.value) >= SLIGHT) or "mortality_only" in inside.flags:
        return ""
    if "mortality_unchanged" in inside.flags:
        return "no_deaths"
    if out.value + inside.value >= SLIGHT:
        return "more" if inside.value > 0 else "fewer"
    return "only_fewer" if inside.value < 0 else ""


def _reading(subject: Subject, changes: Iterable[tuple[str, Point, Point]]) -> Paragraph:
    """A sentence on each effect, with the specific causes whose removal has it."""
    say, names = subject.say, defaultdict(list)
    for cause, out, inside in changes:
        if not rankings.is_catch_all(subject, cause):
            names[_effect(out, inside)].append(say("words.quoted", text=out.label))
    listed = {each: subject.language.listing(names[each], "or") for each in EFFECTS if names[each]}
    return Paragraph(" ".join(say(f"hospital.{each}", causes=listed[each]) for each in listed))


def _table(subject: Subject, results: Results, order: dict[str, int], caption: str) -> Table:
    def row(heading: Member, cause: str) -> Row:
        suffix = "_cause_deleted" if cause else ""
        own = results.where(cause=cause)
        out, inside, ratio = (own.where(indicator=code + suffix).point() for code in LEVELS)
        total = out._replace(value=out.value + inside.value, flags=(*out.flags, *inside.flags))
        columns = ((total, 0), (out, 0), (inside, 1), (ratio, 1))
        return [heading, *(subject.cell(*each).without_interval for each in columns)]

    rows = [row(Member(subject.say("hospital.none"), 0), "")]
    rows += [row(Member(subject.words.cause(code), depth), code) for code, depth in order.items()]
    return Table(caption, subject.language.each("hospital", "removed total out in ratio"), rows)
