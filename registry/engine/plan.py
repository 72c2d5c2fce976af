"""Which regions and periods a family has to compute, and the fingerprint of what each rests on."""

import hashlib
from collections.abc import Collection
from itertools import combinations

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import PERIOD, SLICE
from registry.domain.settings import Settings
from registry.estimates.family import Family

_NO_UNITS = pd.DataFrame(columns=[*PERIOD, "fingerprint"], dtype=np.int64).astype({"region": str})


def scope(family: Family, region: str, known: Classifications, settings: Settings) -> str:
    """The region in which, descendants included, all of a result's inputs lie."""
    if family.rests_on_siblings(known, settings):
        return known.region_tree.parent_or_self(region)
    return region


def _by_year_served(slices: pd.DataFrame) -> pd.DataFrame:
    """A 1 January stock also ends the year before."""
    stocks = slices[slices.basis == "jan1"]
    return frames.concat([slices.assign(serves=slices.year), stocks.assign(serves=stocks.year - 1)])


def _bears_on(read: pd.DataFrame, first: int | pd.Series, last: int | pd.Series) -> pd.Series:
    """Every wave of a panel bears on the others: a later one tells who was alive, or had died."""
    return read.serves.between(first, last) | (read.kind == "panel")


class Plan:
    """Built on slices' digests alone: no fact is read to find out that nothing changed."""

    def __init__(self, slices: pd.DataFrame, known: Classifications, settings: Settings) -> None:
        self.slices, self.known, self.settings = slices, known, settings
        self._kinds = set(slices.kind.unique())
        hashed = slices.assign(hash=frames.hashes(slices[["kind", *SLICE, "digest"]]))
        own = (
            _by_year_served(hashed).groupby(["kind", "region", "serves"], as_index=False).hash.sum()
        )
        self._lineage = known.region_tree.lineage(frames.distinct(own.region), "region")
        upward = own.astype({"region": str}).merge(self._lineage)
        self._sums = upward.groupby(["kind", "within", "serves"], as_index=False).hash.sum()

    def units(self, family: Family, years: Collection[int]) -> pd.DataFrame:
        """Its regions and periods that end in those years, with their fingerprints."""
        if self._kinds.isdisjoint(family.needs):
            return _NO_UNITS
        units = self._waves(family) if family.by_wave else self._periods(family, years)
        scopes = {r: scope(family, r, self.known, self.settings) for r in set(units.region)}
        inputs = units.assign(within=units.region.map(scopes).astype(str)).merge(
            self._sums[self._sums.kind.isin(family.reads)]
        )
        inputs = inputs[_bears_on(inputs, inputs.year_from, inputs.year)]
        sums = inputs.groupby(PERIOD, as_index=False).hash.sum()
        return sums[PERIOD].assign(fingerprint=sums.hash.to_numpy(np.int64) ^ self._context(family))

    def _periods(self, family: Family, years: Collection[int]) -> pd.DataFrame:
        needed = self._sums[self._sums.kind.isin(family.needs)]
        places = pd.DataFrame({"region": needed.within, "year": needed.serves})
        windows = [
            places.assign(year=places.year + later, year_from=places.year + later - length + 1)
            for length in self.settings.periods
            for later in range(length)
        ]
        units = pd.concat(windows).drop_duplicates()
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
        settings = [chosen[key] for key in (*family.settings, "disclosure.min_count")]
        described = (family.version, settings, [*map(self.known.structure, family.classifications)])
        return int.from_bytes(hashlib.sha256(repr(described).encode()).digest()[:8], signed=True)
