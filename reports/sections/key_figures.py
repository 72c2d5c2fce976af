"""The first page's large figures, each with its change and whatever could move it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from registry.analysis.closure_effect import closure_effect
from registry.domain.flags import Flag
from reports.cells import cell
from reports.first_page import KeyFigure, KeyIndicator
from reports.results import Results
from reports.sections import moves, verdict
from reports.sections.moves import LIFE, Reading
from reports.sections.subject import Subject

# Flags that only say how a figure was reached. Every other one is printed beside it.
ROUTINE = (
    *("constant_hazard", "published_table", "bands_straddle", "open_age_lowered"),
    "closed_with_population",
)
MODELLED = ("life_expectancy_modelled", "evsi_modelled")


@dataclass(frozen=True)
class Leading:
    """An expectancy at its first age and in its latest period, with each sex's change."""

    measure: str
    latest: Results
    readings: list[Reading]

    @property
    def code(self) -> str:
        return self.latest.first.indicator

    @property
    def age(self) -> int:
        return self.latest.first.age


def leading(subject: Subject) -> list[Leading]:
    """Life expectancy and the first measure's EVSI; or the model's, if no table could be built."""
    series = [subject.expectancies(measure) for measure in ("", *subject.measures[:1])]
    if not series[0].known:
        modelled = subject.read(*MODELLED).known
        series = [modelled.where(measure=m) for m in modelled.distinct("measure")[:2]]
        return [Leading(s.first.measure, _first_age(s), []) for s in series]
    life, *health = map(_first_age, series)
    found = [
        Leading(m := rows.first.measure, rows, moves.with_verdicts(subject, [m], rows.first.age))
        for rows in health
    ]
    # Changes that stand side by side cover the same years, where they can.
    readings = [reading for each in found for reading in each.readings]
    if {(r.sex, r.age, r.end) for r in readings} != {(r.sex, r.age, r.year) for r in life}:
        readings = moves.of_life(subject, life.first.age)
    return [Leading("", life, readings), *found]


def _first_age(results: Results) -> Results:
    latest = results.latest.known
    latest = latest.where(age=latest.distinct("age")[0])
    return Results([row for sex in latest.apart for row in latest.where(sex=sex)])


def indicators(subject: Subject, found: list[Leading]) -> tuple[list[KeyIndicator], list[str]]:
    """The key indicators, each with its own caveats, and the caveats that they all share."""
    built = [_indicator(subject, each) for each in found]
    shared = [c for each in built[:1] for c in each.caveats if all(c in b.caveats for b in built)]
    return [replace(b, caveats=[c for c in b.caveats if c not in shared]) for b in built], shared


def note(subject: Subject, found: list[Leading]) -> str:
    say, readings = subject.language.say, [r for each in found for r in each.readings]
    intervals = any(row.ci_low < row.ci_high for each in found for row in each.latest)
    notes = {"report.intervals": intervals, "overview.fitted": any(r.is_fitted for r in readings)}
    return " ".join(say(phrase) for phrase, applies in notes.items() if applies)


def _indicator(subject: Subject, lead: Leading) -> KeyIndicator:
    language, words, first = subject.language, subject.words, lead.latest.first
    shares = Results([])
    if lead.code == "evsi":
        shares = subject.read("evsi_share", measure=lead.measure, age=lead.age, year=first.year)
    figures = []
    for row in lead.latest:
        unit = language.years(row.value).split()[-1]
        figure = KeyFigure(words.sex(row.sex), cell(language, row.point()), unit)
        for share in shares.where(sex=row.sex).known:
            text = language.say("overview.share", share=language.number(share.value, 0))
            figure = replace(figure, share=text)
        for reading in (reading for reading in lead.readings if reading.sex == row.sex):
            figure = _with_change(subject, figure, lead, reading)
        figures.append(figure)
    scope = [words.age_heading(lead.age), first.period]
    scope += [words.measure(lead.measure)] if lead.measure else []
    title = (
        language.say("overview.evsi_title")
        if lead.code == "evsi"
        else language.indicator(lead.code)
    )
    return KeyIndicator(title, " · ".join(scope), figures, list(_caveats(subject, lead)))


def _with_change(subject: Subject, figure: KeyFigure, lead: Leading, reading: Reading) -> KeyFigure:
    language, direction = subject.language, reading.direction(lead.code)
    up_to_now = reading.end == lead.latest.first.year
    when = language.say(
        "overview.since" if up_to_now else "overview.between", **moves.span(subject, reading)
    )
    size = language.number(reading.changes[lead.code].value, signed=True)
    phrase = ("" if direction else "no_") + ("trend" if reading.is_fitted else "change")
    text = language.say(f"overview.{phrase}", size=size, when=when)
    return replace(figure, change=text, direction=direction)


def _caveats(subject: Subject, lead: Leading) -> Iterator[str]:
    language, flags = subject.language, lead.latest.flags.difference(ROUTINE)
    first = lead.latest.first
    if lead.readings and subject.has_break(lead.measure):
        flags.discard("break")
        yield language.say("overview.break")
    yield from (language.flag(name) for flag in Flag if (name := str(flag.name).lower()) in flags)
    if lead.code != LIFE:
        yield from verdict.untested(subject, lead.readings)
    elif effect := subject.ask(closure_effect, subject.region, first.year_from, first.year):
        yield language.say(
            "overview.closure_lower" if effect.change < 0 else "overview.closure_higher",
            age=effect.open_age,
            years=language.years(abs(effect.change)),
        )
