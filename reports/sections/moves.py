"""How the region's expectancies have changed, for each sex."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from registry.analysis import trend_methods
from registry.analysis.selection import NoFigures
from registry.analysis.time_series import Comparison, time_series
from registry.analysis.trend import trend
from reports.changes import Change, change_over
from reports.results import Point, flag_names
from reports.sections.subject import Subject

LIFE = "life_expectancy"


class Reading(NamedTuple):
    """A population's changes between the same two periods, by indicator."""

    sex: str
    measure: str
    age: int
    changes: dict[str, Change]
    verdict: str = ""

    @property
    def life(self) -> Change:
        return self.changes[LIFE]

    @property
    def is_tested(self) -> bool:
        return all(change.is_tested for change in self.changes.values())


def with_verdicts(subject: Subject, measure: str, age: int) -> list[Reading]:
    """Each sex's change in life expectancy, in that measure's EVSI, and in its share."""
    measures = subject.measures  # all are asked for, so that one answer serves each
    sexes = {sex for each in measures for sex in subject.expectancies(each).apart}
    asked = Comparison(subject.region, sexes, measure=measures, age=age, pooled=subject.pooled)
    found = subject.ask(trend, asked, trend_methods.AUTO)
    return [
        Reading(row.sex, measure, row.age, dict(_changes(subject, row)), row.verdict)
        for row in (() if found is None else found.itertuples())
        if row.verdict and row.measure == measure and row.sex in subject.expectancies(measure).apart
    ]


def of_life(subject: Subject, age: int) -> Iterator[Reading]:
    """Each sex's change in life expectancy alone, over its latest stretch without a break."""
    asked = Comparison(subject.region, subject.expectancies().apart, age=age, pooled=subject.pooled)
    exact = subject.read(LIFE, age=age, rounded=False)
    for series in time_series(subject.snap, [LIFE], asked):
        points = [row.point(x=row.year) for row in exact.where(sex=series.sex)]
        with suppress(NoFigures):
            change = change_over(subject.snap, LIFE, points, series.span(asked))
            yield Reading(series.sex, "", age, {LIFE: change})


def _changes(subject: Subject, row: Any) -> Iterator[tuple[str, Change]]:
    flags = flag_names(row.flags, without="break")  # a span may start with one, but crosses none
    for code in (LIFE, "evsi", "evsi_share"):
        size, low, high = (getattr(row, f"{code}_{part}") for part in ("change", "low", "high"))
        point = Point("", size, 0, low, high, flags)
        yield code, Change(point, **subject.span(row), periods=row.periods)
