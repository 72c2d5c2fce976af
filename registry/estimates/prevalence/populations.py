"""The populations that weight the parts of a prevalence."""

import numpy as np
import pandas as pd

from registry.domain.counts import Counts, batches
from registry.methods import sullivan
from registry.methods.arrays import Floats, Ints

_OLD_AGE_DECAY = 0.2  # only apportions an open band's people among finer ones, as weights


def nearest_year(
    exposure: Counts, places: pd.DataFrame, first: Ints | int, last: Ints | int
) -> Ints:
    """Each place's row of `exposure`, in its own year or the nearest of its period; or -1."""
    found, own = exposure.find(places), places.year.to_numpy()
    for distance in range(1, int(np.max(last - first, initial=0)) + 1):
        for year in (own - distance, own + distance):
            if (lacking := (found < 0) & (first <= year) & (year <= last)).any():
                found[lacking] = exposure.find(places.assign(year=year)[lacking])
    return found


def people_by_age(exposure: Counts, at: Ints, ages: Ints) -> Floats:
    """The people of the rows `at`, on bands that cut theirs. NaN where they are not known."""
    rows, position = np.unique(at, return_inverse=True)
    people = np.full((len(rows), len(ages)), np.nan)
    present = np.flatnonzero(rows >= 0)
    for alike, edges in batches(exposure.edges[rows[present]]):
        counts = exposure.banded(rows[present[alike]], edges)
        shares = sullivan.band_shares(exposure.ages[edges], ages, _OLD_AGE_DECAY)
        band = np.searchsorted(exposure.ages[edges], ages, "right") - 1
        people[present[alike]] = np.where(band >= 0, counts[:, band] * shares.sum(axis=0), np.nan)
    return people[position]
