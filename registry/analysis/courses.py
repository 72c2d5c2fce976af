"""One population's life expectancy and EVSI over the years: what trends are read from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from registry.analysis.selection import NoFigures, checked, of_length, select, top_region
from registry.analysis.snapshot import Allowed, Snapshot
from registry.analysis.spans import Span, comparable, flagged_breaks


@dataclass(frozen=True)
class Course:
    """`rows` hold every age of `indicators`, and the further figures that can mark a break."""

    region: str
    sex: str
    subgroup: str
    measure: str
    indicators: Sequence[str]
    rows: pd.DataFrame
    declared_breaks: Sequence[int]

    @property
    def key(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in ("region", "sex", "subgroup", "measure")}

    @property
    def pooled(self) -> int:
        return int((self.rows.year - self.rows.year_from).iloc[0]) + 1

    @property
    def points(self) -> pd.DataFrame:
        """The ages and years at which all the indicators have a value."""
        given = self.rows[self.rows.indicator.isin(self.indicators) & self.rows.value.notna()]
        counts = given.groupby(["age", "year"], as_index=False).indicator.nunique()
        return counts.loc[counts.indicator == len(self.indicators), ["age", "year"]]

    def first_age(self, start: int | None, end: int | None) -> int:
        """The youngest with figures for the years named and for some other."""
        years = self.points.groupby("age").year.agg(set)
        if years.empty:
            raise NoFigures("No figure of the series has a value. Their flags say why.")
        named = {start, end} - {None}
        return int(years.map(lambda found: len(found) > 1 and named <= found).idxmax())

    def span(self, age: int, start: int | None, end: int | None) -> Span:
        points, breaks = self.points, {*self.declared_breaks, *flagged_breaks(self.rows)}
        return comparable(points.year[points.age == age], self.pooled, breaks, start, end)

    def of(self, indicator: str, year: int) -> pd.DataFrame:
        """One period's figures, by age."""
        rows = self.rows
        return rows[(rows.indicator == indicator) & (rows.year == year)].set_index("age")


def courses(
    snap: Snapshot,
    indicators: Sequence[str],
    *,
    region: Allowed,
    sex: Allowed,
    subgroup: Allowed,
    measure: Allowed,
    age: int | None,
    pooled: int | None,
    public: bool,
) -> Iterator[Course]:
    """One for each population and, if `indicators` hold EVSI, each of its measures."""
    snap.require_fresh()
    place = {"region": top_region(snap) if region is None else region, "sex": sex}
    place["subgroup"] = subgroup
    checked(snap, {"measure": measure, "age": age})
    by_measure = {"measure": measure} if "evsi" in indicators else {}
    select(snap, indicator=indicators[-1], age=age, public=public, **place, **by_measure)

    codes = [*indicators, *(["prevalence"] if by_measure else [])]
    rows = of_length(snap.series(indicator=codes, public=public, **place), pooled)
    wanted = checked(snap, by_measure).get("measure")
    for (its_region, its_sex, its_subgroup), own in rows.groupby(["region", "sex", "subgroup"]):
        for code in sorted(set(own.measure[own.indicator == indicators[-1]])):
            if wanted is None or code in wanted:
                kept, breaks = own[own.measure.isin(["", code])], snap.known.breaks(code)
                yield Course(its_region, its_sex, its_subgroup, code, indicators, kept, breaks)
