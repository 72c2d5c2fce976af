"""Causes ranked by the years of life, and of healthy life, that removing them would gain."""

from collections.abc import Iterator

from registry.domain.kinds import ALL
from reports.content import Block, Paragraph, Section
from reports.exhibits import same_scale
from reports.results import Results
from reports.sections import rankings
from reports.sections.subject import Subject
from reports.wording import Wording


def sections(subject: Subject) -> Iterator[Section]:
    words, say = subject.words, subject.say
    ages = subject.expectancies().youngest.distinct("age")
    if not (life := subject.read("life_expectancy_gain", age=ages).latest).known:
        return
    gains = subject.read("life_expectancy_gain", "evsi_gain", year=life.first.year)
    measures = [m for m in subject.measures if gains.where(measure=m).known]
    # Without disability by cause, one measure's gains are much like another's.
    informed = {row.measure for row in gains.known if "mortality_only" not in row.flags}
    measures = [measure for measure in measures if measure in informed] or measures[:1]
    # EVSI may start later than life expectancy, and the two are compared at the same age.
    age = gains.where(measure=measures[0]).youngest.first.age if measures else ages[0]
    title = say("causes.figure" if measures else "causes.life_figure", age=words.age(age))
    note = say("causes.deaths_alone") if measures and measures[0] not in informed else ""
    digits = subject.digits("evsi_gain" if measures else "life_expectancy_gain", 2)
    gains, points = gains.where(age=age), []
    blocks: list[Block] = []
    for sex in life.together:
        order = rankings.causes(subject, _of_life(gains.where(sex=sex)))
        if sentences := list(_largest(subject, gains.where(sex=sex), order, measures[:1])):
            points.append(sentences[0])
            blocks.append(Paragraph(" ".join(sentences)))
        phrase = "causes.unit" if measures else "words.years_in"
        unit = say(phrase, who=words.who(sex), period=life.period)
        columns = _columns(words, gains, measures, life.apart, sex)
        panels = [rankings.bars(subject, name, rows, order, hue) for name, rows, hue in columns]
        blocks += subject.figure(title, unit, "cause", same_scale(panels), note=note, digits=digits)
    if blocks:
        introduction = Paragraph(say("causes.introduction"))
        yield Section("causes", say("causes.title"), [introduction, *blocks], points)


def _of_life(gains: Results) -> Results:
    """Each cause's gain in life expectancy; 0 for one that has a gain in EVSI alone."""
    harmless = {row.cause: row._replace(value=0) for row in gains}
    return Results((harmless | {row.cause: row for row in gains.where(measure="")}).values())


def _columns(
    words: Wording, gains: Results, measures: list[str], sexes: list[str], sex: str
) -> list[tuple[str, Results, str]]:
    """Each panel's title, rows and colour: by expectancy or, with no EVSI, by sex."""
    if not measures:
        return [(words.sex(s), gains.where(sex=s), s) for s in (sexes if sex == ALL else [sex])]
    colours = {"": "accent"} | dict.fromkeys(measures, "healthy")
    return [(words.expectancy(m), gains.where(sex=sex, measure=m), c) for m, c in colours.items()]


def _largest(
    subject: Subject, gains: Results, order: dict[str, int], measures: list[str]
) -> Iterator[str]:
    """A sentence on the specific cause with the largest gain, for each expectancy."""
    specific = [c for c in order if not rankings.is_catch_all(subject, c)]
    for measure in ("", *measures):
        rows = [row for row in gains.where(measure=measure).known if row.cause in specific]
        if rows and (best := max(rows, key=lambda row: row.value)).value > 0:
            # The greatest cause may be one that has no figure.
            of_life = "causes.point" if len(rows) == len(specific) else "causes.partial"
            years = subject.language.years(best.value)
            yield subject.sentence("causes.evsi" if measure else of_life, best, years=years)
