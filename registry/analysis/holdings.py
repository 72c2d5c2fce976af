"""Which places have each kind of input, loaded or as a sum, by the slices' keys alone."""

from collections.abc import Iterable
from functools import cached_property
from itertools import groupby

import numpy as np

from registry.analysis.snapshot import Snapshot
from registry.domain import derive, frames
from registry.domain.counts import Counts
from registry.domain.derive.regions import with_restatements
from registry.domain.kinds import ALL, CELL, EVERY_CAUSE, KINDS
from registry.domain.rows import Rows
from registry.engine import evidence
from registry.estimates.inputs import all_causes
from registry.methods.arrays import Bools
from registry.store import facts, results, schema


class Holdings:
    """The current slices, with what they show of totals and their parts, even before a compute."""

    def __init__(self, snapshot: Snapshot) -> None:
        awaited = {year for _, year in results.stale_places(snapshot.connection)}
        self.classifications = evidence.with_findings(
            snapshot.connection, snapshot.classifications, awaited
        )
        self.settings = snapshot.settings
        current = facts.current_slices(snapshot.connection, schema.FACTS)
        self.slices = facts.held(current, self.classifications.geography)
        self._checked = current[current.stored_by == facts.EMPTY]
        self._periods = frames.unique(self.slices[["year_from", "year"]])
        self._totals: dict[str, Counts] = {}

    @cached_property
    def places(self) -> Rows:
        """The cells for which something was loaded, in the years when their region existed."""
        places = frames.unique(self.slices[CELL][self.slices.kind != "panel"])
        exists = map(self.classifications.geography.exists, places.region, places.year.tolist())
        return places[np.fromiter(exists, bool, len(places))]

    def totals(self, kind: str) -> Counts:
        """The cells that have a figure for all causes, in each period that anything came for."""
        if kind not in self._totals:
            self._totals[kind] = self._summed(kind, self.slices[self.slices.kind == kind])
        return self._totals[kind]

    def _summed(self, kind: str, slices: Rows) -> Counts:
        if KINDS[kind].additive:
            loaded, checked = facts.totals(KINDS[kind], slices), self._checked
            totals = derive.Totals(
                loaded, kind, self.classifications, checked[checked.kind == kind]
            )
            sums = totals.in_periods(self._periods)
            return all_causes(sums) if "cause" in sums.keys else sums
        geography = self.classifications.geography_of(kind)
        cells = frames.unique(slices[CELL][slices.cause.isin(["", ALL, EVERY_CAUSE])])
        if kind == "life-table":
            return with_restatements(Counts.of_keys(cells), geography)
        sums = derive.places(Counts.of_keys(cells), geography)
        return derive.in_periods(sums, self._periods, geography, KINDS[kind].lacking_year)

    def has(self, kind: str) -> Bools:
        """For each of `places`, whether it has that kind for all causes, loaded or as a sum."""
        return self.totals(kind).find(self.places) >= 0

    def has_any(self, kind: str) -> Bools:
        """For each of `places`, whether it has a slice of its own, of whatever cause."""
        return frames.find(self.places, self.slices[self.slices.kind == kind], CELL) >= 0

    def only_pooled(self, kind: str) -> Bools:
        """The places within a period for which that kind came pooled."""
        keys = self.slices[self.slices.kind == kind]
        keys, found = keys[keys.year_from < keys.year], np.zeros(len(self.places), bool)
        for first, last in frames.distinct_rows(keys, ["year_from", "year"]):
            rows = keys[(keys.year_from == first) & (keys.year == last)]
            inside = (self.places.year >= first) & (self.places.year_from <= last)
            same = frames.find(self.places, rows, ["region", "sex", "subgroup"]) >= 0
            found |= inside & same
        return found


def years_listed(years: Iterable[int]) -> str:
    """The years in runs, such as `2015-2017, 2020`."""
    ordered = sorted(set(years))
    runs = ([y for _, y in run] for _, run in groupby(enumerate(ordered), lambda e: e[1] - e[0]))
    return ", ".join("-".join(map(str, sorted({run[0], run[-1]}))) for run in runs)


def periods_listed(periods: Iterable[tuple[int, int]]) -> str:
    """Single years in runs, then pooled periods: `2015-2017, 2013-2015 (pooled)`."""
    ordered = sorted(set(periods))
    years = years_listed(last for first, last in ordered if first == last)
    pooled = [f"{first}-{last} (pooled)" for first, last in ordered if first < last]
    return ", ".join([years, *pooled] if years else pooled)
