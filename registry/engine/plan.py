"""Which regions and periods a family has to compute, and the fingerprint of what each rests on."""

import hashlib
from collections.abc import Callable, Collection
from itertools import combinations

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import PERIOD, SLICE
from registry.domain.settings import MASK_SETTINGS, Settings
from registry.estimates.family import Family

_GEOGRAPHY = "regions"
_NO_UNITS = pd.DataFrame(columns=[*PERIOD, "fingerprint"], dtype=np.int64).astype({"region": str})


def scope(family: Family, region: str, known: Classifications, settings: Settings) -> str:
    """The region in which, descendants included, all of a result's inputs lie."""
    widen = widening(family, known, settings)
    return widen(region) if widen else region


def widening(
    family: Family, known: Classifications, settings: Settings
) -> Callable[[str], str] | None:
    """From a region to its scope; None for a family that reads nothing outside the region."""
    if family.reads_whole_tree:
        return known.geography.top
    return known.geography.above if family.rests_on_siblings(known, settings) else None


def _by_year_served(slices: pd.DataFrame) -> pd.DataFrame:
    """A 1 January stock also ends the year before. `span` is 0 for a single year."""
    slices = slices.assign(serves=slices.year, span=slices.year - slices.year_from)
    stocks = slices[slices.basis == "jan1"]
    return frames.concat([slices, stocks.assign(serves=stocks.year - 1)])


def _bears_on(read: pd.DataFrame) -> pd.Series:
    """A pooled slice serves its own period alone."""
    within = (read.span == 0) & read.serves.between(read.year_from, read.year)
    its_own = (read.serves == read.year) & (read.span == read.year - read.year_from)
    return within | its_own


class Plan:
    """Built on slices' digests alone: no fact is read to find out that nothing changed.

    A region's place in the geography is hashed like one of its facts, so that declaring a region
    reaches only those that contain it.
    """

    def __init__(self, slices: pd.DataFrame, known: Classifications, settings: Settings) -> None:
        self.slices, self.known, self.settings = slices, known, settings
        self._kinds = set(slices.kind.unique())
        self._hashed: dict[object, pd.DataFrame] = {}  # families that read the same share the work
        hashed = slices.assign(hash=frames.hashes(slices[["kind", *SLICE, "digest"]]))
        served = _by_year_served(hashed)
        by_region = served.groupby(["kind", "region", "serves", "span"], as_index=False).hash.sum()
        by_region = by_region.astype({"kind": str, "region": str})
        by_region = frames.concat([by_region, self._geography(by_region)])
        self._lineage = known.geography.containers(by_region.region.unique())
        upward = by_region.merge(self._lineage)
        self._sums = upward.groupby(["kind", "within", "serves", "span"], as_index=False).hash.sum()

    def _geography(self, served: pd.DataFrame) -> pd.DataFrame:
        """Rows like those of facts, for each year that any slice covers."""
        periods = set(zip(served.serves - served.span, served.serves, strict=True))
        years = {year for first, last in periods for year in range(first, last + 1)}
        rows = [
            (_GEOGRAPHY, region, year, 0, _digest((region, year, description)))
            for year in years
            for region, description in self.known.described(year).items()
        ]
        return pd.DataFrame(rows, columns=served.columns).astype(served.dtypes)

    def concerns(self, family: Family) -> bool:
        return family.is_enabled(self.settings) and not self._kinds.isdisjoint(family.needs)

    def units(self, family: Family, years: Collection[int]) -> pd.DataFrame:
        """Its regions and periods that end in those years, with their fingerprints."""
        if not self.concerns(family):
            return _NO_UNITS
        widen = widening(family, self.known, self.settings)
        needs, reads = (frozenset(self._kinds & {*kinds}) for kinds in (family.needs, family.reads))
        alike = (needs, reads, family.by_wave, widen, tuple(years))
        if alike not in self._hashed:
            units = self._waves(family) if family.by_wave else self._periods(family, years)
            within = units.region.map(widen).astype(str) if widen else units.region
            read = self._sums[self._sums.kind.isin([*reads, _GEOGRAPHY])]
            # Every wave bears on the others: a later one tells who was alive, or had died.
            read = read.assign(is_wave=read.kind == "panel")
            read = read.groupby(["within", "serves", "span", "is_wave"], as_index=False).hash.sum()
            inputs = units.assign(within=within).merge(read)
            sums = inputs[_bears_on(inputs) | inputs.is_wave].groupby(PERIOD, as_index=False)
            self._hashed[alike] = sums.hash.sum()
        found = self._hashed[alike]
        fingerprints = found.hash.to_numpy(np.int64) ^ self._context(family)
        return found[PERIOD].assign(fingerprint=fingerprints)

    def _periods(self, family: Family, years: Collection[int]) -> pd.DataFrame:
        """Those of the settings, and any that came pooled, in whichever kind."""
        sums = self._sums.rename(columns={"within": "region"})
        needed, pooled = sums[sums.kind.isin(family.needs)], sums[sums.span > 0]
        single = needed.loc[needed.span == 0, ["region", "serves"]].drop_duplicates()
        windows = [
            single.assign(year=single.serves + later, year_from=single.serves + later - length + 1)
            for length in self.settings.periods
            for later in range(length)
        ]
        if len(pooled):
            loaded = pooled.assign(year=pooled.serves, year_from=pooled.serves - pooled.span)
            loaded = loaded[PERIOD].drop_duplicates().merge(needed)
            windows.append(loaded[_bears_on(loaded)])
        units = pd.concat(each[PERIOD] for each in windows).drop_duplicates()
        return units[units.year.isin(years)]

    def _waves(self, family: Family) -> pd.DataFrame:
        """Any two years may bound a period: slices do not show which hold only deaths."""
        needed = self.slices[self.slices.kind.isin(family.needs)].astype({"region": str})
        units = {
            (key[0], last, first)
            for key, own in needed.merge(self._lineage).groupby(["within", "measure", "subgroup"])
            for first, last in [(own.year.min(),) * 2, *combinations(sorted(set(own.year)), 2)]
        }
        return pd.DataFrame(sorted(units), columns=PERIOD).astype(
            {"region": str, "year": int, "year_from": int}
        )

    def _context(self, family: Family) -> int:
        chosen = self.settings.by_key()
        settings = [chosen[key] for key in (*family.settings, *MASK_SETTINGS)]
        others = [self.known.structure(k) for k in family.classifications if k != _GEOGRAPHY]
        others.append(self.known.structure("subgroups"))  # masks follow their scales
        return _digest((family.version, settings, others))


def _digest(described: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(described).encode()).digest()[:8], signed=True)
