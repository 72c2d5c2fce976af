"""The figures of the region that a report is about. Sections read them here, and so masked."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from registry.analysis.selection import NoFigures
from registry.analysis.snapshot import Snapshot
from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL
from reports import peers
from reports.results import Period, Results, older_age

T = TypeVar("T")


@dataclass(frozen=True)
class RegionFigures:
    snap: Snapshot
    region: str
    answers: dict[str, Any]  # those of `ask`, which the reports in several languages share

    def ask(self, analysis: Callable[..., T], *arguments: Any, **options: Any) -> T | None:
        """What an analysis of the snapshot gives, worked out once; None if it has no figures."""
        if (key := repr((analysis, arguments, options))) not in self.answers:
            try:
                self.answers[key] = analysis(self.snap, *arguments, **options)
            except NoFigures:
                self.answers[key] = None
        return self.answers[key]

    def read_any_period(self, *indicators: str, **filters: Any) -> Results:
        filters = {"region": self.region, "subgroup": ALL} | filters
        return self.ask(Results.read, indicator=indicators, **filters) or Results()

    def read(self, *indicators: str, **filters: Any) -> Results:
        """The region's figures, over periods of the report's length."""
        return self.read_any_period(*indicators, **filters).where(length=self.pooled)

    def expectancies(self, measure: str = "") -> Results:
        """Life expectancy for no measure, else that measure's EVSI."""
        return self._by_measure.get(measure, Results())

    @property
    def classifications(self) -> Classifications:
        return self.snap.classifications

    @cached_property
    def pooled(self) -> int:
        """The length of the report's periods, in years: that of its latest life expectancy."""
        rows = self._expectancies.where(subgroup=ALL, measure="") or self._expectancies
        return rows.youngest.latest.first.length if rows else 1

    @cached_property
    def last_year(self) -> int:
        """The last year with a figure, on whose map regions are compared."""
        years = self._expectancies.years or self._expectancies.distinct("year")
        return max(years or self.classifications.geography.changes, default=0)

    @cached_property
    def neighbours(self) -> peers.Level:
        return peers.around(self.classifications.geography, self.region, self.last_year)

    @cached_property
    def measures(self) -> list[str]:
        """The measures of disability that have an EVSI, the longest series first."""
        every = self._expectancies.where(subgroup=ALL)
        found = (measure for measure, rows in self._by_measure.items() if measure and rows.known)
        return sorted(found, key=lambda measure: -len(every.where(measure=measure).years))

    @cached_property
    def of_subgroups(self) -> Results:
        return self._expectancies.having(lambda r: r.subgroup != ALL and r.length == self.pooled)

    @cached_property
    def period(self) -> str:
        """The years that the report covers. Empty if the region has no results."""
        panels = self.read_any_period("evsi_period", "panel_transitions", subgroup=None)
        rows = Results([*self.expectancies(), *panels]) or self.of_subgroups
        return str((rows.known or rows).period) if rows else ""

    @cached_property
    def provisional(self) -> list[Period]:
        """The periods whose life expectancy is provisional, and with it all else."""
        return (
            self.expectancies().known.having(lambda r: "provisional" in r.flags).distinct("period")
        )

    def has_break(self, measure: str) -> bool:
        """Whether a break falls after the first period of that expectancy."""
        rows = self.expectancies(measure).known
        first, last = rows.period
        declared = any(first < year <= last for year in self.classifications.breaks(measure))
        return declared or any("break" in row.flags and row.year_from > first for row in rows)

    def two_ages(self, results: Results) -> list[int]:
        """The ages to show: the first that has a value, and the later one of `older_age`."""
        ages = (results.known or results).distinct("age")
        return ages[:1] + older_age(ages[1:], self.snap)

    def digits(self, indicator: str, wanted: int) -> int:
        """The decimals to print: those wanted, but no more than are public."""
        return min(wanted, self.snap.decimals(indicator))

    def span(self, row: Any) -> dict[str, Period]:
        """The two periods that a row of an analysis compares, as `start` and `end`."""
        return {name: Period.ending(getattr(row, name), self.pooled) for name in ("start", "end")}

    @cached_property
    def _expectancies(self) -> Results:
        return self.read_any_period("life_expectancy", "evsi", subgroup=None)

    @cached_property
    def _by_measure(self) -> dict[str, Results]:
        rows = self._expectancies.where(subgroup=ALL, length=self.pooled)
        return {measure: rows.where(measure=measure) for measure in rows.distinct("measure")}
