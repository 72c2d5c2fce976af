"""Which of a list's causes are parts of others, where only the figures say so."""

import numpy as np

from registry.domain.kinds import ALL
from registry.intake.table import Table

_CELLS = 60  # the largest, which are enough to tell one set of causes from another


def outermost_causes(table: Table) -> list[str]:
    """The fewest causes that add up to the file's total in every cell; none if no set does."""
    from scipy.optimize import LinearConstraint, milp

    cell = [name for name in (*table.kind.slice_key, "age") if name != "cause"]
    counts = table.rows.pivot_table(table.kind.value, cell, "cause", "sum")
    if ALL not in counts or not 1 < counts.shape[1] < 500:
        return []
    parts = counts.nlargest(_CELLS, ALL).fillna(0)
    total, ones = parts.pop(ALL), np.ones(parts.shape[1])
    slack = 1e-4 * total + (0 if (parts % 1 == 0).all(axis=None) else 0.5)
    adding_up = LinearConstraint(parts, total - slack, total + slack)
    limit = {"node_limit": 2000}
    found = milp(ones, constraints=adding_up, integrality=ones, bounds=(0, 1), options=limit)
    return [] if found.x is None else list(parts.columns[found.x > 0.5])
