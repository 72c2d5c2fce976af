"""The facts behind a batch of regions and periods, read once and shared by all families."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, stacked
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, EVERY_CAUSE, KINDS, PERIOD, PLACE
from registry.domain.settings import Settings
from registry.store import facts

T = TypeVar("T")
_BY_CAUSE = ("deaths", "hospital-days")  # so many rows that they are read straight into counts


@dataclass
class Inputs:
    """Counts include what is derived. They may cover more regions than `units` asks for."""

    connection: sa.Connection
    known: Classifications
    settings: Settings
    slices: pd.DataFrame
    units: pd.DataFrame  # the regions and periods to compute
    _shared: dict[object, Any] = field(default_factory=dict)
    _facts: dict[str, Any] = field(default_factory=dict)

    def shared(self, build: Callable[["Inputs"], T]) -> T:
        """What several families need, built once."""
        if build not in self._shared:
            self._shared[build] = build(self)
        return self._shared[build]

    def slices_of(self, kind: str) -> pd.DataFrame:
        """Those with rows, and those that say that a list of causes is complete."""
        own = self.slices[self.slices.kind == kind]
        return own[(own.stored_by != facts.EMPTY) | (own.cause == EVERY_CAUSE)]

    def fetch(self, kinds: Iterable[str]) -> None:
        """Read these kinds' facts now, rather than when they are first used."""
        for kind in sorted({*kinds} - {*self._facts}):
            read = facts.counts if kind in _BY_CAUSE else facts.read_keyed
            self._facts[kind] = read(self.connection, KINDS[kind], self.slices_of(kind))

    def rows(self, kind: str) -> pd.DataFrame:
        self.fetch([kind])
        return self._facts[kind].copy(deep=False)

    def wanted(self, counts: Counts) -> Counts:
        return counts.take(frames.find(counts.keys, self.units, PERIOD) >= 0)

    def pooled(self, counts: Counts, lacking: str) -> Counts:
        return derive.pooled(counts, self.units[["year", "year_from"]], lacking=lacking)

    def _pooled_causes(self, counts: Counts, lacking: str) -> Counts:
        return derive.pooled_causes(counts, self.units, self.known.cause_tree, lacking=lacking)

    def _by_cause(self, kind: str) -> Counts:
        self.fetch([kind])
        return derive.causes_and_places(self._facts[kind], self.known)

    @cached_property
    def yearly_deaths(self) -> Counts:
        return self._by_cause("deaths")

    @cached_property
    def deaths(self) -> Counts:
        return self._pooled_causes(self.yearly_deaths, "drop")

    @cached_property
    def total_deaths(self) -> Counts:
        return all_causes(self.deaths)

    @cached_property
    def hospital_days(self) -> Counts:
        return self._pooled_causes(self._by_cause("hospital-days"), "centre")

    @cached_property
    def yearly_exposure(self) -> Counts:
        """A 1 January stock becomes the mean of it and the next; alone, it is flagged."""
        slices, rows = self.slices_of("population"), self.rows("population")
        opening, closing = aligned(
            *(
                Counts.from_bands(slices[PLACE], rows, stock.to_numpy())
                for stock in (rows.population, rows.previous_territory.fillna(rows.population))
            )
        )
        is_stock = (slices.basis == "jan1").to_numpy()
        stocks, closing = opening.take(is_stock), closing.take(is_stock)
        sums = stacked([stocks, closing.keyed(year=closing.keys.year - 1)]).summed(2)
        alone = replace(opening, flags=opening.flags | is_stock * np.int64(Flag.SINGLE_STOCK))
        exposure = replace(sums, values=sums.values / 2).filled_from(alone)
        return derive.places(exposure, self.known.region_tree)

    @cached_property
    def exposure(self) -> Counts:
        return self.pooled(self.yearly_exposure, "centre")


def all_causes(counts: Counts) -> Counts:
    totals = counts.take(counts.keys.cause == ALL)
    return replace(totals, keys=totals.keys.drop(columns="cause"))
