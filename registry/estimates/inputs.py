"""The facts behind a batch of regions and periods, read once and shared by all families."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import derive, frames, shortfalls
from registry.domain.classifications import CLASSIFICATION_BEHIND, Classifications
from registry.domain.counts import Counts
from registry.domain.kinds import ALL, EVERY_CAUSE, KINDS, PERIOD
from registry.domain.settings import KEYS_BEHIND, Settings
from registry.estimates import tallies
from registry.estimates.exposure import person_years
from registry.methods.arrays import Bools
from registry.store import facts
from registry.store.replicates import Replicates, read_replicates

T = TypeVar("T")
SIBLINGS = "its siblings' facts"  # declared by `Family.reads_siblings`


def _shared(build: Callable[["Inputs"], Counts]) -> "cached_property[Counts]":
    return cached_property(lambda inputs: inputs.shared(build))


class UndeclaredError(Exception):
    """A family read what its fingerprint leaves out, so a change to it would go unnoticed."""


@dataclass
class Facts:
    """What one batch has read and built. It may cover more regions than `units` asks for."""

    connection: sa.Connection
    known: Classifications
    settings: Settings
    slices: pd.DataFrame
    units: pd.DataFrame  # the regions and periods to compute
    built: dict[object, tuple[Any, set[str]]] = field(default_factory=dict)  # and from what
    _read: dict[str, Any] = field(default_factory=dict)

    def slices_of(self, kind: str) -> pd.DataFrame:
        """Those with rows, and those that say that a list of causes is complete."""
        return self._by_kind.get(kind, self._by_kind[""])

    @cached_property
    def _by_kind(self) -> dict[str, pd.DataFrame]:
        slices = self.slices
        held = slices[(slices.stored_by != facts.EMPTY) | (slices.cause == EVERY_CAUSE)]
        return {"": held[:0], **{str(kind): rows for kind, rows in held.groupby("kind")}}

    def checked(self, kind: str) -> pd.DataFrame:
        """The totals that a file gave, and that were left out as equal to their parts."""
        return self.slices[(self.slices.kind == kind) & (self.slices.stored_by == facts.EMPTY)]

    def of(self, kind: str) -> Any:
        """Counts for an additive kind, which has too many rows for a frame; otherwise its rows."""
        if kind not in self._read:
            read = facts.counts if KINDS[kind].additive else facts.read_keyed
            self._read[kind] = read(self.connection, KINDS[kind], self.slices_of(kind))
        return self._read[kind]

    @cached_property
    def replicates(self) -> dict[int, Replicates]:
        return read_replicates(self.connection, self.slices_of("survey"))

    @cached_property
    def restated(self) -> Counts | None:
        """Stocks on the ground of the year before. None if no population is a stock."""
        slices = self.slices_of("population")
        has_stocks = (slices.basis == "jan1").any()
        return facts.on_previous_territory(self.connection, slices) if has_stocks else None

    @cached_property
    def tallies(self) -> Counts:
        return tallies.by_place(self.connection, self.slices_of("deaths"), self.known.cause_tree)

    def fetch(self, kinds: Iterable[str]) -> None:
        """Read these kinds now, rather than when they are first used."""
        for kind in sorted(kinds):
            self.of(kind)
            if kind == "survey":
                _ = self.replicates
            elif kind == "population":
                _ = self.restated
            elif kind == "deaths":
                _ = self.tallies


class _Watched:
    """Stands for an object, and reports what lies behind each attribute that is read."""

    def __init__(self, real: object, report: Callable[[str], None]) -> None:
        self._real, self._report = real, report

    def __getattr__(self, name: str) -> Any:
        self._report(name)
        return getattr(self._real, name)


class Inputs:
    """One family's view of the facts: the kinds, settings and classifications that it declares.

    Counts include the totals that are derived.
    """

    def __init__(self, facts: Facts, family: str, declared: Collection[str]) -> None:
        self._facts, self._family, self._declared = facts, family, declared
        self._used: set[str] = set()
        self.units = facts.units

    def uses(self, *names: str) -> None:
        if undeclared := [name for name in names if name not in self._declared]:
            raise UndeclaredError(
                f"Family {self._family} reads {', '.join(sorted(undeclared))} without declaring it."
            )
        self._used.update(names)

    @property
    def settings(self) -> Settings:
        watched = _Watched(self._facts.settings, lambda name: self.uses(*KEYS_BEHIND[name]))
        return cast(Settings, watched)

    @property
    def known(self) -> Classifications:
        watched = _Watched(self._facts.known, lambda name: self.uses(CLASSIFICATION_BEHIND[name]))
        return cast(Classifications, watched)

    def shared(self, build: Callable[["Inputs"], T]) -> T:
        """What several families need, built once. Each must declare all that went into it."""
        if build not in self._facts.built:
            builder = Inputs(self._facts, self._family, self._declared)
            self._facts.built[build] = build(builder), builder._used
        found, used = self._facts.built[build]
        self.uses(*used)
        return cast(T, found)

    def slices_of(self, kind: str) -> pd.DataFrame:
        self.uses(kind)
        return self._facts.slices_of(kind)

    def rows(self, kind: str) -> pd.DataFrame:
        self.uses(kind)
        return self._facts.of(kind).copy(deep=False)

    @property
    def replicates(self) -> dict[int, Replicates]:
        """The survey's replicate weights, by its rows' `position`."""
        self.uses("survey")
        return self._facts.replicates

    def including(self, units: pd.DataFrame) -> "Inputs":
        """The same facts, to compute some regions within these ones as well."""
        if (frames.find(units, self.units, PERIOD) >= 0).all():
            return self
        wider = replace(self._facts, units=units.drop_duplicates(PERIOD), built={})
        return Inputs(wider, self._family, self._declared)

    def wanted(self, counts: Counts) -> Counts:
        return counts.take(frames.find(counts.keys, self.units, PERIOD) >= 0)

    def pooled(self, counts: Counts, lacking: str) -> Counts:
        return derive.pooled(counts, self.units[["year", "year_from"]], lacking=lacking)

    def _in_periods(self, counts: Counts, kind: str, lacking: str) -> Counts:
        """A period loaded as one comes before the sum of its years, and enters no other."""
        years, pooled = _single_years(counts), counts.take(_is_pooled(counts))
        if "cause" in counts.keys:
            sums = derive.pooled_causes(years, self.units, self.known.cause_tree, lacking=lacking)
        else:
            sums = self.pooled(years, lacking)
        if not len(pooled):
            return sums
        # A region's own years come before its parts, which may have come pooled or year by year.
        pooled = pooled.take(frames.find(pooled.keys, self.units, PERIOD[1:]) >= 0)
        is_loaded = frames.find(pooled.keys, self.slices_of(kind), PERIOD) >= 0
        sums = pooled.take(is_loaded).filled_from(sums)
        geography = self.known.geography_of(kind)
        for last, first in pooled.keys[PERIOD[1:]].drop_duplicates().itertuples(index=False):
            barred = geography.unsteady(first, last)
            barred |= self._unlike_their_parts(first, last) if kind != "population" else set()
            parts = sums.take((sums.keys.year == last) & (sums.keys.year_from == first))
            sums = sums.filled_from(derive.places(parts, geography, barred=barred))
        return sums

    def _unlike_their_parts(self, first: int, last: int) -> set[str]:
        """The regions whose person-years of a period are not the sum of their parts'."""
        keys = self.exposure.keys
        exposure = self.exposure.take((keys.year == last) & (keys.year_from == first))
        return shortfalls.unlike_their_parts(exposure, self.known.geography.map_of(last))

    def _by_cause(self, kind: str) -> Counts:
        self.uses(kind)
        checked = self._facts.checked(kind)
        return derive.causes_and_places(self._facts.of(kind), self.known, kind, checked)

    @_shared
    def _deaths_as_loaded(self) -> Counts:
        return self._by_cause("deaths")

    @_shared
    def yearly_deaths(self) -> Counts:
        return _single_years(self._deaths_as_loaded)

    @_shared
    def deaths(self) -> Counts:
        return self._in_periods(self._deaths_as_loaded, "deaths", "drop")

    @_shared
    def total_deaths(self) -> Counts:
        return all_causes(self.deaths)

    @_shared
    def tallied_deaths(self) -> Counts:
        self.uses("deaths", "causes")
        geography, checked = self.known.geography_of("deaths"), self._facts.checked("deaths")
        tallied = derive.places(self._facts.tallies, geography, checked)
        return self._in_periods(tallied, "deaths", "drop")

    @_shared
    def hospital_days(self) -> Counts:
        return self._in_periods(self._by_cause("hospital-days"), "hospital-days", "centre")

    @_shared
    def exposure_as_loaded(self) -> Counts:
        """For single years, and for the periods that came pooled. Its keys have `year_from`."""
        slices, geography = self.slices_of("population"), self.known.geography
        exposure = person_years(
            slices, self._facts.of("population"), self._facts.restated, geography
        )
        return derive.places(exposure, geography, self._facts.checked("population"))

    @_shared
    def yearly_exposure(self) -> Counts:
        return _single_years(self.exposure_as_loaded)

    @_shared
    def exposure(self) -> Counts:
        return self._in_periods(self.exposure_as_loaded, "population", "centre")


def _is_pooled(counts: Counts) -> Bools:
    return np.asarray(counts.keys.year_from.to_numpy() < counts.keys.year.to_numpy())


def _single_years(counts: Counts) -> Counts:
    pooled = _is_pooled(counts)
    years = counts.take(~pooled) if pooled.any() else counts
    return replace(years, keys=years.keys.drop(columns="year_from"))


def all_causes(counts: Counts) -> Counts:
    totals = counts.take(counts.keys.cause == ALL)
    return replace(totals, keys=totals.keys.drop(columns="cause"))
