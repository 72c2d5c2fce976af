"""What the sections on death rates share: each rate's basis, and its change a year."""

from dataclasses import dataclass

from registry.analysis import trend_methods
from registry.analysis.annual_change import annual_change
from registry.analysis.time_series import Comparison
from registry.indicators.catalogue import INDICATORS
from reports.content import Figure, Point
from reports.exhibits import figure
from reports.language import capitalised
from reports.results import Results, flag_names
from reports.sections import rankings
from reports.sections.moves import span
from reports.sections.subject import Subject

ALL_CAUSES = ""


@dataclass(frozen=True)
class YearlyChange:
    percent: Point
    direction: str  # "up", "down", or anything else where it is not clear
    years: dict[str, str]  # its start and end

    def in_words(self, subject: Subject) -> str:
        way = self.direction if self.direction in ("up", "down") else "unclear"
        size = subject.language.number(abs(self.percent.value))
        return subject.language.say(f"rates.{way}", size=size, **self.years)


def at_first_age(results: Results) -> Results:
    """The rows whose first age covered is that of the latest period: deliveries may differ."""
    return results.where(age=min(results.latest.distinct("age"), default=0))


def basis(subject: Subject, results: Results) -> str:
    """The ages covered and the standard population."""
    return subject.basis(results.first.indicator, results.first.age)


def unit(subject: Subject, results: Results, *more: str) -> str:
    text = subject.language.typeset(INDICATORS[results.first.indicator].unit)
    return f"{', '.join([capitalised(text), *more])} · {basis(subject, results)}"


def changes(
    subject: Subject, results: Results, causes: list[str]
) -> dict[tuple[str, str], YearlyChange]:
    """The yearly change by cause and sex, where two periods can be compared."""
    first = results.first
    if len(results.known.distinct("year")) < 2:
        return {}
    asked = Comparison(subject.region, age=first.age, pooled=subject.pooled)
    found = subject.ask(annual_change, first.indicator, asked, trend_methods.AUTO, causes)
    if found is None:
        return {}
    return {
        (row.cause, row.sex): YearlyChange(
            Point(
                "", row.annual_change, 0, row.ci_low, row.ci_high, flag_names(row.flags, "break")
            ),
            row.direction,
            span(subject, row),
        )
        for row in found.dropna(subset="annual_change").itertuples()
    }


def spans(subject: Subject, found: list[YearlyChange]) -> str:
    """A note on the years that a table's changes cover."""
    say = subject.language.say
    texts = sorted({say("verdict.span", **each.years) for each in found})
    return say("rates.spans", spans=subject.language.listing(texts, "or")) if texts else ""


def bars(
    subject: Subject, title: str, latest: Results, order: dict[str, int], digits: int = 1
) -> list[Figure]:
    """One period's rates by cause, a panel for each sex. `title` is a phrase's key."""
    say = subject.language.say
    by_sex = {sex: rankings.by_cause(subject, latest.where(sex=sex), order) for sex in latest.apart}
    about = say(title), unit(subject, latest, latest.period), say("words.cause")
    return figure(subject.language, *about, subject.row_panels("bars", by_sex), digits=digits)
