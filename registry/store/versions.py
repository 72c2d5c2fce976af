"""Queries for what stands now, or stood at an earlier revision (`as_of`)."""

from functools import lru_cache

import sqlalchemy as sa

from registry.domain.kinds import ALL, CELL, EVERY_CAUSE
from registry.store import schema

# Released views keep the order of their columns: those added since come after `load_id`.
_BEFORE_LOAD_ID = {"regions": "parent", "causes": "unspecified"}


def standing_loads(as_of: int | None = None) -> sa.Select:
    log = schema.load_log.c
    standing: sa.ColumnElement[bool] = log.reverted_in.is_(None)
    if as_of is not None:
        standing = (log.revision <= as_of) & (standing | (log.reverted_in > as_of))
    return sa.select(log.load_id).where(standing)


@lru_cache  # building these queries takes longer than running most of them
def slices(as_of: int | None = None, *, one_by_one: bool = False) -> sa.Select:
    """The slices that no later load replaces, by itself or through a complete list of causes.

    `one_by_one` spares those of each kind's latest load the search, and rules out a join.
    """
    earlier, later = schema.slices, schema.slices.alias("later")

    def followed_by(cause: sa.ColumnElement[str] | str) -> sa.Exists:
        return sa.exists().where(
            *(later.c[name] == earlier.c[name] for name in ("kind", *CELL, "measure", "wave")),
            later.c.cause == cause,
            later.c.load_id > earlier.c.load_id,
            # "+ 0" keeps SQLite from probing the index once for every load ever made.
            (later.c.load_id + 0).in_(standing_loads(as_of)),
        )

    stands = ~followed_by(earlier.c.cause) & (
        # Only the kinds that have causes have complete lists of them.
        earlier.c.cause.in_([ALL, "", EVERY_CAUSE]) | ~followed_by(EVERY_CAUSE)
    )
    load_id, log = earlier.c.load_id + 0, schema.load_log.c
    if one_by_one:
        latest = standing_loads(as_of).with_only_columns(sa.func.max(log.load_id))
        stands = load_id.in_(latest.group_by(log.kind)) | stands
    return sa.select(earlier).where(load_id.in_(standing_loads(as_of)), stands)


@lru_cache
def entries(kind: str, as_of: int | None = None) -> sa.Select:
    """Each code's latest declaration or, failing one, its latest mention."""
    table = schema.ENTRIES[kind]
    code, latest = table.c[0], [table.c.declared.desc(), table.c.load_id.desc()]
    ranked = (
        sa.select(table, sa.func.rank().over(partition_by=code, order_by=latest).label("place"))
        .where(table.c.load_id.in_(standing_loads(as_of)))
        .subquery("ranked")
    )
    names = [name for name in table.c.keys() if name not in ("load_id", "spell")]  # noqa: SIM118
    names.insert(names.index(_BEFORE_LOAD_ID.get(kind, names[-1])) + 1, "load_id")
    return sa.select(*(ranked.c[name] for name in names)).where(ranked.c.place == 1)


def history(table: sa.Table) -> sa.Subquery:
    """Every row that a table of results has ever held."""
    past = schema.PAST[table]
    current = sa.select(table, sa.cast(sa.null(), sa.Integer).label("to_revision"))
    superseded = sa.select(*(past.c[name] for name in current.selected_columns.keys()))  # noqa: SIM118
    return sa.union_all(current, superseded).subquery("history")


def rows(table: sa.Table, as_of: int | None = None) -> sa.FromClause:
    if as_of is None:
        return table
    ever = history(table)
    not_yet_superseded = ever.c.to_revision.is_(None) | (ever.c.to_revision > as_of)
    return (
        sa.select(ever).where(ever.c.from_revision <= as_of, not_yet_superseded).subquery("known")
    )
