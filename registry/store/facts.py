"""Slices of facts: storing a load's, and reading any that are current."""

from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.counts import Counts, stacked
from registry.domain.kinds import EVERY_CAUSE, SLICE, Kind
from registry.store import bulk, schema, versions

EMPTY = 0  # the `stored_by` of a slice that has no rows


def current_slices(
    connection: sa.Connection,
    kinds: Collection[str],
    years: Iterable[int] | None = None,
    regions: Collection[str] | None = None,
    as_of: int | None = None,
) -> pd.DataFrame:
    query = versions.slices(as_of).where(schema.slices.c.kind.in_(kinds))
    if years is not None:
        query = query.where(schema.slices.c.year.in_([int(year) for year in years]))
    if regions is not None:
        query = query.where(schema.slices.c.region.in_(regions))
    return frames.in_order(bulk.read(connection, query, categorical=True), ["kind", *SLICE])


def slices_of_load(connection: sa.Connection, kind: str, load_id: int) -> pd.DataFrame:
    own = schema.slices.c
    query = sa.select(schema.slices).where(own.kind == kind, own.load_id == load_id)
    return bulk.read(connection, query, categorical=True)


def places(connection: sa.Connection) -> pd.DataFrame:
    """Each kind, region and year that has ever been loaded."""
    own = schema.slices.c
    return bulk.read(connection, sa.select(own.kind, own.year, own.region).distinct())


def slices_by_year(connection: sa.Connection, years: Iterable[int]) -> dict[int, int]:
    """How many slices each year has ever had: a measure of the work that it needs."""
    own = schema.slices.c
    query = sa.select(own.year, sa.func.count()).group_by(own.year)
    query = query.where(own.kind.in_(schema.FACTS), own.year.in_(list(years)))
    return dict(connection.execute(query).all())


def _content(kind: Kind) -> list[sa.Column]:
    key = (*kind.slice_key, "stored_by")
    return [column for column in schema.FACTS[kind.name].c if column.name not in key]


def read(connection: sa.Connection, kind: Kind, slices: pd.DataFrame) -> pd.DataFrame:
    """The slices' rows, in a fixed order, each with its slice's `position`. Flags are bits."""
    table, key, content = schema.FACTS[kind.name], [*kind.slice_key, "stored_by"], _content(kind)
    with bulk.staged(connection, table, slices[key]) as wanted:
        same = sa.and_(*(table.c[name] == wanted.c[name] for name in key))
        query = sa.select(wanted.c.position, *content).join_from(wanted, table, same)
        rows = bulk.read(connection, query, categorical=True)
    if "flags" in rows:
        rows["flags"] = flags.from_text(rows["flags"])
    return frames.in_order(rows, ["position", *(c.name for c in content if c.primary_key)])


def read_keyed(connection: sa.Connection, kind: Kind, slices: pd.DataFrame) -> pd.DataFrame:
    """The same rows, with their slice's key and load spelled out."""
    rows = read(connection, kind, slices)
    keys = slices[[*kind.slice_key, "load_id"]].take(rows.position).reset_index(drop=True)
    return pd.concat([keys, rows], axis=1)


def describe(kind: Kind, rows: pd.DataFrame, empty: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """The slices of a load, with digests and totals, and each row's slice.

    `rows` are in key order. `empty` are the keys of slices that the load leaves without rows.
    """
    group, first = frames.groups(rows, kind.slice_key)
    slices = rows[kind.slice_key].take(first)
    digests = frames.hashes(rows[[column.name for column in _content(kind)]])
    slices["digest"] = np.add.reduceat(digests, first)
    slices["total"] = np.add.reduceat(rows[kind.value].to_numpy(), first) if kind.value else np.nan
    slices["basis"] = rows.basis.take(first) if "basis" in rows else ""
    slices["has_rows"] = True
    slices = frames.concat([slices, empty.assign(digest=0, total=np.nan, basis="", has_rows=False)])
    absent = {name: frames.constant("", len(slices)) for name in SLICE if name not in slices}
    return slices.assign(kind=kind.name, **absent), pd.Series(group)


def store(
    connection: sa.Connection,
    kind: Kind,
    load_id: int,
    rows: pd.DataFrame,
    slices: pd.DataFrame,
    slice_of_row: pd.Series,
) -> None:
    """`slices.stored_by` names an earlier load where that already holds the same rows."""
    bulk.insert(
        connection, schema.slices, frames.in_order(slices, ["year"]).assign(load_id=load_id)
    )
    fresh = (slices.stored_by == load_id).to_numpy()[slice_of_row]
    rows = (rows if fresh.all() else rows[fresh]).assign(stored_by=np.int32(load_id))
    if "flags" in rows:
        rows["flags"] = flags.to_text(rows["flags"])
    bulk.insert(connection, schema.FACTS[kind.name], rows)
    for table in (schema.slices, schema.FACTS[kind.name]):
        bulk.refresh_statistics(connection, table)


def counts(connection: sa.Connection, kind: Kind, slices: pd.DataFrame) -> Counts:
    """An additive kind's slices. One that marks a complete list of causes is a row of zeros."""
    stored = slices[slices.stored_by != EMPTY]
    rows = read(connection, kind, stored)
    found = Counts.from_bands(stored[kind.slice_key], rows, rows[kind.value].to_numpy())
    markers = slices.loc[slices.cause == EVERY_CAUSE, kind.slice_key]
    return stacked([found, found.matching(markers)[0]]) if len(markers) else found
