"""The region that a report is about. Sections read figures through it, and so read them masked."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any, TypeVar

import sqlalchemy as sa

from registry.analysis.selection import NoFigures
from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.indicators.catalogue import INDICATORS
from registry.store import bulk, schema, versions
from reports import peers, provenance
from reports.cells import cell
from reports.content import Cell, Kind, Panel, Point, Series
from reports.exhibits import same_scale
from reports.fonts import Font, undrawable
from reports.language import Language, in_order
from reports.results import OLD_AGE, Result, Results
from reports.wording import Wording

MOST_CHANGES = 5  # of boundaries, that are told one by one
UNRANKED = ("hospital-days", "panel")  # kinds that no ranking of regions rests on
T = TypeVar("T")


@dataclass(frozen=True)
class _Legible(Wording):
    fonts: tuple[Font, ...]

    def region(self, code: str) -> str:
        """The region's name, with its code if the PDF must leave out some of its letters."""
        name = super().region(code)
        legible = name == code or not undrawable(name, self.fonts)
        return name if legible else f"{in_order(name)} ({code})"


@dataclass(frozen=True)
class Subject:
    snap: Snapshot
    region: str
    language: Language
    fonts: tuple[Font, ...] = ()  # a theme's
    answers: dict[str, Any] = field(default_factory=dict)  # shared between languages
    serial: Iterator[int] = field(
        default_factory=count, init=False
    )  # keeps the ids of its maps apart

    @cached_property
    def words(self) -> Wording:
        return _Legible(self.snap.classifications, self.language, self.fonts)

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
        return self.ask(Results.read, indicator=indicators, **filters) or Results([])

    def read(self, *indicators: str, **filters: Any) -> Results:
        """The region's figures, over periods of the report's length."""
        return self._pooled(self.read_any_period(*indicators, **filters))

    @cached_property
    def pooled(self) -> int:
        """The length of the report's periods, in years: that which most often has a value."""
        rows = self._expectancies.where(indicator="life_expectancy")
        rows = rows or self._with_subgroups
        return rows.where(age=min(rows.distinct("age"), default=0)).fullest_length()

    @cached_property
    def last_year(self) -> int:
        """The last year with a figure, on whose map regions are compared."""
        rows = self._with_subgroups.known or self._with_subgroups
        return max(
            rows.distinct("year"),
            default=max(self.snap.classifications.geography.changes, default=0),
        )

    @cached_property
    def neighbours(self) -> peers.Level:
        return peers.around(self.snap.classifications.geography, self.region, self.last_year)

    def map_changes(self, regions: Iterable[str], year: int) -> list[str]:
        """Sentences on those regions' mergers and splits, or one for them all if they are many."""
        told = [text for code in regions for text, _ in self.words.history(code)]
        several = self.language.say("places.several", year=year)
        return told if len(told) <= MOST_CHANGES else [several]

    def loads(self, snap: Snapshot) -> set[int]:
        """The ids of the loads that hold a fact of the region, or of those it is ranked with."""
        slices = schema.slices.c
        inside, around = (
            bulk.among(
                snap.connection, slices.region, snap.classifications.geography.within(region)
            )
            for region in (self.region, self.neighbours.whole)
        )
        ranked = around & (slices.subgroup == ALL) & slices.kind.not_in(UNRANKED)
        return provenance.holding(snap, inside | ranked)

    def ended_by(self, year: int) -> bool:
        entry = self.snap.classifications.regions.get(self.region)
        return entry is not None and entry.last_year is not None and entry.last_year < year

    @property
    def period_heading(self) -> str:
        return self.language.say("words.year" if self.pooled == 1 else "words.period")

    def basis(self, indicator: str, age: int) -> str:
        """The ages that a figure covers and its standard population, if it declares them."""
        basis = INDICATORS[indicator].basis
        covered = basis and basis.of(self.snap.settings, self.snap.classifications, age)
        return self.language.typeset(covered.words) if covered else ""

    def measure_order(self, measure: str) -> int:
        """A measure's place among the region's measures; last if it is not one of them."""
        return [*self.measures, measure].index(measure)

    def digits(self, indicator: str, wanted: int) -> int:
        """The decimals to print: those wanted, but no more than are public."""
        return min(wanted, self.snap.decimals(indicator))

    def expectancies(self, measure: str = "") -> Results:
        """Life expectancy for no measure, else that measure's EVSI."""
        return self._by_measure.get(measure, Results([]))

    @cached_property
    def measures(self) -> list[str]:
        """The measures that have an EVSI, the longest series first."""
        years = Counter(m for m, _ in {(row.measure, row.year) for row in self._expectancies.known})
        found = (m for m, rows in self._by_measure.items() if m and rows.known)
        return sorted(found, key=lambda measure: (-years[measure], measure))

    @cached_property
    def of_subgroups(self) -> Results:
        rows = self._pooled(self._with_subgroups)
        return Results([row for row in rows if row.subgroup != ALL])

    def sexes(self, measures: Iterable[str]) -> dict[str, list[str]]:
        """The sexes that each measure is shown for."""
        return {measure: self.expectancies(measure).apart for measure in measures}

    def has_break(self, measure: str) -> bool:
        rows = self.expectancies(measure).known
        first, last = rows.distinct("year_from")[0], rows.distinct("year")[-1]
        declared = any(first < year <= last for year in self.snap.classifications.breaks(measure))
        return declared or any("break" in row.flags and row.year_from > first for row in rows)

    def ages(self, results: Results) -> list[int]:
        """The first age that has a value, and those of the `ages` setting."""
        found = results.known.distinct("age") or results.distinct("age")
        return [age for age in found if age == found[0] or age in self.snap.settings.ages]

    def two_ages(self, results: Results) -> list[int]:
        """The ages that charts show: the first, and 65 or failing that the last."""
        ages = self.ages(results)
        return sorted({*ages[:1], *([OLD_AGE] if OLD_AGE in ages[1:] else ages[-1:])})

    @cached_property
    def period(self) -> str:
        """The years that the report covers. Empty if the region has no results."""
        others = self.read_any_period("evsi_period", "panel_transitions", subgroup=None)
        rows = Results([*self.expectancies(), *others])
        rows = rows or self.of_subgroups
        return (rows.known or rows).period if rows else ""

    @cached_property
    def provisional(self) -> list[str]:
        """The periods whose life expectancy is provisional, and with it all else."""
        return sorted({r.period for r in self.expectancies().known if "provisional" in r.flags})

    def sentence(self, key: str, row: Result, quoted: Iterable[Point] = (), **more: object) -> str:
        """A phrase about a figure, with the marks of the points `quoted`: by default, its own."""
        sentence = self.words.about(key, row, **more)
        return self.qualified(sentence, row.period, quoted or [row.point()])

    def by_sex(self, key: str, results: Results, **more: object) -> str:
        """A sentence whose blank `values` gives one period's years, for each sex."""
        points = results.by_sex()
        values = self.words.years_by_sex(points)
        return self.sentence(key, results.first, points.values(), values=values, **more)

    def cells(
        self, rows: Results, sexes: Iterable[str], digits: int = 1, scale: float = 1
    ) -> list[Cell]:
        """The one figure of each sex, as printed."""
        return [cell(self.language, rows.where(sex=s).point(scale=scale), digits) for s in sexes]

    def row_panels(self, kind: Kind, by_sex: Mapping[str, list[Point]]) -> list[Panel]:
        """A panel of rows for each sex, all on one scale."""
        series = {sex: Series("", points, sex) for sex, points in by_sex.items()}
        return same_scale(Panel(kind, self.words.sex(sex), [series[sex]]) for sex in series)

    def qualified(self, sentence: str, period: str, points: Iterable[Point]) -> str:
        """The sentence, ending with the marks that a table would give those points."""
        flags = {flag for point in points if point.known for flag in point.flags}
        if period in self.provisional:  # the first page says so, once
            flags.discard("provisional")
        return self.language.marked(sentence, flags)

    @cached_property
    def _with_subgroups(self) -> Results:
        return self.read_any_period("life_expectancy", "evsi", subgroup=None)

    @cached_property
    def _expectancies(self) -> Results:
        return self._with_subgroups.where(subgroup=ALL)

    @cached_property
    def _by_measure(self) -> dict[str, Results]:
        rows = self._pooled(self._expectancies)
        return {measure: rows.where(measure=measure) for measure in rows.distinct("measure")}

    def _pooled(self, results: Results) -> Results:
        return results.of_length(self.pooled)


def regions_with_results(snap: Snapshot) -> list[str]:
    rows = versions.rows(schema.results, snap.as_of)
    reported = rows.c.indicator.in_(("life_expectancy", "evsi_period", "panel_transitions"))
    return sorted(snap.connection.scalars(sa.select(rows.c.region).where(reported).distinct()))
