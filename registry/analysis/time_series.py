"""One population's figures over the years: what trends are read from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import isnan
from operator import attrgetter

import pandas as pd

from registry.analysis.breaks import Row, breaks_in
from registry.analysis.selection import NoFigures, checked, of_length, top_region, why_none
from registry.analysis.snapshot import Allowed, Snapshot
from registry.analysis.spans import Span, comparable
from registry.domain.kinds import ALL

_POPULATION = ("region", "sex", "subgroup")


@dataclass(frozen=True)
class Comparison:
    """Whose figures to compare, at which age and between which years. None leaves it open."""

    region: Allowed = None
    sex: Allowed = None
    subgroup: Allowed = ALL
    measure: Allowed = None
    age: int | None = None
    start: int | None = None
    end: int | None = None
    pooled: int | None = None
    public: bool = True

    def population(self, snap: Snapshot) -> dict[str, Allowed]:
        """The filters that choose the people; by default, those of the top region."""
        region = top_region(snap) if self.region is None else self.region
        return {"region": region, "sex": self.sex, "subgroup": self.subgroup}


@dataclass(frozen=True)
class TimeSeries:
    """The figures of `indicators` for one population and measure, in periods of one length."""

    key: dict[str, str]
    indicators: Sequence[str]
    rows: Sequence[Row]
    breaks: set[int]

    @property
    def sex(self) -> str:
        return self.key["sex"]

    @property
    def pooled(self) -> int:
        return int(self.rows[0].year - self.rows[0].year_from + 1)

    @cached_property
    def _points(self) -> set[tuple[int, int]]:
        """The ages and years at which all the indicators have a value."""
        valued = [row for row in self.rows if not isnan(row.value)]
        each = ({(r.age, r.year) for r in valued if r.indicator == c} for c in self.indicators)
        return set.intersection(*each)

    def age(self, asked: Comparison) -> int:
        """The age asked for; else the youngest with figures for the years named and some other."""
        if asked.age is not None:
            return asked.age
        if not (ages := sorted({age for age, _ in self._points})):
            raise NoFigures("No figure of the series has a value. Their flags say why.")
        named = {asked.start, asked.end} - {None}
        return max(ages, key=lambda age: len(years := self.years(age)) > 1 and named <= {*years})

    def years(self, age: int) -> list[int]:
        """The years in which all the indicators have a value at that age."""
        return sorted(year for at, year in self._points if at == age)

    def span(self, asked: Comparison) -> Span:
        years = self.years(self.age(asked))
        return comparable(years, self.pooled, self.breaks, asked.start, asked.end)

    def over(self, years: Sequence[int], indicator: str, age: int) -> list[Row]:
        """One age's figures in those years, oldest first."""
        return [
            r for r in self.rows if (r.indicator, r.age) == (indicator, age) and r.year in years
        ]

    def values(self, indicator: str, year: int) -> dict[int, float]:
        """One period's values by age, at the ages that have one."""
        rows = (row for row in self.rows if (row.indicator, row.year) == (indicator, year))
        return {row.age: row.value for row in rows if not isnan(row.value)}


def grouped(rows: pd.DataFrame, names: Sequence[str]) -> Iterator[tuple[dict[str, str], list[Row]]]:
    """Each key, in order, with its rows."""
    key_of, records = attrgetter(*names), rows.astype(object).itertuples(index=False)
    for key, alike in groupby(sorted(records, key=key_of), key_of):
        yield dict(zip(names, key, strict=True)), list(alike)


def time_series(
    snap: Snapshot, indicators: Sequence[str], asked: Comparison
) -> Iterator[TimeSeries]:
    """A series for each population and, if `indicators` hold EVSI, each of its measures.

    A population that lacks the last indicator has a time series of life expectancy alone.
    """
    snap.require_fresh()
    population, last, by_measure = asked.population(snap), indicators[-1], "evsi" in indicators
    wanted = checked(snap, {"measure": asked.measure, "age": asked.age})
    if not by_measure:
        wanted.pop("measure", None)
    wanted = checked(snap, {"indicator": last, **population, **wanted})
    codes = [*indicators, "prevalence"] if by_measure else indicators  # it can mark a break
    rows = snap.series(indicator=codes, public=asked.public, rounded=False, **population)
    if not rows[list(wanted)].isin(wanted).all(axis=1).any():
        raise NoFigures(why_none(snap, wanted))

    for key, figures in grouped(of_length(rows, asked.pooled), _POPULATION):
        measures = {row.measure for row in figures if row.indicator == last}
        measures &= set(wanted.get("measure", measures))
        held = indicators if measures else ["life_expectancy"]
        for code in sorted(measures or {""}):
            if kept := [row for row in figures if row.measure in ("", code)]:
                breaks = breaks_in(snap, held[-1], kept)
                yield TimeSeries(key | {"measure": code}, held, kept, breaks)
