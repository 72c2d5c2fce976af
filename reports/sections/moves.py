"""How the region's expectancies have moved: along a line from five periods on, else end to end."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from registry.analysis import trend_methods
from registry.analysis.selection import NoFigures
from registry.analysis.time_series import Comparison, time_series
from registry.analysis.trend import trend
from registry.methods.trends import direction
from reports.content import Point
from reports.language import period
from reports.results import flag_names
from reports.sections.subject import Subject

LIFE = "life_expectancy"


@dataclass(frozen=True)
class Reading:
    """A population's changes between two periods, by indicator."""

    sex: str
    measure: str
    age: int
    start: int
    end: int
    periods: int  # that it rests on
    changes: dict[str, Point]
    verdict: str = ""

    @property
    def is_fitted(self) -> bool:
        return self.periods > 2

    @property
    def is_tested(self) -> bool:
        return all(math.isfinite(change.low) for change in self.changes.values())

    def direction(self, code: str) -> int:
        """1 or -1 for a change that counts, else 0."""
        change = self.changes[code]
        if math.isfinite(change.low):
            return int(change.low > 0) - int(change.high < 0)
        return direction(change.value)


def span(subject: Subject, reading: Any) -> dict[str, str]:
    """The two periods that a reading, or a row of a decomposition, compares."""
    years = {"start": reading.start, "end": reading.end}
    return {name: period(year - subject.pooled + 1, year) for name, year in years.items()}


def with_verdicts(subject: Subject, measures: list[str], age: int) -> list[Reading]:
    sexes = subject.sexes(measures)
    every = set().union(*sexes.values())
    asked = Comparison(subject.region, every, measure=measures, age=age, pooled=subject.pooled)
    if (found := subject.ask(trend, asked, trend_methods.AUTO)) is None:
        return []
    return [
        Reading(
            *(row.sex, row.measure, row.age, row.start, row.end, row.periods),
            {code: _change(row, code) for code in (LIFE, "evsi", "evsi_share")},
            row.verdict,
        )
        for row in found.itertuples()
        if row.verdict and row.sex in sexes[row.measure]
    ]


def of_life(subject: Subject, age: int) -> list[Reading]:
    """Each sex's change in life expectancy alone, over its latest stretch without a break."""
    asked = Comparison(subject.region, subject.expectancies().apart, age=age, pooled=subject.pooled)
    found = []
    for series in time_series(subject.snap, [LIFE], asked):
        try:
            years = trend_methods.periods_used(
                trend_methods.AUTO, series.years(age), series.span(asked)
            )
        except NoFigures:
            continue
        used = series.at(LIFE, age).loc[years]
        move = trend_methods.move(np.array(years, float), used.value.to_numpy(), used.se.to_numpy())
        point = Point("", move.change, 0, move.change - move.margin, move.change + move.margin)
        found.append(Reading(series.sex, "", age, years[0], years[-1], len(years), {LIFE: point}))
    return found


def _change(row: Any, code: str) -> Point:
    change, low, high = (getattr(row, f"{code}_{part}") for part in ("change", "low", "high"))
    # A span may start with a break, but never crosses one.
    return Point("", change, low=low, high=high, flags=flag_names(row.flags, without="break"))
