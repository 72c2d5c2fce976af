"""Sums of many areas, kept so that a revision of one area need not read those of other parents.

A subtotal is a region's count of one kind and year, where that is plainly the sum of loaded areas.
It is used only while the fingerprint of those areas' slices is the one that it was stored with.
"""

from collections.abc import Collection, Iterator

import numpy as np
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.area_map import AreaMap
from registry.domain.avoidable import TALLIED
from registry.domain.counts import Counts
from registry.domain.derive.regions import with_steps
from registry.domain.geography import Geography
from registry.domain.kinds import KINDS
from registry.domain.rows import Rows
from registry.engine.plan import Plan
from registry.estimates.inputs import Facts
from registry.store import subtotals
from registry.store.subtotals import KEY

LEAST_PARTS = 20  # fewer are read as quickly as their sum


class Subtotals:
    """The subtotals of some years, for some regions and all that is within them."""

    def __init__(
        self, connection: sa.Connection, plan: Plan, regions: set[str], years: set[int]
    ) -> None:
        self._connection, self._classifications = connection, plan.classifications
        self._regions, self._years = regions, years
        places = Rows.listed(_possible(plan, regions, years), kind=str, region=str, year=int)
        self._valid = self._outdated = places
        if len(places):
            places = places[~frames.isin(places, plan.slices, KEY)]  # none has counts of its own
            places = places.assign(fingerprint=plan.of_sums(places))
            stored = subtotals.fingerprints(connection, years)
            is_valid = frames.isin(places, stored, [*KEY, "fingerprint"])
            self._valid, self._outdated = places[is_valid], places[~is_valid]

    def in_place_of(
        self, slices: Rows, looked_at: Collection[str]
    ) -> tuple[Rows, dict[str, Counts]]:
        """The slices that must still be read, and by kind the subtotals that stand for the rest.

        `looked_at` are the regions whose own counts are needed.
        """
        found: dict[str, Counts] = {}
        if not len(self._valid):
            return slices, found
        others = slices.region[~slices.kind.isin([k for k in KINDS if KINDS[k].additive])]
        weighted = frames.distinct(others)
        for kind, valid in frames.by(self._valid, "kind").items():
            # Populations also weight the prevalences of the regions that have one.
            needed = {*looked_at, *(weighted if kind == "population" else ())}
            if (spared := self._spared(slices, kind, valid, needed)).any():
                slices, found[kind] = slices[~spared], self._read(kind, valid)
        return slices, found

    def _spared(self, slices: Rows, kind: str, valid: Rows, needed: set[str]) -> np.ndarray:
        """The slices of areas that are only needed for sums which are stored."""
        geography = self._classifications.geography_of(kind)
        spared, closes = slices.kind == kind, slices.basis == "jan1"
        for year in self._years:
            stored, summed, unsummed = {*valid.region[valid.year == year]}, set[str](), {*needed}
            for each in geography.sums(year):
                if each.total in self._regions:
                    (summed if each.total in stored else unsummed).update(each.parts)
            serves = (slices.year == year) | (closes & (slices.year == year + 1))
            spared = spared & (~serves | slices.region.isin(summed - unsummed))
        return np.asarray(spared)

    def _read(self, kind: str, valid: Rows) -> Counts:
        counts = subtotals.read(self._connection, KINDS[kind], valid)
        geography, keys = self._classifications.geography_of(kind), counts.keys
        place, first = frames.groups(keys, ["region", "year"])
        places = keys[first].tuples("region", "year")
        sums = [geography.map_of(year).sums_of(region)[0] for region, year in places]
        return with_steps(counts, sums, place)

    def renew(self, facts: Facts) -> None:
        """Store those that are new or have changed, of the kinds that have been summed."""
        for kind, places in frames.by(self._outdated, "kind").items():
            if totals := facts.summed.get(kind):
                counts = totals.as_loaded()
                counts = counts.take(frames.isin(counts.keys, places, ["region", "year"]))
                subtotals.renew(self._connection, places, counts)


def _possible(plan: Plan, regions: set[str], years: set[int]) -> Iterator[tuple[str, str, int]]:
    """The kinds, regions and years that can have one.

    A pooled period is summed from its parts' periods, and avoidable deaths from their slices.
    """
    if not any(
        _plain_sums(m, plan.classifications.geography)
        for m, _ in plan.classifications.geography.eras(years)
    ):
        return
    slices = plan.slices
    needs_parts = (slices.year_from < slices.year) | (slices.basis == TALLIED)
    for kind in sorted({*slices.kind.distinct()} - {*slices.kind[needs_parts].distinct()}):
        geography = plan.classifications.geography_of(kind)
        for area_map, alike in geography.eras(years) if KINDS[kind].additive else ():
            totals = sorted(regions.intersection(_plain_sums(area_map, geography)))
            yield from ((kind, total, year) for total in totals for year in alike)


def _plain_sums(area_map: AreaMap, geography: Geography) -> set[str]:
    """The totals of many areas, in one way only, that enter a larger sum and keep their ground."""
    uneven = {region for region, *_ in (*geography.breaks, *geography.restated)}
    uneven |= geography.containing(*geography.sexes_short)
    return {
        each.total
        for each in area_map.sums
        if len(each.parts) >= LEAST_PARTS
        and each.whole
        and area_map.height(each.total) == len(area_map.sums_of(each.total)) == 1
        and len(area_map.containing(each.total)) > 1
    } - uneven
