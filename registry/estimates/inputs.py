"""The facts behind a batch of regions and periods, read once and shared by all families."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, cast

import sqlalchemy as sa

from registry.domain import derive, frames, likeness
from registry.domain.classifications import CLASSIFICATION_BEHIND, Classifications
from registry.domain.counts import Counts
from registry.domain.kinds import ALL, CELL, KINDS, PERIOD
from registry.domain.rows import Rows
from registry.domain.settings import KEYS_BEHIND, Settings
from registry.estimates import tallies
from registry.estimates.exposure import person_years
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
    classifications: Classifications
    settings: Settings
    slices: Rows
    units: Rows  # the regions and periods to compute
    traced: bool = False  # whether every sum names its slices, by their position in `slices_of`
    subtotals: Mapping[str, Counts] = field(default_factory=dict)  # for slices that are left out
    summed: dict[str, derive.Totals] = field(default_factory=dict)  # by kind
    built: dict[object, tuple[Any, set[str]]] = field(default_factory=dict)  # and from what
    _read: dict[str, Any] = field(default_factory=dict)

    def slices_of(self, kind: str) -> Rows:
        """The kind's slices that have rows, or that say that a list of causes is complete."""
        return self._by_kind.get(kind, self._by_kind[""])

    @cached_property
    def _by_kind(self) -> dict[str, Rows]:
        held = facts.held(self.slices, self.classifications.geography)
        return {"": held[:0], **frames.by(held, "kind")}

    def checked(self, kind: str) -> Rows:
        """The totals that a file gave, and that were left out as equal to their parts."""
        return self.slices[(self.slices.kind == kind) & (self.slices.stored_by == facts.EMPTY)]

    def of(self, kind: str) -> Any:
        """Counts for an additive kind; for any other, its rows."""
        if kind not in self._read:
            read = facts.counts if KINDS[kind].additive else facts.read_keyed
            self._read[kind] = read(self.connection, KINDS[kind], self.slices_of(kind))
        return self._read[kind]

    def totals(self, kind: str) -> derive.Totals:
        """An additive kind's counts and their sums. Populations are person-years."""
        if kind not in self.summed:
            counts: Counts = self.of(kind)
            counts = counts.traced(range(len(counts))) if self.traced else counts
            if kind == "population":
                geography = self.classifications.geography_of(kind)
                counts = person_years(self.slices_of(kind), counts, self.restated, geography)
            self.summed[kind] = derive.Totals(
                counts, kind, self.classifications, self.checked(kind), self.subtotals.get(kind)
            )
        return self.summed[kind]

    @cached_property
    def replicates(self) -> dict[int, Replicates]:
        return read_replicates(self.connection, self.slices_of("survey"))

    @cached_property
    def restated(self) -> Counts | None:
        """Stocks on the ground of the year before. None if no population is a stock."""
        slices = self.slices_of("population")
        if not (slices.basis == "jan1").any():
            return None
        found = facts.on_previous_territory(self.connection, slices)
        at = frames.find(found.keys, slices, CELL) if self.traced else None
        return found if at is None else found.traced(at.tolist())

    @cached_property
    def tallies(self) -> Counts:
        return tallies.by_place(
            self.connection, self.slices_of("deaths"), self.classifications.cause_tree
        )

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

    Counts include the totals that are derived, and have been set against their population: those
    of other ground are gone, and those that may be are flagged.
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
    def classifications(self) -> Classifications:
        watched = _Watched(
            self._facts.classifications, lambda name: self.uses(CLASSIFICATION_BEHIND[name])
        )
        return cast(Classifications, watched)

    def shared(self, build: Callable[["Inputs"], T]) -> T:
        """What several families need, built once. Each must declare all that went into it."""
        if build not in self._facts.built:
            builder = Inputs(self._facts, self._family, self._declared)
            self._facts.built[build] = build(builder), builder._used
        found, used = self._facts.built[build]
        self.uses(*used)
        return cast(T, found)

    def slices_of(self, kind: str) -> Rows:
        self.uses(kind)
        return self._facts.slices_of(kind)

    def rows(self, kind: str) -> Rows:
        self.uses(kind)
        return self._facts.of(kind)

    @property
    def replicates(self) -> dict[int, Replicates]:
        """The survey's replicate weights, by its rows' `position`."""
        self.uses("survey")
        return self._facts.replicates

    def including(self, units: Rows) -> "Inputs":
        """The same facts, to compute some regions within these ones as well."""
        if frames.isin(units, self.units, PERIOD).all():
            return self
        wider = replace(self._facts, units=frames.unique(units, PERIOD), built={})
        return Inputs(wider, self._family, self._declared)

    def traced(self) -> "Inputs":
        """The same facts, whose sums name the slices in them."""
        traced = replace(self._facts, traced=True, summed={}, built={})
        return Inputs(traced, self._family, self._declared)

    def totals(self, kind: str) -> derive.Totals:
        """The counts of an additive kind, before they are set against anything."""
        self.uses(kind, "regions", *(["causes"] if KINDS[kind].parts else []))
        return self._facts.totals(kind)

    def wanted(self, counts: Counts) -> Counts:
        return counts.take(frames.isin(counts.keys, self.units, PERIOD))

    def set_against_people(self, counts: Counts, *, sums_only: bool = False) -> Counts:
        """The counts that are of the same ground as the population, or may be and are flagged."""
        return likeness.like(
            counts, self.exposure, self.classifications.geography, sums_only=sums_only
        )

    @_shared
    def _deaths(self) -> Counts:
        return self.totals("deaths").in_periods(self.units)

    @_shared
    def deaths(self) -> Counts:
        return self.set_against_people(self._deaths)

    @_shared
    def undivided_deaths(self) -> Counts:
        """The deaths for figures that use no population."""
        return self.set_against_people(self._deaths, sums_only=True)

    @_shared
    def total_deaths(self) -> Counts:
        return all_causes(self.deaths)

    @_shared
    def yearly_deaths(self) -> Counts:
        """The deaths of all causes, for the same years and periods as `exposure_as_loaded`."""
        deaths = all_causes(self.totals("deaths").as_loaded())
        return likeness.like(deaths, self.exposure_as_loaded, self.classifications.geography)

    @_shared
    def tallied_deaths(self) -> Counts:
        self.uses("deaths", "causes")
        tallies = derive.Totals(
            self._facts.tallies, "deaths", self.classifications, self._facts.checked("deaths")
        )
        return self.set_against_people(tallies.in_periods(self.units))

    @_shared
    def hospital_days(self) -> Counts:
        return self.set_against_people(self.totals("hospital-days").in_periods(self.units))

    @_shared
    def exposure_as_loaded(self) -> Counts:
        """The person-years of single years, and of the periods that came pooled."""
        return self.totals("population").as_loaded()

    @_shared
    def exposure(self) -> Counts:
        return self.totals("population").in_periods(self.units)


def all_causes(counts: Counts) -> Counts:
    totals = counts.take(counts.keys.cause == ALL)
    return replace(totals, keys=totals.keys.without("cause"))
