"""Each place's deaths by whether they were avoidable, from the shares stored with its causes."""

import numpy as np
import sqlalchemy as sa

from registry.domain import derive
from registry.domain.avoidable import SHARES, TALLIED
from registry.domain.classifications import Tree
from registry.domain.counts import Counts
from registry.domain.kinds import CELL, KINDS
from registry.domain.rows import Rows
from registry.store import facts

QUANTITIES = ("preventable", "treatable", "uncertain", "too_coarse", "listed")


def by_place(connection: sa.Connection, slices: Rows, causes: Tree) -> Counts:
    """Deaths by (place, quantity, age). A cause counts unless it lies within a listed one."""
    slices = slices[(slices.basis == TALLIED) & derive.is_cause(slices)]
    slices = slices[derive.nearest_ancestors(slices, slices[[*CELL, "cause"]], causes) < 0]
    rows = facts.read(connection, KINDS["deaths"], slices)
    deaths, shares = rows.deaths[:, None], np.column_stack([rows[name] for name in SHARES])
    too_coarse = np.isnan(shares[:, :1])
    values = deaths * np.hstack([np.nan_to_num(shares), too_coarse, np.ones_like(deaths)])
    return Counts.from_bands(slices[CELL], rows, values).summed()
