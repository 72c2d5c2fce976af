"""What the sections on death rates share: each rate's basis, and its change a year."""

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from registry.analysis import trend_methods
from registry.analysis.annual_change import annual_change
from registry.analysis.time_series import Comparison
from reports.content import Figure
from reports.exhibits import same_scale
from reports.language import capitalised
from reports.results import Point, Results, flag_names
from reports.sections import rankings
from reports.sections.subject import Subject
from reports.tables import Cell

ALL_CAUSES = ""


class YearlyChange(NamedTuple):
    percent: Point
    sentence: str
    span: str  # its start and end, in words


Changes = dict[tuple[str, str], YearlyChange]  # by cause and sex


def at_first_age(results: Results) -> Results:
    """The rows whose first age covered is that of the latest period: deliveries may differ."""
    return results.where(age=min(results.latest.distinct("age"), default=0))


def basis(subject: Subject, results: Results) -> str:
    """The ages covered and the standard population."""
    return subject.words.basis(results.first.indicator, results.first.age)


def unit(subject: Subject, results: Results, *more: str) -> str:
    """The unit, then `more`, then the basis."""
    text = subject.language.typeset(results.first.topic.indicator.unit)
    return f"{', '.join([capitalised(text), *more])} · {basis(subject, results)}"


def changes(subject: Subject, results: Results, causes: list[str]) -> Changes:
    """The rates' change a year, where two periods can be compared."""
    if len(results.years) < 2 or not results.first.topic.indicator.is_rate:
        return {}
    asked = Comparison(subject.region, age=results.first.age, pooled=subject.pooled)
    found = subject.ask(annual_change, results.first.indicator, asked, trend_methods.AUTO, causes)
    rows = () if found is None else found.dropna(subset="annual_change").itertuples()
    return {(row.cause, row.sex): _change(subject, row) for row in rows}


def _change(subject: Subject, row: Any) -> YearlyChange:
    flags, years = flag_names(row.flags, without="break"), subject.span(row)
    way = row.direction if row.direction in ("up", "down") else "unclear"
    return YearlyChange(
        Point("", row.annual_change, 0, row.ci_low, row.ci_high, flags),
        subject.say(f"rates.{way}", size=subject.language.number(abs(row.annual_change)), **years),
        subject.say("verdict.span", **years),
    )


def percents(subject: Subject, found: Changes, cause: str, sexes: list[str]) -> list[Cell]:
    """A cause's yearly change for each sex, as printed."""
    each = (found.get((cause, sex)) for sex in sexes)
    return [subject.cell(change.percent if change else None, signed=True) for change in each]


def spans(subject: Subject, found: Iterable[YearlyChange]) -> str:
    """A note on the years that a table's changes cover."""
    texts = sorted({change.span for change in found})
    return subject.say("rates.spans", spans=subject.language.listing(texts, "or"))


def by_cause(subject: Subject, rates: Results) -> tuple[Results, dict[str, int]]:
    """The latest rates of particular causes, and those causes in order with their depths."""
    latest = rates.having(lambda row: row.cause != ALL_CAUSES).latest
    order = rankings.causes(subject, latest.where(sex=latest.together[0])) if latest.known else {}
    return latest, order


def bars(
    subject: Subject, title: str, latest: Results, order: dict[str, int], digits: int = 1
) -> list[Figure]:
    """One period's rates by cause, a panel for each sex. `title` is a phrase's key."""
    if not order:
        return []
    name, bars = subject.words.sex, partial(rankings.bars, subject, order=order)
    panels = [bars(name(sex), latest.where(sex=sex), colour=sex) for sex in latest.apart]
    about = subject.say(title), unit(subject, latest, str(latest.period)), "cause"
    return subject.figure(*about, same_scale(panels), digits=digits)
