"""Counts that follow from loaded ones: both sexes, parent regions, parent causes, pooled years.

What was loaded always comes first.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications, Tree
from registry.domain.counts import Counts, stacked
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, EVERY_CAUSE, PLACE
from registry.methods.arrays import Bools, Ints

_LOADED = 1 << 62  # marks, while deriving, the sums that hold at least one loaded count


def both_sexes(counts: Counts) -> Counts:
    apart = counts.take(counts.keys.sex != ALL)
    return counts.filled_from(apart.keyed(sex=frames.constant(ALL, len(apart))).summed(2))


def _upwards(counts: Counts, column: str, level: dict[str, str], tree: Tree) -> tuple[Counts, Ints]:
    """The level's rows under their parents' codes, and how many children each parent has."""
    children = counts.take(counts.keys[column].isin(level))
    parents = frames.recode(children.keys[column], tree.parent_or_self)
    sizes = np.array([len(tree.children.get(code, ())) for code in parents.categories], int)
    return children.keyed(**{column: parents}), sizes[parents.codes]


def places(counts: Counts, regions: Tree) -> Counts:
    """Add both sexes together, and each parent region whose children are all present."""
    counts = both_sexes(counts)
    for level in regions.levels():
        children, needed = _upwards(counts, "region", level, regions)
        sums = children.summed(needed)
        counts = both_sexes(counts.filled_from(sums.take(sums.keys.sex != ALL))).filled_from(sums)
    return counts


def nearest_ancestors(keys: pd.DataFrame, among: pd.DataFrame, causes: Tree) -> Ints:
    """For each key, the row of `among` with its place and its nearest ancestor cause, or -1."""
    found = np.full(len(keys), -1)
    for _ in causes.levels():
        keys = keys.assign(cause=frames.recode(keys.cause, lambda c: causes.parents.get(c, "")))
        found = np.where(found >= 0, found, frames.find(keys, among, list(among.columns)))
    return found


def is_complete(counts: Counts, keys: pd.DataFrame) -> Bools:
    return counts.find(keys.assign(cause=frames.constant(EVERY_CAUSE, len(keys)))) >= 0


def of_causes(counts: Counts, keys: pd.DataFrame, causes: Tree) -> tuple[Counts, Bools]:
    """A row for each key, and which are known: present, or absent from a complete list.

    An absent cause is not zero if it can lie inside a listed ancestor.
    """
    matched, known = counts.matching(keys)
    absent = matched.keys[~known]
    is_zero, above = is_complete(counts, absent), nearest_ancestors(absent, counts.keys, causes)
    if (inside := is_zero & (above >= 0)).any():
        is_zero[inside] = _used_up(counts, above[inside], causes)
    known[~known] = is_zero
    return matched, known


def _used_up(counts: Counts, rows: Ints, causes: Tree) -> Bools:
    """Whether each of those rows is the sum of its listed descendants, leaving none for others."""
    parents, position = np.unique(rows, return_inverse=True)
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    children, sums = np.isin(above, parents), np.zeros_like(counts.values[parents])
    np.add.at(sums, np.searchsorted(parents, above[children]), counts.values[children])
    same = np.isclose(sums, counts.values[parents], rtol=1e-9, equal_nan=True)
    return np.asarray(same.all(axis=-1))[position]


def is_cause(keys: pd.DataFrame) -> Bools:
    return ~keys.cause.isin([ALL, EVERY_CAUSE]).to_numpy()


def without_empty_parents(counts: Counts, causes: Tree) -> Counts:
    """A complete list gave 0 to a parent that it omits, if the tree was declared only later."""
    if not causes.parents:
        return counts
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    is_parent = np.isin(np.arange(len(counts)), above)
    return counts.take(
        ~(is_parent & ~counts.values.any(axis=-1) & is_complete(counts, counts.keys))
    )


def causes_and_places(counts: Counts, known: Classifications) -> Counts:
    """Add parent causes and all-cause totals, then sexes and regions."""
    tree = known.cause_tree
    counts = without_empty_parents(counts, tree)
    for level in tree.levels():
        children, needed = _upwards(counts, "cause", level, tree)
        needed[children.keys.cause.isin(known.partly_divided).to_numpy()] += 1
        counts = counts.filled_from(
            children.summed(np.where(is_complete(counts, children.keys), 1, needed))
        )

    complete = counts.keys.loc[counts.keys.cause == EVERY_CAUSE, PLACE]
    if complete.empty:
        return places(counts, known.region_tree)
    tops = counts.take(
        is_complete(counts, counts.keys)
        & is_cause(counts.keys)
        & ~counts.keys.cause.isin(tree.parents)
    )
    counts = counts.filled_from(tops.keyed(cause=frames.constant(ALL, len(tops))).summed())

    # Files loaded apart may list different causes: where one is complete, the others' are zeros.
    # A complete place that lists none, such as both sexes together, is left to be derived.
    named = counts.keys[is_cause(counts.keys)]
    listing = complete[frames.find(complete, named, PLACE) >= 0]
    wanted = listing.merge(named[["year", "cause"]].drop_duplicates())
    return _with_zeros(counts, wanted, tree, lambda padded: places(padded, known.region_tree))


def _with_zeros(
    counts: Counts, wanted: pd.DataFrame, causes: Tree, add_up: Callable[[Counts], Counts]
) -> Counts:
    """Sums in which the `wanted` keys that a complete list omits are zeros. None is only those."""
    zeros, is_zero = of_causes(counts, wanted[counts.find(wanted) < 0], causes)
    sums = add_up(stacked([replace(counts, flags=counts.flags | _LOADED), zeros.take(is_zero)]))
    return replace(sums, flags=sums.flags & ~_LOADED).take(sums.flags & _LOADED > 0)


def pooled_causes(counts: Counts, periods: pd.DataFrame, causes: Tree, *, lacking: str) -> Counts:
    """As `pooled`. A cause that one year's complete list omits is zero in that year."""
    if (periods.year == periods.year_from).all():
        return pooled(counts, periods, lacking=lacking)
    complete = counts.keys.loc[counts.keys.cause == EVERY_CAUSE, PLACE]
    named = counts.keys[is_cause(counts.keys)].drop(columns="year").drop_duplicates()
    pool = partial(pooled, periods=periods, lacking=lacking)
    return _with_zeros(counts, complete.merge(named), causes, pool)


def pooled(counts: Counts, periods: pd.DataFrame, *, lacking: str) -> Counts:
    """Sums over each period (`year_from`, `year`).

    A period that lacks a year is dropped (`lacking="drop"`), stood for by its central year
    ("centre"), or summed over the years that it has ("sum"); the last two are flagged.
    """
    parts = []
    for span, ends in periods.groupby(periods.year - periods.year_from).year:
        shifted = [_ending(counts, later, span, ends) for later in range(span + 1)]
        together = stacked(shifted)
        whole = together.summed(span + 1) if span else together
        if span and lacking == "sum":
            whole = whole.filled_from(_scaled_up(together.summed(), 1))
        elif span and lacking == "centre" and span % 2 == 0:
            whole = whole.filled_from(_scaled_up(shifted[span // 2], span + 1))
        parts.append(whole)
    return stacked(parts)


def _ending(counts: Counts, later: int, span: int, ends: pd.Series) -> Counts:
    """Each row, keyed by the period that ends `later` years after it."""
    rows = counts.take((counts.keys.year + later).isin(ends))
    return rows.keyed(year=rows.keys.year + later, year_from=rows.keys.year + later - span)


def _scaled_up(counts: Counts, times: int) -> Counts:
    return replace(counts, values=counts.values * times, flags=counts.flags | Flag.PARTIAL_PERIOD)
