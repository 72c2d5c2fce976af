"""Which regions and periods a family has to compute, and the fingerprint of what each rests on."""

import hashlib
from collections.abc import Collection

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import PERIOD, SLICE
from registry.domain.settings import Settings
from registry.indicators.family import Family
from registry.indicators.panels import spans


def scope(family: Family, region: str, known: Classifications, settings: Settings) -> str:
    """The region in which, descendants included, all of a result's inputs lie."""
    if family.reads_siblings(known, settings):
        return known.region_tree.parent_or_self(region)
    return region


def _by_year_served(slices: pd.DataFrame) -> pd.DataFrame:
    """A 1 January stock also ends the year before."""
    stocks = slices[slices.basis == "jan1"]
    return frames.concat([slices.assign(serves=slices.year), stocks.assign(serves=stocks.year - 1)])


def slices_behind(
    family: Family,
    slices: pd.DataFrame,
    region: str,
    year_from: int,
    year: int,
    known: Classifications,
    settings: Settings,
) -> pd.DataFrame:
    """The slices that one result can depend on."""
    regions = known.region_tree.family(scope(family, region, known, settings))
    read = _by_year_served(slices[slices.kind.isin(family.reads) & slices.region.isin(regions)])
    return (
        read[read.serves.between(year_from, year)]
        .drop(columns="serves")
        .drop_duplicates(["kind", *SLICE])
    )


class Plan:
    """Built on slices' digests alone: no fact is read to find out that nothing changed."""

    def __init__(self, slices: pd.DataFrame, known: Classifications, settings: Settings) -> None:
        self.slices, self.known, self.settings = slices, known, settings
        hashed = slices.assign(hash=frames.hashes(slices[["kind", *SLICE, "digest"]]))
        own = (
            _by_year_served(hashed).groupby(["kind", "region", "serves"], as_index=False).hash.sum()
        )
        self._lineage = known.region_tree.lineage(frames.distinct(own.region), "region")
        upward = own.astype({"region": str}).merge(self._lineage)
        self._sums = upward.groupby(["kind", "within", "serves"], as_index=False).hash.sum()

    def units(self, family: Family, years: Collection[int]) -> pd.DataFrame:
        """Its regions and periods that end in those years, with their fingerprints."""
        units = self._waves(family) if family.by_wave else self._periods(family, years)
        scopes = {r: scope(family, r, self.known, self.settings) for r in set(units.region)}
        inputs = units.assign(within=units.region.map(scopes).astype(str)).merge(
            self._sums[self._sums.kind.isin(family.reads)]
        )
        inputs = inputs[inputs.serves.between(inputs.year_from, inputs.year)]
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
        needed = self.slices[self.slices.kind.isin(family.needs)].astype({"region": str})
        waves = needed.merge(self._lineage)
        units = {
            (key[0], last, first)
            for by in (["within", "measure"], ["within", "measure", "subgroup"])
            for key, own in waves.groupby(by)
            for first, last in spans(own.year)
        }
        return pd.DataFrame(sorted(units), columns=PERIOD).astype(
            {"region": str, "year": int, "year_from": int}
        )

    def _context(self, family: Family) -> int:
        chosen = self.settings.by_key()
        settings = [chosen[key] for key in (*family.settings, "disclosure.min_count")]
        described = (family.version, settings, [*map(self.known.structure, family.classifications)])
        return int.from_bytes(hashlib.sha256(repr(described).encode()).digest()[:8], signed=True)
