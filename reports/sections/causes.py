"""Causes ranked by the years of life, and of healthy life, that removing them would gain."""

from collections.abc import Iterator

from registry.domain.kinds import ALL
from reports.content import Block, Panel, Paragraph, Section, Series
from reports.exhibits import figure, same_scale
from reports.results import Results
from reports.sections import rankings
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.language.say
    ages = subject.ages(subject.expectancies())[:1]
    life = subject.read("life_expectancy_gain", age=ages).latest
    if not life.known:
        return
    # EVSI may start later than life expectancy, and the two are compared at the same age.
    gains = subject.read("life_expectancy_gain", "evsi_gain", year=life.first.year)
    measures = [m for m in subject.measures if gains.where(measure=m).known]
    # Without disability by cause, one measure's gains are much like another's.
    informed = {row.measure for row in gains.known if "mortality_only" not in row.flags}
    measures = [measure for measure in measures if measure in informed] or measures[:1]
    age = min(gains.where(measure=measures[0]).known.distinct("age")) if measures else ages[0]
    gains = gains.where(age=age)

    blocks: list[Block] = []
    points: list[str] = []
    for sex in life.together:
        of_sex = gains.where(sex=sex)
        order = rankings.causes(subject, _once(of_sex))
        if measures:
            columns = [
                (words.expectancy(m), of_sex.where(measure=m), _colour(m)) for m in ("", *measures)
            ]
            unit = say("causes.unit", who=words.who(sex), period=life.period)
        else:  # there is room for each sex
            sexes = life.apart if sex == ALL else [sex]
            columns = [(words.sex(each), gains.where(sex=each), each) for each in sexes]
            unit = say("words.years_in", period=life.period)
        panels = [
            Panel("bars", title, [Series("", rankings.by_cause(subject, rows, order), colour)])
            for title, rows, colour in columns
        ]
        sentences = list(_largest(subject, of_sex, order, measures[:1]))
        if sentences:
            points.append(sentences[0])
            blocks.append(Paragraph(" ".join(sentences)))
        blocks += figure(
            language,
            say("causes.figure" if measures else "causes.life_figure", age=words.age(age)),
            unit,
            say("words.cause"),
            same_scale(panels),
            note=say("causes.deaths_alone") if measures and measures[0] not in informed else "",
            digits=subject.digits("evsi_gain" if measures else "life_expectancy_gain", 2),
        )
    if blocks:
        introduction = Paragraph(say("causes.introduction"))
        yield Section("causes", say("causes.title"), [introduction, *blocks], points)


def _once(gains: Results) -> Results:
    """Each cause's gain in life expectancy; 0 for one that has a gain in EVSI alone."""
    harmless = {row.cause: row._replace(value=0) for row in gains}
    return Results(list((harmless | {row.cause: row for row in gains.where(measure="")}).values()))


def _colour(measure: str) -> str:
    return "healthy" if measure else "accent"


def _largest(
    subject: Subject, gains: Results, order: dict[str, int], measures: list[str]
) -> Iterator[str]:
    specific = [c for c in order if not rankings.is_catch_all(subject, c)]
    for measure in ("", *measures):
        rows = [row for row in gains.where(measure=measure).known if row.cause in specific]
        if rows and (best := max(rows, key=lambda row: row.value)).value > 0:
            # The greatest cause may be one that has no figure.
            of_life = "causes.point" if len(rows) == len(specific) else "causes.partial"
            years = subject.language.years(best.value)
            yield subject.sentence("causes.evsi" if measure else of_life, best, years=years)
