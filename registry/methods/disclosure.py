"""Which cells to withhold, so that no small count can be read or found by subtraction."""

from collections.abc import Sequence

import numpy as np

from registry.methods.arrays import Bools, Floats, Ints

# A set of sums. Each (cell, sum) pair says that a cell is a term of that sum, or its total.
Sums = tuple[Ints, Ints]


def small(counts: Floats, minimum: int) -> Bools:
    """Zero identifies nobody, so it is not small."""
    return (counts > 1e-6) & (counts < minimum - 1e-6)


def protect(hidden: Bools, counts: Floats, relations: Sequence[Sums]) -> Bools:
    """Hide more cells until no sum has exactly one hidden member.

    The smallest other member goes first. Zeros go last: a reader could guess them.
    """
    hidden = hidden.copy()
    cost = np.where(counts > 0, counts, np.inf)
    settled = False
    while not settled:
        settled = True
        for cells, sums in relations:
            exposed = np.bincount(sums, hidden[cells])[sums] == 1
            spare = np.flatnonzero(exposed & ~hidden[cells])
            if len(spare):
                spare = spare[np.lexsort((cells[spare], cost[cells[spare]]))]
                _, cheapest = np.unique(sums[spare], return_index=True)
                hidden[cells[spare[cheapest]]] = True
                settled = False
    return hidden
