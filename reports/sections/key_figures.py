"""The first page's large figures, each with its change and whatever could move it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from registry.analysis.closure_effect import closure_effect
from reports.content import KeyFigure
from reports.language import EVERY_FLAG
from reports.results import Result, Results
from reports.sections import moves, verdict
from reports.sections.moves import LIFE, Reading
from reports.sections.subject import Subject

# Flags that only say how a figure was reached. Every other one is printed beside it.
ROUTINE = (
    *("constant_hazard", "published_table", "bands_straddle", "open_age_lowered"),
    "closed_with_population",
)
MODELLED = ("life_expectancy_modelled", "evsi_modelled")


class Leading(NamedTuple):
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


class KeyIndicator(NamedTuple):
    title: str
    scope: str  # its age, period and measure
    figures: Sequence[KeyFigure]
    caveats: Sequence[str]


def leading(subject: Subject) -> list[Leading]:
    """Life expectancy and the first measure's EVSI; or the model's, if no table could be built."""
    if not subject.expectancies().known:
        modelled = subject.read(*MODELLED).known
        measures = modelled.distinct("measure")[:2]
        return [Leading(m, _first_age(modelled.where(measure=m)), []) for m in measures]
    life, health = _first_age(subject.expectancies()), []
    for measure in subject.measures[:1]:
        rows = _first_age(subject.expectancies(measure))
        health = [Leading(measure, rows, moves.with_verdicts(subject, measure, rows.first.age))]
    # Changes that stand side by side cover the same years, where they can.
    readings = health[0].readings if health else []
    if {(r.sex, r.age, r.life.end) for r in readings} != {(r.sex, r.age, r.period) for r in life}:
        readings = list(moves.of_life(subject, life.first.age))
    return [Leading("", life, readings), *health]


def _first_age(results: Results) -> Results:
    latest = results.latest.known.youngest
    return latest.having(lambda row: row.sex in latest.apart)


def indicators(subject: Subject, found: list[Leading]) -> tuple[list[KeyIndicator], list[str]]:
    """The key indicators, each with its own caveats, and the caveats that they all share."""
    built = [_indicator(subject, each) for each in found]
    shared = [c for each in built[:1] for c in each.caveats if all(c in b.caveats for b in built)]
    return [b._replace(caveats=[c for c in b.caveats if c not in shared]) for b in built], shared


def note(subject: Subject, found: list[Leading]) -> Iterator[str]:
    """Sentences on how to read the key figures."""
    if any(row.ci_low < row.ci_high for each in found for row in each.latest):
        yield subject.say("report.intervals")
    if any(reading.life.is_fitted for each in found for reading in each.readings):
        yield subject.say("overview.fitted")


def share_of_life(subject: Subject, row: Result) -> str:
    """EVSI as a percentage of life expectancy; empty for another indicator, or with no value."""
    if row.indicator != "evsi":
        return ""
    shares = subject.read("evsi_share", measure=row.measure, age=row.age, year=row.year)
    share = shares.where(sex=row.sex).point()
    return subject.language.number(share.value, 0) if share.known else ""


def _indicator(subject: Subject, lead: Leading) -> KeyIndicator:
    language, words = subject.language, subject.words
    scope = [words.age_heading(lead.age), str(lead.latest.period)]
    scope += [words.measure(lead.measure)] if lead.measure else []
    is_evsi = lead.code == "evsi"
    title = words.say("overview.evsi_title") if is_evsi else language.indicator(lead.code)
    figures = [_figure(subject, lead, row) for row in lead.latest]
    return KeyIndicator(title, " · ".join(scope), figures, list(_caveats(subject, lead)))


def _figure(subject: Subject, lead: Leading, row: Result) -> KeyFigure:
    change = next((r.changes[lead.code] for r in lead.readings if r.sex == row.sex), None)
    share = share_of_life(subject, row)
    return KeyFigure(
        row.sex,
        subject.cell(row.point()),
        change.in_words(subject.language, row.period) if change else "",
        change.direction if change else 0,
        unit=subject.language.years(row.value).split()[-1],
        share=share and subject.say("overview.share", share=share),
    )


def _caveats(subject: Subject, lead: Leading) -> Iterator[str]:
    """A sentence on each thing that could move the figure."""
    flags = lead.latest.flags.difference(ROUTINE)
    first = lead.latest.first
    if lead.readings and subject.has_break(lead.measure):
        flags.discard("break")
        yield subject.say("overview.break")
    yield from (subject.language.flag(name) for name in EVERY_FLAG if name in flags)
    if lead.code != LIFE:
        yield from verdict.untested(subject, lead.readings)
    elif effect := subject.ask(closure_effect, subject.region, first.year_from, first.year):
        yield subject.say(
            "overview.closure_lower" if effect.change < 0 else "overview.closure_higher",
            age=effect.open_age,
            years=subject.language.years(abs(effect.change)),
        )
