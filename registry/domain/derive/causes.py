"""Sums of causes, and the zeros that a complete list of them implies.

Such a list has a row of its own, whose cause is `EVERY_CAUSE`. It is the zero of any cause that the
list leaves out, and has the list's ages and cover.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications, Tree
from registry.domain.counts import Counts, stacked
from registry.domain.derive.regions import trusted
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, EVERY_CAUSE
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Bools, Ints

_ZERO, _LOADED = 1 << 61, 1 << 62  # flags of the sums that hold a filled zero, or a loaded count


def is_cause(keys: Rows) -> Bools:
    return ~keys.cause.isin([ALL, EVERY_CAUSE])


def nearest_ancestors(keys: Rows, among: Rows, causes: Tree) -> Ints:
    """For each key, the row of `among` with its place and its nearest ancestor cause, or -1."""
    found = np.full(len(keys), -1)
    for _ in causes.levels():
        keys = keys.assign(cause=keys.cause.map(lambda c: causes.parents.get(c, "")))
        found = np.where(found >= 0, found, frames.find(keys, among, among))
    return found


def _lists(counts: Counts, keys: Rows) -> Ints:
    """For each key, the row of its place's complete list, or -1."""
    return counts.find(keys.assign(cause=EVERY_CAUSE))


def _within_their_ages(counts: Counts) -> Counts:
    """The same counts, where each list's zero reaches only the ages that all its causes reach."""
    named = np.flatnonzero(is_cause(counts.keys))
    lists = _lists(counts, counts.keys[named])
    named, lists = named[lists >= 0], lists[lists >= 0]
    edges, size = counts.edges[named], len(counts.ages)
    closed = counts.flags[named] & Flag.NO_OPEN_BAND > 0
    if edges[:, 0].all() and not closed.any():
        return counts
    first, end = np.zeros(len(counts), int), np.full(len(counts), size)
    np.maximum.at(first, lists, edges.argmax(axis=1))
    np.minimum.at(end, lists[closed], size - 1 - edges[closed, ::-1].argmax(axis=1))
    column = np.arange(size)
    return replace(
        counts,
        values=np.where(column == end[:, None], np.nan, counts.values),
        edges=counts.edges & (first[:, None] <= column) & (column <= end[:, None]),
        flags=counts.flags | when(end < size, Flag.NO_OPEN_BAND),
    )


def of_causes(counts: Counts, keys: Rows, causes: Tree) -> tuple[Counts, Bools]:
    """A row for each key, and which have a count: their own, or the zero of a complete list.

    An absent cause is not zero if it can lie inside a listed ancestor.
    """
    keys = keys[list(counts.keys)]
    rows = counts.find(keys)
    if (rows < 0).any():
        absent = keys[rows < 0]
        zeros, above = _lists(counts, absent), nearest_ancestors(absent, counts.keys, causes)
        if len(inside := np.flatnonzero((zeros >= 0) & (above >= 0))):
            zeros[inside[~_used_up(counts, above[inside], causes)]] = -1
        rows[rows < 0] = zeros
    return counts.at(rows, keys), rows >= 0


def _used_up(counts: Counts, rows: Ints, causes: Tree) -> Bools:
    """Whether each of those rows is the sum of its listed descendants, leaving none for others."""
    parents, position = np.unique(rows, return_inverse=True)
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    children, sums = np.isin(above, parents), np.zeros_like(counts.values[parents])
    np.add.at(sums, np.searchsorted(parents, above[children]), counts.values[children])
    same = np.isclose(sums, counts.values[parents], rtol=1e-9, equal_nan=True)
    return np.asarray(same.all(axis=-1))[position]


def without_empty_parents(counts: Counts, causes: Tree) -> Counts:
    """Drops the 0 that a complete list gave to a parent cause before the tree was declared."""
    if not causes.parents:
        return counts
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    is_parent = np.isin(np.arange(len(counts)), above)
    is_listed = _lists(counts, counts.keys) >= 0
    return counts.take(~(is_parent & ~counts.values.any(axis=-1) & is_listed))


def sums_of_causes(
    counts: Counts, level: dict[str, str], classifications: Classifications
) -> Counts:
    """The parents of one level whose children are all there, or are in a complete list."""
    children = counts.take(counts.keys.cause.isin(level))
    parents = children.keys.cause.map(classifications.cause_tree.parent_or_self)
    needed = parents.numbers(classifications.terms_of_cause)
    children = children.keyed(cause=parents)
    return children.summed(np.where(_lists(counts, children.keys) >= 0, 1, needed))


def sums_of_lists(counts: Counts, tree: Tree) -> Counts:
    """All causes together, where their list is complete."""
    keys = counts.keys
    tops = counts.take(
        (_lists(counts, keys) >= 0) & is_cause(keys) & ~keys.cause.isin(tree.parents)
    )
    return tops.keyed(cause=ALL).summed()


def parent_causes(
    counts: Counts,
    classifications: Classifications,
    short: Collection[str] = (),
    checked: Rows | None = None,
) -> Counts:
    """The counts, their parent causes, and all causes together."""
    tree, has_lists = classifications.cause_tree, (counts.keys.cause == EVERY_CAUSE).any()
    if has_lists:
        counts = without_empty_parents(_within_their_ages(counts), tree)
    for level in tree.levels():
        counts = counts.filled_from(sums_of_causes(counts, level, classifications))
    if has_lists:
        counts = counts.filled_from(trusted(sums_of_lists(counts, tree), short, checked))
    return counts


def with_zeros(counts: Counts, causes: Tree) -> Counts:
    """The counts, and a zero for each cause that a complete list omits and another place names.

    They are terms for sums, and `without_sums_of_zeros` takes them out again.
    """
    is_list = counts.keys.cause == EVERY_CAUSE
    if not is_list.any():
        return counts
    counts = _on_any_bands(counts, is_list)
    named = Rows({"cause": Text.of(counts.keys.cause[is_cause(counts.keys)].distinct())})
    wanted = frames.join(counts.keys[is_list].without("cause"), named)
    zeros, is_zero = of_causes(counts, wanted[counts.find(wanted) < 0], causes)
    if not is_zero.any():
        return counts
    zeros = replace(zeros, flags=zeros.flags | _ZERO).take(is_zero)
    return stacked([replace(counts, flags=counts.flags | _LOADED), zeros])


def _on_any_bands(counts: Counts, is_list: Bools) -> Counts:
    """The same counts, where a list's zero has every edge within its ages, so that it cuts none."""
    edges = counts.edges.copy()
    is_open = counts.flags[is_list, None] & Flag.NO_OPEN_BAND == 0
    has_started = np.logical_or.accumulate(edges[is_list], axis=1)
    goes_on = np.logical_or.accumulate(edges[is_list, ::-1], axis=1)[:, ::-1]
    edges[is_list] = has_started & (goes_on | is_open)
    return replace(counts, edges=edges)


def without_sums_of_zeros(sums: Counts) -> Counts:
    """Drops the zeros of `with_zeros`, and the sums made only of them."""
    marks = sums.flags & (_ZERO | _LOADED)
    return replace(sums, flags=sums.flags ^ marks).take(marks != _ZERO) if marks.any() else sums
