"""Causes ranked by the years of life, and of healthy life, that removing them would gain."""

from collections.abc import Iterator

from reports.content import Block, Panel, Paragraph, Section, Series
from reports.figures import figure, same_scale
from reports.sections import rankings
from reports.sections.results import Results
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.language.say
    ages = subject.ages(subject.expectancies())[:1]
    life = subject.read("life_expectancy_gain", age=ages).latest
    if not life.known:
        return
    # EVSI may start later than life expectancy, and the two are compared at the same age.
    gains = subject.read("life_expectancy_gain", "evsi_gain", year=life.rows[0].year)
    measures = [m for m in subject.measures if gains.where(measure=m).known]
    # Without disability by cause, one measure's gains are much like another's.
    informed = {row.measure for row in gains.known if "mortality_only" not in row.flags}
    measures = [measure for measure in measures if measure in informed] or measures[:1]
    age = min(gains.where(measure=measures[0]).known.distinct("age")) if measures else ages[0]
    gains = gains.where(age=age)

    blocks: list[Block] = []
    points: list[str] = []
    for sex in life.together:
        own = gains.where(sex=sex)
        order = rankings.causes(subject, own.where(measure=""))
        order |= {c: d for c, d in rankings.causes(subject, _once(own)).items() if c not in order}
        panels = [
            Panel(
                "bars",
                words.expectancy(measure),
                [Series("", rankings.by_cause(subject, rows, order), _colour(measure))],
            )
            for measure in ("", *measures)
            if (rows := own.where(measure=measure))
        ]
        sentences = list(_largest(subject, own, order, measures[:1]))
        points += sentences[:1]
        blocks += [Paragraph(" ".join(sentences))] * bool(sentences)
        blocks += figure(
            language,
            say("causes.figure", age=words.age(age)),
            say("causes.unit", who=words.who(sex), period=life.period),
            say("words.cause"),
            same_scale(panels),
            note=say("causes.deaths_alone") if measures and measures[0] not in informed else "",
            digits=2,
        )
    if blocks:
        introduction = Paragraph(say("causes.introduction"))
        yield Section("causes", say("causes.title"), [introduction, *blocks], points)


def _once(gains: Results) -> Results:
    """A row for each cause, those that disable without killing included."""
    return Results(list({row.cause: row for row in gains}.values()))


def _colour(measure: str) -> str:
    return "healthy" if measure else "accent"


def _largest(
    subject: Subject, gains: Results, order: dict[str, int], measures: list[str]
) -> Iterator[str]:
    words = subject.words
    for measure in ("", *measures):
        rows = [row for row in gains.where(measure=measure).known if row.cause in order]
        if rows and (best := max(rows, key=lambda row: row.value)).value > 0:
            sentence = subject.language.say(
                "causes.evsi" if measure else "causes.point",
                cause=words.cause(best.cause),
                measure=words.measure(measure),
                age=words.age(best.age),
                years=subject.language.years(best.value),
                who=words.who(best.sex),
                period=best.period,
            )
            yield subject.qualified(sentence, best.period, [best.point()])
