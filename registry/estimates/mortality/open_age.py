"""Choosing the age at which each life table's open band starts."""

import numpy as np

from registry.domain.counts import Counts
from registry.methods.arrays import Bools, Floats, Ints, next_age, tail_sum

HIGHEST_OPEN_AGE = 100
SPARSE_AGES = 90  # above it, an empty band is chance rather than an error


def up_to_open_age(
    edges: Bools, deaths: Counts, exposure: Counts, setting: int | str
) -> tuple[Bools, Bools]:
    """The edges up to each row's open age, and where that is lower than it was meant to be.

    It is the highest edge that the setting allows. `auto` then lowers it until the table is sound.
    """
    ages, limit = deaths.ages, HIGHEST_OPEN_AGE if setting == "auto" else int(setting)
    is_first = edges.cumsum(axis=1) == 1
    edges = edges & ((ages <= limit) | is_first)
    highest = _last(ages, edges)
    if setting != "auto":
        return edges, highest < limit

    sound = _last(ages, edges & _can_open(ages, edges, deaths.values, exposure.values))
    # Lowering the open age would spread a missing count to ages that have theirs.
    hides_a_gap = (np.isnan(deaths.values + exposure.values) & (ages >= sound[:, None])).any(axis=1)
    chosen = np.where((sound < 0) | hides_a_gap, highest, sound)
    return edges & (ages <= chosen[:, None]), chosen < highest


def _can_open(ages: Ints, edges: Bools, deaths: Floats, people: Floats) -> Bools:
    """Whether an open band at each age would have deaths, and leave no impossible band above 90."""
    deaths_above, people_above = (tail_sum(np.nan_to_num(each)) for each in (deaths, people))
    if not (sparse := ages > SPARSE_AGES).any():
        return deaths_above > 0
    band_deaths, band_people = (_in_band(above, edges) for above in (deaths_above, people_above))
    impossible = edges & sparse & ((band_people < 1e-9) | (band_deaths > band_people))
    follows_impossible = impossible.cumsum(axis=1) > impossible
    would_be_impossible = sparse & (deaths_above > people_above)
    return np.asarray((deaths_above > 0) & ~would_be_impossible & ~follows_impossible)


def _in_band(above: Floats, edges: Bools) -> Floats:
    """At each edge, the count from it on, less that from the next edge on."""
    from_next_edge = np.maximum.accumulate((above * edges)[:, ::-1], axis=1)[:, ::-1]
    return above - next_age(from_next_edge)


def _last(ages: Ints, chosen: Bools) -> Ints:
    """Each row's highest chosen age, or -1."""
    return np.asarray(np.where(chosen, ages, -1).max(axis=1))
