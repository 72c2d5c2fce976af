"""Which cells to withhold, so that no small count can be read or found by subtraction."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import lsmr

from registry.methods.arrays import Bools, Floats, Ints

# A set of sums. Each (cell, sum) pair says that a cell is a term of that sum, or its total.
Sums = tuple[Ints, Ints]


def small(counts: Floats, minimum: int) -> Bools:
    """Zero identifies nobody, so it is not small."""
    return (counts > 1e-6) & (counts < minimum - 1e-6)


def protect(hidden: Bools, counts: Floats, relations: Sequence[Sums], minimum: int = 0) -> Bools:
    """Hide more cells, until no chain of sums gives one away and each sum hides `minimum` people.

    The smallest other member goes first. Zeros go last: a reader could guess them.
    """
    hidden, counts = hidden.copy(), np.nan_to_num(counts, nan=1e15)
    relations = [_cheapest_first(sums, counts) for sums in relations]
    audited = np.zeros_like(hidden)
    while True:
        while _cover_each_sum(hidden, counts, relations, minimum):
            pass
        found, audited = recoverable(hidden, relations, hidden & ~audited), hidden.copy()
        for cells, sums in relations:
            _hide_one_more(hidden, cells, sums, np.bincount(sums, found[cells])[sums] > 0)
        if (hidden == audited).all():
            return hidden


def _cheapest_first(relation: Sums, counts: Floats) -> Sums:
    """Without the sums of one member, which relate nothing."""
    cells, sums = relation
    order = np.lexsort((cells, np.where(counts > 1e-6, counts, np.inf)[cells]))
    order = order[np.bincount(sums)[sums[order]] > 1]
    return cells[order], sums[order]


def _cover_each_sum(hidden: Bools, counts: Floats, relations: Sequence[Sums], minimum: int) -> bool:
    """One pass; True if it hid anything. Two hidden cells that add up to 2 are each 1."""
    before = hidden.sum()
    for cells, sums in relations:
        number = np.bincount(sums, hidden[cells])[sums]
        people = np.bincount(sums, hidden[cells] * counts[cells])[sums]
        thin = (number > 0) & (people < minimum - 1e-6) & (counts[cells] > 1e-6)
        _hide_one_more(hidden, cells, sums, (number == 1) | thin)
    return bool(hidden.sum() > before)


def _hide_one_more(hidden: Bools, cells: Ints, sums: Ints, exposed: Bools) -> None:
    spare = np.flatnonzero(exposed & ~hidden[cells])
    hidden[cells[spare[np.unique(sums[spare], return_index=True)[1]]]] = True


def recoverable(hidden: Bools, relations: Sequence[Sums], near: Bools) -> Bools:
    """The hidden cells that the sums determine, among those that a chain links to a `near` one.

    Two hidden cells in every sum are not enough: one that alone joins two hidden blocks falls out
    of their totals. A cell is safe if it moves in some change that leaves all sums as they are,
    and a random change, less its least-squares effect on the sums, moves every safe cell. Totals
    need no minus sign, as changing the sign of every other level of a hierarchy removes it.
    """
    found = np.zeros_like(hidden)
    if not (hidden.any() and relations):
        return found
    blocks = [
        sparse.csc_array(
            (np.ones(len(cells)), (sums, cells)), (sums.max(initial=0) + 1, len(found))
        )
        for cells, sums in relations
    ]
    unknown = np.flatnonzero(hidden)
    system = sparse.vstack(blocks, format="csc")[:, unknown]
    links = sparse.block_array([[None, system.T], [system, None]])
    part = connected_components(links, directed=False)[1][: len(unknown)]
    kept = np.isin(part, part[near[unknown]])
    system = system[:, kept].tocsr()
    system = system[np.flatnonzero(np.diff(system.indptr))]
    if system.nnz:
        system = sparse.diags_array(np.diff(system.indptr) ** -0.5) @ system
        change = np.random.default_rng(0).normal(size=kept.sum())
        change -= lsmr(system, system @ change, atol=1e-13, btol=1e-13, maxiter=10_000)[0]
        found[unknown[kept]] = np.abs(change) < 1e-8
    return found
