"""Life expectancy divided between states of health, and survival in them."""

from collections.abc import Iterator

from registry.domain.kinds import HEALTHY
from reports.content import Block, Figure, Panel, Paragraph, Section, Series
from reports.figures import figure
from reports.sections import survival
from reports.sections.results import Results
from reports.sections.subject import Subject
from reports.theme import series_colour


def sections(subject: Subject) -> Iterator[Section]:
    say = subject.language.say
    blocks: list[Block] = []
    for measure in subject.measures:
        evsi = subject.expectancies(measure).latest
        others = subject.read(
            "years_in_state", "weighted_expectancy", measure=measure, year=evsi.rows[0].year
        )
        blocks += _by_state(subject, measure, evsi, others.where(indicator="years_in_state"))
        blocks += _weighted(subject, measure, others.where(indicator="weighted_expectancy").known)
    if blocks:
        introduction = Paragraph(say("health.introduction"))
        yield Section("health", say("health.title"), [introduction, *blocks, *survival.of(subject)])


def _by_state(subject: Subject, measure: str, evsi: Results, disabled: Results) -> list[Figure]:
    language, words = subject.language, subject.words
    weight = subject.snap.known.weight
    states = sorted(disabled.distinct("state"), key=lambda state: -(weight(measure, state) or 0))
    layers = [
        (words.state(measure, HEALTHY), evsi, "healthy"),
        *(
            (words.state(measure, state), disabled.where(state=state), series_colour(index))
            for index, state in enumerate(states)
        ),
    ]

    def layer(age: int, name: str, rows: Results, colour: str) -> Series:
        sexes = enumerate(evsi.apart)
        points = [rows.where(age=age, sex=sex).point(words.sex(sex), x) for x, sex in sexes]
        return Series(name, points, colour)

    panels = [
        Panel("stacks", words.age_heading(age), [layer(age, *each) for each in layers])
        for age in subject.two_ages(evsi)
    ]
    return figure(
        language,
        language.say("health.figure", measure=words.measure(measure)),
        language.say("words.years_in", period=evsi.period),
        language.say("words.sex"),
        panels,
        note=language.say("health.totals"),
    )


def _weighted(subject: Subject, measure: str, results: Results) -> Iterator[Paragraph]:
    words = subject.words
    for age in subject.ages(results)[:1]:
        points = {sex: results.where(age=age, sex=sex).point() for sex in results.apart}
        sentence = subject.language.say(
            "health.weighted",
            age=words.age(age),
            measure=words.measure(measure),
            period=results.period,
            values=words.years_by_sex(points),
        )
        yield Paragraph(subject.qualified(sentence, results.period, points.values()))
