"""Stored results: replacing them without losing any, and knowing which are stale."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.kinds import PERIOD
from registry.methods.arrays import Bools, Floats
from registry.store import bulk, schema, versions
from registry.store.backlog import Backlog


@dataclass(frozen=True)
class Difference:
    """Rows that came, went or changed. `before` and `after` pair up row by row."""

    new: pd.DataFrame
    withdrawn: pd.DataFrame
    before: pd.DataFrame
    after: pd.DataFrame

    def holds_any(self, indicators: Collection[str]) -> bool:
        changed = (rows for rows in (self.new, self.withdrawn, self.after) if len(rows))
        return any(rows.indicator.isin(indicators).any() for rows in changed)


def read(
    connection: sa.Connection,
    table: sa.Table,
    as_of: int | None = None,
    **allowed: Collection[object],
) -> pd.DataFrame:
    """Rows whose columns hold one of the allowed values. Flags are bits."""
    if all(map(len, allowed.values())):
        rows = versions.rows(table, as_of)
        query = sa.select(*(rows.c[column.name] for column in table.c)).where(
            *(bulk.among(connection, rows.c[name], values) for name, values in allowed.items())
        )
        found = bulk.read(connection, query, categorical=True)
    else:
        found = bulk.no_rows(table.c)
    if "flags" in found:
        found["flags"] = flags.from_text(found["flags"])
    return found


def exist(connection: sa.Connection) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().select_from(schema.results))))


def is_withheld(rows: pd.DataFrame) -> Bools:
    return np.asarray(rows["flags"].to_numpy() & flags.Flag.CONFIDENTIAL > 0)


def withheld(connection: sa.Connection, **allowed: Collection[object]) -> pd.DataFrame:
    """The keys of confidential results whose columns hold one of the allowed values."""
    result = schema.results.c
    query = sa.select(*schema.results.primary_key).where(result.flags.contains("confidential"))
    query = query.where(
        *(bulk.among(connection, result[name], values) for name, values in allowed.items())
    )
    return bulk.read(connection, query, categorical=True)


def same_numbers(first: Floats, second: Floats) -> Bools:
    """Values that differ only by the order of floating-point operations are the same."""
    return np.isclose(first, second, rtol=1e-11, atol=1e-13, equal_nan=True)


def compare(table: sa.Table, old: pd.DataFrame, new: pd.DataFrame) -> Difference:
    if old.empty:
        return Difference(new, old, old, new[:0])
    at = frames.find(new, old, table.primary_key.columns.keys())
    before, after = old.take(at[at >= 0]), new[at >= 0]
    same = np.ones(len(after), bool)
    for name in (c.name for c in table.c if not c.primary_key and c.name != "from_revision"):
        a, b = before[name].to_numpy(), after[name].to_numpy()
        same &= a == b if name == "flags" else same_numbers(a, b)
    kept = np.zeros(len(old), bool)
    kept[at[at >= 0]] = True
    return Difference(new[at < 0], old[~kept], before[~same], after[~same])


def apply(backlog: Backlog, table: sa.Table, change: Difference, revision: int) -> None:
    """Deletes take place at once, and inserts go to the backlog."""
    if len(change.before) or len(change.withdrawn):
        gone = frames.concat([change.before, change.withdrawn])
        bulk.delete(backlog.connection, table, gone[table.primary_key.columns.keys()])
        backlog.add(schema.PAST[table], _as_stored(gone).assign(to_revision=revision))
    for rows in (change.new, change.after):
        if len(rows):
            backlog.add(table, _as_stored(rows).assign(from_revision=revision))


def _as_stored(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(flags=flags.to_text(rows["flags"])) if "flags" in rows else rows


def fingerprints(
    connection: sa.Connection,
    families: Collection[str],
    years: Collection[int] | None,
    regions: Collection[str] | None,
) -> pd.DataFrame:
    """None stands for all years, or all regions."""
    stored = schema.computations.c
    query = sa.select(*(stored[name] for name in ("family", *PERIOD, "fingerprint")))
    for name, values in {"family": families, "year": years, "region": regions}.items():
        query = (
            query if values is None else query.where(bulk.among(connection, stored[name], values))
        )
    return bulk.read(connection, query)


def replace_fingerprints(
    backlog: Backlog, family: str, old: pd.DataFrame, new: pd.DataFrame
) -> None:
    if len(old):
        bulk.delete(backlog.connection, schema.computations, old[PERIOD].assign(family=family))
    backlog.add(schema.computations, new.assign(family=frames.constant(family, len(new))))


def stale_places(connection: sa.Connection) -> set[tuple[str, int]]:
    """The regions and years whose inputs changed since results were last computed."""
    return {(region, year) for region, year in connection.execute(sa.select(schema.stale))}


def mark_stale(connection: sa.Connection, places: set[tuple[str, int]]) -> None:
    if unmarked := sorted(places - stale_places(connection)):
        bulk.insert(connection, schema.stale, pd.DataFrame(unmarked, columns=["region", "year"]))


def clear_stale(connection: sa.Connection) -> None:
    connection.execute(schema.stale.delete())


def catalogue(connection: sa.Connection) -> pd.DataFrame:
    return bulk.read(connection, sa.select(schema.catalogue).order_by("indicator"))


def replace_catalogue(connection: sa.Connection, rows: pd.DataFrame) -> None:
    connection.execute(schema.catalogue.delete())
    bulk.insert(connection, schema.catalogue, rows)


def computed_places(connection: sa.Connection) -> pd.DataFrame:
    unit = schema.computations.c
    return bulk.read(connection, sa.select(unit.region, unit.year).distinct())
