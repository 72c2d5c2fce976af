"""Which regions and periods a family has to compute, and the fingerprint of what each rests on."""

import hashlib
from collections.abc import Callable, Collection
from itertools import combinations

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import PERIOD, SLICE
from registry.domain.rows import Rows
from registry.domain.settings import MASK_SETTINGS, Settings
from registry.estimates.family import Family
from registry.methods.arrays import Bools, Ints

_GEOGRAPHY = "regions"
_SUMS_VERSION = 1  # raise it whenever the same slices would add up otherwise
_SERVED = ["kind", "region", "serves", "span"]
_NO_UNITS = Rows.listed([], region=str, year=int, year_from=int, fingerprint=int)


def scope(family: Family, region: str, classifications: Classifications, settings: Settings) -> str:
    """The region in which, descendants included, all of a result's inputs lie."""
    widen = widening(family, classifications, settings)
    return widen(region) if widen else region


def widening(
    family: Family, classifications: Classifications, settings: Settings
) -> Callable[[str], str] | None:
    """The function from a region to its scope; None if the family reads nothing outside it."""
    if family.reads_whole_tree:
        return classifications.geography.top
    return (
        classifications.geography.above
        if family.rests_on_siblings(classifications, settings)
        else None
    )


def looked_at(
    family: Family, regions: Collection[str], classifications: Classifications, settings: Settings
) -> set[str]:
    """The regions whose own counts the family's figures of those regions use."""
    geography = classifications.geography
    found = {*regions, *(scope(family, region, classifications, settings) for region in regions)}
    if family.reads_whole_tree:
        return geography.within(*found)
    if family.across_regions or (
        family.reads_siblings and family.reads_siblings(classifications, settings)
    ):
        found |= {
            child
            for region in found
            for child in classifications.region_tree.children.get(region, ())
        }
    return found.union(*classifications.scales.values())


def _by_year_served(slices: Rows) -> Rows:
    """Each slice's hash, for each year that it `serves`: a 1 January stock serves two."""
    served = slices[["kind", "region"]].assign(
        serves=slices.year,
        span=slices.year - slices.year_from,
        hash=frames.hashes(slices[["kind", *SLICE, "digest"]].frame()),
    )
    stocks = served[slices.basis == "jan1"]
    return Rows.concat([served, stocks.assign(serves=stocks.serves - 1)])


def _added_up(rows: Rows, key: list[str]) -> Rows:
    """The sum of the hashes of each key, which wraps around."""
    group, first = frames.groups(rows, key)
    sums = np.zeros(len(first), np.int64)
    np.add.at(sums, group, rows.hash)
    return rows[key][first].assign(hash=sums)


def _bears_on(units: Rows, at: Ints, read: Rows, its: Ints) -> Bools:
    """Whether each unit rests on its row of hashes. A pooled slice serves its own period alone."""
    first, last = units.year_from[at], units.year[at]
    serves, span = read.serves[its], read.span[its]
    within = (span == 0) & (first <= serves) & (serves <= last)
    return np.asarray(within | ((serves == last) & (span == last - first)))


class Plan:
    """The units to compute, from slices' digests alone: no fact is read to see that none changed.

    A region's place in the geography is hashed like one of its facts, so that declaring a region
    reaches only those that contain it.
    """

    def __init__(
        self,
        slices: Rows,
        classifications: Classifications,
        settings: Settings,
        regions: Collection[str] | None = None,
    ) -> None:
        """`regions` are the only ones whose units are wanted."""
        self._regions = regions
        self.slices, self.classifications, self.settings = slices, classifications, settings
        self._kinds = set(slices.kind.distinct())
        self._hashed: dict[object, Rows] = {}  # families that read the same share the work
        by_region = _added_up(_by_year_served(slices), _SERVED)
        by_region = Rows.concat([by_region, self._geography(by_region)])
        self._lineage = classifications.geography.containers(frames.distinct(by_region.region))
        inside = frames.join(by_region, self._lineage)
        self._sums = _added_up(inside.assign(region=inside.within), _SERVED)

    def _geography(self, served: Rows) -> Rows:
        """Rows like those of facts, for each year that any slice covers."""
        periods = frames.distinct_rows(served, ["serves", "span"])
        years = {last - back for last, span in periods for back in range(span + 1)}
        rows = [
            (_GEOGRAPHY, region, year, 0, _digest((region, year, description)))
            for year in years
            for region, description in self.classifications.described(year).items()
        ]
        return Rows.listed(rows, kind=str, region=str, serves=int, span=int, hash=int)

    def of_sums(self, places: Rows) -> Ints:
        """The fingerprint of all that each `kind`, `region` and `year` is summed from."""
        places, hashes = places.assign(serves=places.year, span=0), self._sums.hash
        found = np.full(
            len(places), _digest((_SUMS_VERSION, self.classifications.structure("causes")))
        )
        for wanted in (places, places.assign(kind=_GEOGRAPHY)):
            at = frames.find(wanted, self._sums, _SERVED)
            found += np.where(at >= 0, hashes[at], 0)
        return found

    def concerns(self, family: Family) -> bool:
        return family.is_enabled(self.settings) and not self._kinds.isdisjoint(family.needs)

    def units(self, family: Family, years: Collection[int]) -> Rows:
        """The family's regions and periods that end in those years, with their fingerprints."""
        if not self.concerns(family):
            return _NO_UNITS
        widen = widening(family, self.classifications, self.settings)
        needs, reads = (frozenset(self._kinds & {*kinds}) for kinds in (family.needs, family.reads))
        alike = (needs, reads, family.by_wave, widen, tuple(years))
        if alike not in self._hashed:
            units = self._waves(family) if family.by_wave else self._periods(family, years)
            self._hashed[alike] = self._with_hashes(units, reads, widen)
        found = self._hashed[alike]
        return found[PERIOD].assign(fingerprint=found.hash ^ self._context(family))

    def _with_hashes(
        self, units: Rows, kinds: Collection[str], widen: Callable[[str], str] | None
    ) -> Rows:
        read = self._sums[self._sums.kind.isin([*kinds, _GEOGRAPHY])]
        scopes = units.assign(region=units.region.map(widen)) if widen else units
        at, its = frames.pairs(scopes, read, ["region"])
        # Every wave bears on the others: a later one tells who was alive, or had died.
        bears = _bears_on(units, at, read, its) | (read.kind == "panel")[its]
        inputs = units[at[bears]].assign(hash=read.hash[its[bears]])
        return _added_up(inputs, PERIOD)

    def _periods(self, family: Family, years: Collection[int]) -> Rows:
        """Each region's periods: those of the settings, and any that came pooled."""
        sums = self._sums
        sums = sums if self._regions is None else sums[sums.region.isin(self._regions)]
        needed, pooled = sums[sums.kind.isin(family.needs)], sums[sums.span > 0]
        single = needed[needed.span == 0]
        shifts = [(later, length) for length in self.settings.periods for later in range(length)]
        windows = frames.join(
            single[["region", "serves"]], Rows.listed(shifts, later=int, length=int)
        )
        last = windows.serves + windows.later
        units = windows[["region"]].assign(year=last, year_from=last - windows.length + 1)
        if len(pooled):
            loaded = pooled.assign(year=pooled.serves, year_from=pooled.serves - pooled.span)
            at, its = frames.pairs(loaded, needed, ["region"])
            served = loaded[PERIOD][at[_bears_on(loaded, at, needed, its)]]
            units = Rows.concat([units, served])
        return frames.unique(units[np.isin(units.year, [*years])])

    def _waves(self, family: Family) -> Rows:
        """Each region's pairs of years, all of them: slices do not show which hold only deaths."""
        needed = frames.join(self.slices[self.slices.kind.isin(family.needs)], self._lineage)
        units = set()
        for at in frames.split(frames.groups(needed, ["within", "measure", "subgroup"]).number):
            region, years = needed.within[at[0]], frames.distinct(needed.year[at])
            periods = [(years[0], years[0]), *combinations(years, 2)]
            units |= {(region, last, first) for first, last in periods}
        return Rows.listed(sorted(units), region=str, year=int, year_from=int)

    def _context(self, family: Family) -> int:
        chosen = self.settings.by_key()
        settings = [chosen[key] for key in (*family.settings, *MASK_SETTINGS)]
        others = [
            self.classifications.structure(k) for k in family.classifications if k != _GEOGRAPHY
        ]
        others.append(self.classifications.structure("subgroups"))  # masks follow their scales
        return _digest((family.version, _SUMS_VERSION, settings, others))


def _digest(described: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(described).encode()).digest()[:8], signed=True)
