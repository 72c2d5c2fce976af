"""Each cell's prevalence, as the mean of the tables of its sexes, regions and years."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from registry.domain import frames
from registry.domain.counts import Counts, batches
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.causes import TABLE
from registry.estimates.prevalence.parts import KEY, parts_of_cells, shares_of_parts
from registry.estimates.prevalence.populations import people_a_year
from registry.estimates.prevalence.prevalences import (
    ANY,
    INSTITUTION,
    Prevalences,
    break_flags,
    smaller_side,
)
from registry.methods.arrays import Bools, Floats, Ints
from registry.methods.disclosure import small

# What is known of each band. `inside` is the share of people who live in institutions.
QUANTITIES = ("value", "variance", "people", "respondents", "inside")
_INSIDE = QUANTITIES.index("inside")


def mixed(inputs: Inputs, kind: str, loaded: Counts) -> Iterator[Prevalences]:
    """The wanted cells' prevalences, from `loaded` rows of `QUANTITIES` for each table and state.

    A cell has every edge that one of its parts has, from the first age that they all cover.
    """
    table, first = frames.groups(loaded.keys, TABLE)
    parts = parts_of_cells(inputs, kind, loaded.keys[first])
    if not len(parts):
        return
    cell, starts = frames.groups(parts, KEY)
    outside = _outside_institutions(loaded, first)
    given = loaded.edges[first[parts.table]]
    covered = np.logical_and.reduceat(np.logical_or.accumulate(given, axis=1), starts)
    given[:, 1:] |= (np.diff(outside) != 0)[parts.table]
    states = Rows({"table": table, "row": np.arange(len(table)), "state": loaded.keys.state})
    for cells, edges in batches(np.logical_or.reduceat(given, starts) & covered):
        some = parts[np.isin(cell, cells)]
        shares = shares_of_parts(some, loaded.ages[edges], inputs.shared(people_a_year))
        shares *= outside[:, edges][some.table]
        once = frames.groups(
            some, [*KEY, "table"]
        ).first  # a pooled table has one error for all years
        shares = np.add.reduceat(shares, once)
        terms = frames.join(some[once].assign(part=np.arange(len(once))), states)
        yield _mean(inputs, loaded, frames.in_order(terms, [*KEY, "state"]), shares, edges)


def _band_starts(edges: Bools) -> Ints:
    """For each row and age of the grid, the column in which that age's band starts."""
    return np.maximum.accumulate(edges * np.arange(edges.shape[1]), axis=1)


def _outside_institutions(loaded: Counts, rows: Ints) -> Floats:
    """The share of people that each row applies to, by age: for a cause, those in households."""
    keys = loaded.keys[rows]
    total = loaded.find(keys.assign(cause=ALL, state=ANY))
    inside = loaded.values[total[:, None], _INSIDE, _band_starts(loaded.edges[total])]
    has_total = (keys.cause != ALL) & (total >= 0)
    return 1 - np.nan_to_num(inside) * has_total[:, None]


def _mean(inputs: Inputs, loaded: Counts, terms: Rows, shares: Floats, edges: Bools) -> Prevalences:
    """The mean of each cell's `terms`, by state. Nobody is in a state that a part lacks."""
    starts, rows = frames.groups(terms, [*KEY, "state"]).first, terms.row
    band = _band_starts(loaded.edges[rows])[:, edges]
    value, variance, people, asked = (loaded.values[rows[:, None], i, band] for i in range(4))
    share, cells = shares[terms.part], terms[starts]
    keys = cells[[*KEY, "state"]]
    differs = np.diff(starts, append=len(terms)) < cells.tables
    # Where only some parts count institutions, every figure of the cell mixes two definitions.
    differs |= frames.isin(keys, keys[differs & (keys.state == INSTITUTION)], KEY)
    flags = (
        np.bitwise_or.reduceat(loaded.flags[rows], starts)
        | np.bitwise_or.reduceat(terms.flags, starts)
        | break_flags(inputs.classifications, keys)
        | when(cells.years <= cells.year - cells.year_from, Flag.PARTIAL_PERIOD)
        | when(differs, Flag.DEFINITION_DIFFERS)
        | when(np.isnan(share[starts]).any(axis=1), Flag.MISSING)
    )
    mean, spread, seen, sample = (
        np.add.reduceat(each, starts)
        for each in (share * value, share**2 * variance, people, asked)
    )
    sample = np.where((sample > 0) & np.isfinite(sample), sample, np.nan)
    found = Prevalences(
        keys, loaded.ages[edges], mean, spread, seen, flags, sample, covers=cells.cover
    )
    inner = band != np.flatnonzero(edges)
    if not inner.any():
        return found

    # Inside a part's band, no figure of the part's has the same age, so masking would miss the sum.
    counts = smaller_side(value, people, asked)
    exposed = np.where(inner & small(counts, inputs.settings.min_count), counts, np.nan)
    return replace(
        found,
        covariance=_covariance(share * np.sqrt(variance), band, starts),
        exposed=np.fmin.reduceat(exposed, starts),
    )


def _covariance(error: Floats, band: Ints, starts: Ints) -> Floats:
    """The covariance between ages, which share an error only within one part's band."""
    columns = (
        np.add.reduceat(np.where(band == band[:, [age]], error * error[:, [age]], 0), starts)
        for age in range(band.shape[1])
    )
    return np.stack(list(columns), axis=-1)
