"""The populations that weight the parts of a prevalence."""

from dataclasses import replace

import numpy as np

from registry.domain.counts import Counts, batches
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.methods import sullivan
from registry.methods.arrays import Floats, Ints

_OLD_AGE_DECAY = 0.2  # only apportions an open band's people among finer ones, as weights


def people_a_year(inputs: Inputs) -> Counts:
    """The person-years of single years, and the yearly mean of periods that came pooled."""
    exposure = inputs.exposure_as_loaded
    years = exposure.keys.year - exposure.keys.year_from + 1
    return replace(exposure, values=exposure.values / years[:, None])


def nearest_year(exposure: Counts, places: Rows, first: Ints | int, last: Ints | int) -> Ints:
    """Each place's row of `exposure`: its year's, its period's, or the nearest year's; or -1."""
    asked = places.year
    found = exposure.find(places.assign(year_from=asked))
    if (found < 0).any():
        found = np.where(found < 0, exposure.find(places.assign(year_from=first, year=last)), found)
    for distance in range(1, int(np.max(last - first, initial=0)) + 1):
        for year in (asked - distance, asked + distance):
            if (lacking := (found < 0) & (first <= year) & (year <= last)).any():
                found[lacking] = exposure.find(places.assign(year=year, year_from=year)[lacking])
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
