"""Which places have each kind of input, loaded or as a sum, by the slices' keys alone."""

from collections.abc import Iterable
from functools import cached_property
from itertools import groupby

import numpy as np
import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain import derive, frames
from registry.domain.counts import Counts
from registry.domain.kinds import ALL, CELL, EVERY_CAUSE
from registry.methods.arrays import Bools


class Holdings:
    def __init__(self, snapshot: Snapshot, slices: pd.DataFrame) -> None:
        self.known, self.settings, self.slices = snapshot.known, snapshot.settings, slices
        self._totals: dict[str, Counts] = {}

    @cached_property
    def places(self) -> pd.DataFrame:
        """Those for which something was loaded. None is asked of a region that did not exist."""
        places = self.slices.loc[self.slices.kind != "panel", CELL].drop_duplicates()
        exists = map(self.known.geography.exists, places.region, places.year)
        return places[np.fromiter(exists, bool, len(places))]

    def totals(self, kind: str) -> Counts:
        """The keys that have a figure for all causes, loaded or as a sum."""
        if kind not in self._totals:
            rows = self.slices[self.slices.kind == kind]
            keys = rows.loc[rows.cause.isin(["", ALL, EVERY_CAUSE]), CELL].drop_duplicates()
            loaded = Counts.single_band(keys, np.zeros(len(keys)))
            geography = self.known.geography_of(kind)
            adds_up = kind != "life-table"
            self._totals[kind] = derive.places(loaded, geography, keys) if adds_up else loaded
        return self._totals[kind]

    def years_held(self, kind: str, periods: pd.DataFrame) -> np.ndarray:
        """How many of each period's years were loaded singly."""
        held, span = np.zeros(len(periods), int), periods.year - periods.year_from
        for back in range(span.max() + 1 if len(periods) else 0):
            year = periods.year - back
            found = self.totals(kind).find(periods.assign(year=year, year_from=year)) >= 0
            held += found & (back <= span).to_numpy()
        return held

    def has(self, kind: str) -> Bools:
        """For each of `places`. Only deaths are needed for every year of a period."""
        places = self.places
        found = self.totals(kind).find(places) >= 0
        pooled = (places.year_from < places.year).to_numpy()
        if kind != "life-table" and pooled.any():
            periods = places[pooled]
            length = (periods.year - periods.year_from + 1).to_numpy()
            held = self.years_held(kind, periods)
            middle = (periods.year + periods.year_from) // 2
            centre = self.totals(kind).find(periods.assign(year=middle, year_from=middle)) >= 0
            if kind in ("prevalence", "survey"):
                found[pooled] |= held > 0
            else:
                found[pooled] |= (held == length) | (
                    centre & (length % 2 == 1) & (kind != "deaths")
                )
        return found

    def has_any(self, kind: str) -> Bools:
        return frames.find(self.places, self.slices[self.slices.kind == kind], CELL) >= 0

    def only_pooled(self, kind: str) -> Bools:
        """The places within a period for which that kind came pooled."""
        keys = self.totals(kind).keys
        keys, found = keys[keys.year_from < keys.year], np.zeros(len(self.places), bool)
        for (first, last), rows in keys.groupby(["year_from", "year"]):
            inside = (self.places.year >= first) & (self.places.year_from <= last)
            same = frames.find(self.places, rows, ["region", "sex", "subgroup"]) >= 0
            found |= inside.to_numpy() & same
        return found


def years_listed(years: Iterable[int]) -> str:
    """`2015-2017, 2020`."""
    ordered = sorted(set(years))
    runs = ([y for _, y in run] for _, run in groupby(enumerate(ordered), lambda e: e[1] - e[0]))
    return ", ".join("-".join(map(str, sorted({run[0], run[-1]}))) for run in runs)


def periods_listed(periods: Iterable[tuple[int, int]]) -> str:
    ordered = sorted(set(periods))
    years = years_listed(last for first, last in ordered if first == last)
    pooled = [f"{first}-{last} (pooled)" for first, last in ordered if first < last]
    return ", ".join([*[years] * bool(years), *pooled])
