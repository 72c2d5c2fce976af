"""Which cells to withhold, so that no small count can be read or found by subtraction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from registry.methods.arrays import Bools, Floats, Ints

_NOBODY = 1e-6  # a count under this is zero, but for rounding errors


class Sums(NamedTuple):
    """Each position says that a cell is in a sum: with the sign 1 as a part, -1 as its total."""

    cells: Ints
    sums: Ints
    signs: Ints

    @classmethod
    def of_groups(cls, groups: Ints) -> "Sums":
        """Each cell is a part of its group, whose total is known."""
        return cls(np.arange(len(groups)), groups, np.ones(len(groups), np.int64))

    def only(self, kept: Ints | Bools) -> "Sums":
        return Sums(*(each[kept] for each in self))


def small(counts: Floats, minimum: Ints | int) -> Bools:
    """Whether each count is under the minimum. Zero identifies nobody, so it is not small."""
    return (counts > _NOBODY) & (counts < minimum - _NOBODY)


def beside_a_small_rest(counts: Floats, relation: Sums, minimum: int) -> Bools:
    """The smallest member of each sum whose total and parts differ by a small count."""
    cells, sums, signs = _cheapest_first([relation], counts, np.zeros(len(counts), int))[0]
    rest = np.abs(np.bincount(sums, signs * counts[cells]))
    found = np.zeros(len(counts), bool)
    _hide_one_more(found, cells, sums, small(rest, minimum)[sums])
    return found


def protect(
    hidden: Bools, counts: Floats, relations: Sequence[Sums], minimum: int = 0, rank: Ints | int = 0
) -> Bools:
    """Hide more cells, until no chain of sums gives one away and each sum hides `minimum` people.

    Cells of a lower `rank` go first, and among those the smallest. A total has a rank of 1 unless
    its own is negative. Zeros go last: a reader could guess them.
    """
    hidden, counts = hidden.copy(), np.nan_to_num(counts, nan=1e15)
    ranks = np.broadcast_to(rank, len(counts))
    relations = _cheapest_first(relations, counts, ranks)
    audited = np.zeros_like(hidden)
    while True:
        while _cover_each_sum(hidden, counts, relations, minimum):
            pass
        found, audited = recoverable(hidden, relations, hidden & ~audited), hidden.copy()
        for cells, sums, _ in relations:
            _hide_one_more(hidden, cells, sums, np.bincount(sums, found[cells])[sums] > 0)
        if (hidden == audited).all():
            return hidden


def _cheapest_first(relations: Sequence[Sums], counts: Floats, ranks: Ints) -> list[Sums]:
    """The sums of two members or more, with their cells in the order in which to hide them."""
    by_count, found = np.empty(len(counts), int), []
    by_count[np.argsort(counts, kind="stable")] = np.arange(len(counts))
    last = (counts <= _NOBODY) * (ranks.max(initial=1) - ranks.min(initial=0) + 1)
    for relation in relations:
        cells, _, signs = relation = relation.only(np.bincount(relation.sums)[relation.sums] > 1)
        rank = np.where((signs < 0) & (ranks[cells] >= 0), 1, ranks[cells]) + last[cells]
        found.append(relation.only(np.argsort(rank * len(counts) + by_count[cells])))
    return found


def _cover_each_sum(hidden: Bools, counts: Floats, relations: Sequence[Sums], minimum: int) -> bool:
    """One pass; True if it hid anything. Two hidden cells that add up to 2 are each 1."""
    before = hidden.sum()
    for cells, sums, _ in relations:
        at, size = np.flatnonzero(hidden[cells]), sums.max(initial=0) + 1
        number, people = (np.bincount(sums[at], each, size) for each in (None, counts[cells[at]]))
        alone, thin = number == 1, (number > 0) & (people < minimum - _NOBODY)
        at = np.flatnonzero((alone | thin)[sums])
        cells, sums = cells[at], sums[at]
        _hide_one_more(hidden, cells, sums, alone[sums] | (counts[cells] > _NOBODY))
    return bool(hidden.sum() > before)


def _hide_one_more(hidden: Bools, cells: Ints, sums: Ints, exposed: Bools) -> None:
    spare = np.flatnonzero(exposed & ~hidden[cells])
    hidden[cells[spare[np.unique(sums[spare], return_index=True)[1]]]] = True


def recoverable(hidden: Bools, relations: Sequence[Sums], near: Bools) -> Bools:
    """The hidden cells that the sums determine, among those that a chain links to a `near` one.

    Two hidden cells in every sum are not enough: one that alone joins two hidden blocks falls out
    of their totals. A cell is safe if it moves in some change that leaves all sums as they are,
    and a random change, less its least-squares effect on the sums, moves every safe cell.
    """
    found = np.zeros_like(hidden)
    if not (hidden.any() and relations):
        return found
    blocks = [
        scipy.sparse.csc_array((signs * 1.0, (sums, cells)), (sums.max(initial=0) + 1, len(found)))
        for cells, sums, signs in (each.only(hidden[each.cells]) for each in relations)
    ]
    unknown = np.flatnonzero(hidden)
    system = scipy.sparse.vstack(blocks, format="csc")[:, unknown]
    links = scipy.sparse.block_array([[None, system.T], [system, None]])
    part = scipy.sparse.csgraph.connected_components(links, directed=False)[1][: len(unknown)]
    kept = np.isin(part, part[near[unknown]])
    system = system[:, kept].tocsr()
    system = system[np.flatnonzero(np.diff(system.indptr))]
    if system.nnz:
        system = scipy.sparse.diags_array(np.diff(system.indptr) ** -0.5) @ system
        change = np.random.default_rng(0).normal(size=kept.sum())
        change -= scipy.sparse.linalg.lsmr(
            system, system @ change, atol=1e-13, btol=1e-13, maxiter=10_000
        )[0]
        found[unknown[kept]] = np.abs(change) < 1e-8
    return found
