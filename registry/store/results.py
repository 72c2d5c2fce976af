"""Stored results: replacing them without losing any, and knowing which are stale."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.kinds import PERIOD
from registry.domain.rows import Rows
from registry.methods.arrays import Bools, Floats
from registry.store import bulk, schema
from registry.store.backlog import Backlog


@dataclass(frozen=True)
class Difference:
    """Rows that came, went or changed. `before` and `after` pair up row by row."""

    new: Rows
    withdrawn: Rows
    before: Rows
    after: Rows


def read(connection: sa.Connection, table: sa.Table, **allowed: Collection[object]) -> Rows:
    """Rows whose columns hold one of the allowed values. Flags are bits."""
    if not all(map(len, allowed.values())):
        return flags.as_bits(bulk.typed([], list(table.c)))
    query = sa.select(table)
    return flags.as_bits(
        bulk.rows(connection, query.where(*bulk.each_among(connection, table, allowed)))
    )


def exist(connection: sa.Connection) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().select_from(schema.results))))


def revised_or_pooled(connection: sa.Connection) -> set[str]:
    """The indicators that have a superseded figure, or one of several years."""
    now = schema.results.c
    pooled = sa.select(now.indicator).where(now.year_from < now.year)
    return set(connection.scalars(sa.union(pooled, sa.select(schema.past_results.c.indicator))))


def is_withheld(rows: Rows) -> Bools:
    return np.asarray(rows.flags & flags.Flag.CONFIDENTIAL > 0)


def withheld(connection: sa.Connection, **allowed: Collection[object]) -> Rows:
    """The keys of confidential results whose columns hold one of the allowed values."""
    result = schema.results.c
    query = sa.select(*schema.results.primary_key).where(result.flags.contains("confidential"))
    return bulk.rows(connection, query.where(*bulk.each_among(connection, schema.results, allowed)))


def same_numbers(first: Floats, second: Floats) -> Bools:
    """Values that differ only by the order of floating-point operations are the same."""
    return np.isclose(first, second, rtol=1e-11, atol=1e-13, equal_nan=True)


def compare(table: sa.Table, old: Rows, new: Rows) -> Difference:
    if not len(old):
        return Difference(new, old, old, new[:0])
    at = frames.find(new, old, table.primary_key.columns.keys())
    before, after = old[at[at >= 0]], new[at >= 0]
    same = np.ones(len(after), bool)
    for name in (c.name for c in table.c if not c.primary_key and c.name != "from_revision"):
        a, b = before[name], after[name]
        same &= a == b if name == "flags" else same_numbers(a, b)
    kept = np.zeros(len(old), bool)
    kept[at[at >= 0]] = True
    return Difference(new[at < 0], old[~kept], before[~same], after[~same])


def apply(backlog: Backlog, table: sa.Table, change: Difference, revision: int) -> None:
    """Deletes take place at once, and inserts go to the backlog."""
    if len(change.before) or len(change.withdrawn):
        gone = Rows.concat([change.before, change.withdrawn])
        bulk.delete(backlog.connection, table, gone[table.primary_key.columns.keys()])
        backlog.add(schema.PAST[table], flags.as_text(gone).assign(to_revision=revision))
    for rows in (change.new, change.after):
        if len(rows):
            backlog.add(table, flags.as_text(rows).assign(from_revision=revision))


def fingerprints(
    connection: sa.Connection,
    families: Collection[str],
    years: Collection[int] | None,
    regions: Collection[str] | None,
) -> Rows:
    """The stored units with their fingerprints. None stands for all years, or all regions."""
    table, allowed = schema.computations, {"family": families, "year": years, "region": regions}
    return bulk.rows(
        connection, sa.select(table).where(*bulk.each_among(connection, table, allowed))
    )


def replace_fingerprints(backlog: Backlog, family: str, old: Rows, new: Rows) -> None:
    if len(old):
        bulk.delete(backlog.connection, schema.computations, old[PERIOD].assign(family=family))
    backlog.add(schema.computations, new.assign(family=family))


def stale_places(connection: sa.Connection) -> set[tuple[str, int]]:
    """The regions and years whose inputs changed since results were last computed."""
    return {(region, year) for region, year in connection.execute(sa.select(schema.stale))}


def mark_stale(connection: sa.Connection, places: set[tuple[str, int]]) -> None:
    if unmarked := sorted(places - stale_places(connection)):
        bulk.insert(connection, schema.stale, Rows.listed(unmarked, region=str, year=int))


def clear_stale(connection: sa.Connection) -> None:
    connection.execute(schema.stale.delete())


def catalogue(connection: sa.Connection) -> Rows:
    return bulk.rows(connection, sa.select(schema.catalogue).order_by("indicator"))


def replace_catalogue(connection: sa.Connection, rows: Rows) -> None:
    if {*catalogue(connection).tuples(*rows)} != {*rows.tuples()}:
        connection.execute(schema.catalogue.delete())
        bulk.insert(connection, schema.catalogue, rows)


def computed_places(connection: sa.Connection) -> Rows:
    unit = schema.computations.c
    return bulk.rows(connection, sa.select(unit.region, unit.year).distinct())
