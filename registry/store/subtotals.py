"""Stored sums of regions, each with the fingerprint of the slices that it was made from."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.counts import Counts
from registry.domain.kinds import Kind
from registry.store import bulk, schema

KEY = ["kind", "region", "year"]


def fingerprints(connection: sa.Connection, years: Collection[int]) -> pd.DataFrame:
    """A row for each kind, region and year that has a subtotal."""
    stored = schema.subtotals.c
    query = sa.select(*(stored[name] for name in (*KEY, "fingerprint"))).distinct()
    return bulk.read(connection, query.where(stored.year.in_(years)))


def read(connection: sa.Connection, kind: Kind, wanted: pd.DataFrame) -> Counts:
    """The counts of those regions and years."""
    stored = schema.subtotals.c
    query = sa.select(schema.subtotals).where(
        stored.kind == kind.name,
        *(bulk.among(connection, stored[name], set(wanted[name])) for name in ("region", "year")),
    )
    rows = bulk.read(connection, query, categorical=True)
    rows = rows[frames.find(rows, wanted, KEY) >= 0]
    rows = rows.assign(year_from=rows.year, age_to=np.nan, flags=flags.from_text(rows["flags"]))
    position, first = frames.groups(rows, kind.slice_key)
    keys = rows[kind.slice_key].take(first)
    return Counts.from_bands(keys, rows.assign(position=position), rows.total.to_numpy())


def renew(connection: sa.Connection, places: pd.DataFrame, counts: Counts) -> None:
    """Store the counts in place of those of `places`, which have their `KEY` and fingerprint."""
    bulk.delete(connection, schema.subtotals, places[KEY])
    row, column = np.nonzero(counts.edges)
    if not len(row):
        return
    # A band runs to the next edge, and no further than its row. What precedes the first is left.
    values = np.where(counts.edges.cumsum(axis=1) > 0, counts.values, 0)
    rows = frames.take(counts.keys, row).assign(
        age=counts.ages[column],
        total=np.add.reduceat(values.ravel(), row * len(counts.ages) + column),
        flags=flags.to_text(pd.Series(counts.flags[row])),
    )
    at = frames.find(rows, places, ["region", "year"])
    of_places = {name: places[name].to_numpy()[at] for name in ("kind", "fingerprint")}
    bulk.insert(connection, schema.subtotals, rows.assign(cause=rows.get("cause", ""), **of_places))
