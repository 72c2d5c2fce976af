"""Which of a list's causes are parts of others, where only the figures say so."""

import numpy as np

from registry.domain.kinds import ALL
from registry.intake.table import Table

_CELLS = 60  # the largest, which are enough to tell one set of causes from another
_NEAR = 0.002


def outermost_causes(table: Table) -> list[str]:
    """The fewest causes that come nearest to the file's total; none if most cells stay far off."""
    from scipy.optimize import LinearConstraint, milp

    cell = [name for name in (*table.kind.slice_key, "age") if name != "cause"]
    counts = table.rows.pivot_table(table.kind.value, cell, "cause", "sum")
    if ALL not in counts or not 1 < counts.shape[1] < 500:
        return []
    parts = counts.nlargest(_CELLS, ALL).fillna(0)
    total, misses = parts.pop(ALL), np.eye(len(parts))
    # Whether each cause is taken; then by how much each cell is missed, above and below.
    declared = table.classifications.causes
    prices = [0.009 if cause in declared and declared[cause].declared else 0.01 for cause in parts]
    is_cause = np.arange(len(prices) + 2 * len(parts)) < len(prices)
    found = milp(
        [*prices, *np.ones(2 * len(parts))],
        constraints=LinearConstraint(np.hstack([parts, misses, -misses]), total, total),
        integrality=is_cause,
        bounds=(0, np.where(is_cause, 1, np.inf)),
        options={"node_limit": 200},
    )
    taken = parts.columns[found.x[is_cause] > 0.5] if found.x is not None else []
    return list(taken) if (parts[taken].sum(axis=1) / total - 1).abs().median() < _NEAR else []
