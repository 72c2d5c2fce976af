"""Stored sums of regions, each with the fingerprint of the slices that it was made from."""

from collections.abc import Collection

import numpy as np
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.counts import Counts
from registry.domain.kinds import Kind
from registry.domain.rows import Rows
from registry.store import bulk, schema

KEY = ["kind", "region", "year"]


def fingerprints(connection: sa.Connection, years: Collection[int]) -> Rows:
    """A row for each kind, region and year that has a subtotal."""
    stored = schema.subtotals.c
    query = sa.select(*(stored[name] for name in (*KEY, "fingerprint"))).distinct()
    return bulk.rows(connection, query.where(stored.year.in_(years)))


def read(connection: sa.Connection, kind: Kind, wanted: Rows) -> Counts:
    """The counts of those regions and years."""
    stored = schema.subtotals.c
    query = sa.select(schema.subtotals).where(
        stored.kind == kind.name,
        *(
            bulk.among(connection, stored[name], frames.distinct(wanted[name]))
            for name in ("region", "year")
        ),
    )
    rows = flags.as_bits(bulk.rows(connection, query))
    rows = rows.assign(year_from=rows.year, age_to=np.nan)[frames.isin(rows, wanted, KEY)]
    position, first = frames.groups(rows, kind.slice_key)
    keys = rows[kind.slice_key][first]
    return Counts.from_bands(keys, rows.assign(position=position), rows.total)


def renew(connection: sa.Connection, places: Rows, counts: Counts) -> None:
    """Store the counts in place of those of `places`, which have their `KEY` and fingerprint."""
    bulk.delete(connection, schema.subtotals, places[KEY])
    row, column = np.nonzero(counts.edges)
    if not len(row):
        return
    # A band runs to the next edge, and no further than its row. What precedes the first is left.
    values = np.where(counts.edges.cumsum(axis=1) > 0, counts.values, 0)
    rows = counts.keys[row].assign(
        age=counts.ages[column],
        total=np.add.reduceat(values.ravel(), row * len(counts.ages) + column),
        flags=counts.flags[row],
        cause=counts.keys.cause[row] if "cause" in counts.keys else "",
    )
    rows = frames.join(rows, places[[*KEY, "fingerprint"]])
    bulk.insert(connection, schema.subtotals, flags.as_text(rows))
