"""Life expectancy and EVSI over time."""

from collections.abc import Iterator

from reports.content import Block, Panel, Paragraph, Point, Section, Series
from reports.exhibits import figure
from reports.results import Results, course
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.language.say
    life = subject.expectancies()
    if len(life.known.distinct("year")) < 2:
        return
    introduction = say("trends.introduction")
    if subject.measures:
        introduction += " " + say("trends.evsi")
    blocks: list[Block] = [Paragraph(introduction)]
    heading = subject.period_heading
    panels = [panel(subject, life, age, words.age_heading(age)) for age in subject.two_ages(life)]
    blocks += figure(language, say("words.life_expectancy"), say("words.in_years"), heading, panels)

    for measure in subject.measures:
        evsi = subject.expectancies(measure)
        if len(evsi.known.distinct("year")) < 2:
            continue
        ages = subject.two_ages(evsi)
        shares = subject.read("evsi_share", measure=measure, age=ages)
        panels = [
            panel(subject, rows, age, say(key, age=words.age(age)))
            for rows, key in ((evsi, "trends.years_panel"), (shares, "trends.share_panel"))
            for age in ages
        ]
        title = say("trends.evsi_figure", measure=words.measure(measure))
        blocks += figure(language, title, say("trends.evsi_unit"), heading, panels)
    yield Section("trends", say("trends.title"), blocks)


def panel(subject: Subject, results: Results, age: int, title: str) -> Panel:
    results = results.where(age=age)
    lines = [
        Series(subject.words.sex(sex), by_year(subject, results.where(sex=sex)), sex)
        for sex in results.apart
    ]
    return Panel("years", title, lines)


def by_year(subject: Subject, results: Results) -> list[Point]:
    """One series' points. A break in a year that has no figure falls on the next that has."""
    breaks = subject.snap.classifications.breaks(results.first.measure) if results else ()
    return course(results.by_period(), breaks)
