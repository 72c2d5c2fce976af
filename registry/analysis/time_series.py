"""One population's life expectancy and EVSI over the years: what trends are read from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from registry.analysis.breaks import flagged_breaks, other_breaks
from registry.analysis.selection import NoFigures, checked, of_length, select, top_region
from registry.analysis.snapshot import Allowed, Snapshot
from registry.analysis.spans import Span, comparable
from registry.domain.kinds import ALL
from registry.methods.arrays import Ints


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


@dataclass(frozen=True)
class TimeSeries:
    """`rows` hold every age of `indicators`, and the further figures that can mark a break."""

    region: str
    sex: str
    subgroup: str
    measure: str
    indicators: Sequence[str]
    rows: pd.DataFrame
    other_breaks: Sequence[int]  # those that the rows' flags need not show

    @property
    def key(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in ("region", "sex", "subgroup", "measure")}

    @property
    def pooled(self) -> int:
        return int((self.rows.year - self.rows.year_from).iloc[0]) + 1

    @cached_property
    def points(self) -> pd.DataFrame:
        """The ages and years at which all the indicators have a value."""
        given = self.rows[self.rows.indicator.isin(self.indicators) & self.rows.value.notna()]
        counts = given.groupby(["age", "year"], as_index=False).indicator.nunique()
        return counts.loc[counts.indicator == len(self.indicators), ["age", "year"]]

    def age(self, asked: Comparison) -> int:
        """Unless one is named, the youngest with figures for the years named and some other."""
        if asked.age is not None:
            return asked.age
        years = self.points.groupby("age").year.agg(set)
        if years.empty:
            raise NoFigures("No figure of the series has a value. Their flags say why.")
        named = {asked.start, asked.end} - {None}
        return int(years.map(lambda found: len(found) > 1 and named <= found).idxmax())

    def years(self, age: int) -> pd.Series:
        return self.points.year[self.points.age == age]

    def span(self, asked: Comparison) -> Span:
        breaks = {*self.other_breaks, *flagged_breaks(self.rows)}
        return comparable(self.years(self.age(asked)), self.pooled, breaks, asked.start, asked.end)

    def at(self, indicator: str, age: int) -> pd.DataFrame:
        """One age's figures, by year."""
        rows = self.rows
        return rows[(rows.indicator == indicator) & (rows.age == age)].set_index("year")

    def of(self, indicator: str, year: int) -> pd.DataFrame:
        """One period's figures, by age."""
        return self._by_age.take(self._periods.get((indicator, year), []))

    @cached_property
    def _by_age(self) -> pd.DataFrame:
        return self.rows.set_index("age")

    @cached_property
    def _periods(self) -> dict[tuple[str, int], Ints]:
        return dict(self.rows.groupby(["indicator", "year"]).indices)


def time_series(
    snap: Snapshot, indicators: Sequence[str], asked: Comparison
) -> Iterator[TimeSeries]:
    """One for each population and, if `indicators` hold EVSI, each of its measures.

    A population that lacks the last indicator has a time series of life expectancy alone.
    """
    snap.require_fresh()
    region = top_region(snap) if asked.region is None else asked.region
    place = {"region": region, "sex": asked.sex, "subgroup": asked.subgroup}
    checked(snap, {"measure": asked.measure, "age": asked.age})
    by_measure = {"measure": asked.measure} if "evsi" in indicators else {}
    select(
        snap,
        indicator=indicators[-1],
        age=asked.age,
        public=False,
        rounded=False,
        **place,
        **by_measure,
    )

    codes = [*indicators, *(["prevalence"] if by_measure else [])]
    rows = of_length(
        snap.series(indicator=codes, public=asked.public, rounded=False, **place), asked.pooled
    )
    wanted = checked(snap, by_measure).get("measure")
    for (its_region, its_sex, its_subgroup), figures in rows.groupby(["region", "sex", "subgroup"]):
        measures = set(figures.measure[figures.indicator == indicators[-1]])
        if wanted is not None:
            measures &= set(wanted)
        held = indicators if measures else ["life_expectancy"]
        for code in sorted(measures or {""}):
            if len(kept := figures[figures.measure.isin(["", code])]):
                breaks = sorted(other_breaks(snap, held[-1], kept))
                yield TimeSeries(its_region, its_sex, its_subgroup, code, held, kept, breaks)
