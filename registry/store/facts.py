"""Slices of facts: storing a load's, and reading any that are current."""

from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import flags, frames
from registry.domain.counts import Counts
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, EVERY_CAUSE, KINDS, MAX_AGE, PERIOD, SLICE, Kind
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Ints, filled
from registry.store import bulk, journal, schema, versions

EMPTY = 0  # the `stored_by` and `slice_id` of a slice that has no rows
NO_LIST = "no-list"  # the `basis` of a complete load's mark, in a place where it names no cause
_AT_ONCE = 25_000  # slices


def current_slices(
    connection: sa.Connection,
    kinds: Collection[str],
    years: Iterable[int] | None = None,
    regions: Collection[str] | None = None,
    as_of: int | None = None,
    *,
    other_than: int | None = None,
) -> Rows:
    allowed = {"kind": kinds, "year": years, "region": regions}
    query = versions.slices(as_of, one_by_one=True)
    query = query.where(*bulk.each_among(connection, schema.slices, allowed))
    if other_than is not None:
        query = query.where(schema.slices.c.load_id != other_than)
    return frames.in_order(bulk.rows(connection, query), ["kind", *SLICE])


def held(slices: Rows, geography: Geography) -> Rows:
    """The slices that say something: those with rows, and the marks of complete lists of causes.

    A region that did not exist, and has nothing but zeros, has no count.
    """
    is_list = (slices.cause == EVERY_CAUSE) & (slices.basis != NO_LIST)
    slices = slices[(slices.stored_by != EMPTY) | is_list]
    if not geography.changes or not len(slices):
        return slices
    group, first = frames.groups(slices, ["kind", *PERIOD])
    counted = (slices.total != 0) & (slices.stored_by != EMPTY)
    kept, places = np.bincount(group, counted) > 0, slices[["kind", *PERIOD]][first]
    for at, (kind, region, last, start) in zip(
        np.flatnonzero(~kept), places[~kept].tuples(), strict=True
    ):
        existed = any(geography.exists(region, year) for year in range(start, last + 1))
        kept[at] = existed or not KINDS[kind].additive
    return slices[kept[group]]


def totals(kind: Kind, slices: Rows) -> Counts:
    """Each slice as one band, with no fact read. A total that is unknown is 0."""
    return Counts.single_band(slices[kind.slice_key], np.nan_to_num(slices.total))


def slices_of_load(connection: sa.Connection, kind: str, load_id: int) -> Rows:
    stored = schema.slices.c
    query = sa.select(schema.slices).where(stored.kind == kind, stored.load_id == load_id)
    return bulk.rows(connection, query)


def ever_loaded(connection: sa.Connection, kind: str) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().where(schema.slices.c.kind == kind))))


def places(connection: sa.Connection) -> Rows:
    """Each kind, region and year that has ever been loaded."""
    stored = schema.slices.c
    return bulk.rows(connection, sa.select(stored.kind, stored.year, stored.region).distinct())


def any_total(
    connection: sa.Connection,
    kinds: Collection[str],
    years: Collection[int],
    regions: Collection[str],
    causes: Collection[str] = (),
) -> bool:
    """Whether both sexes together, or one of those regions or causes, has ever been loaded."""
    stored = schema.slices.c
    is_total = (stored.sex == ALL) | bulk.among(connection, stored.region, regions)
    found = sa.exists().where(
        stored.kind.in_(kinds), stored.year.in_(years), is_total | stored.cause.in_(causes)
    )
    return bool(connection.scalar(sa.select(found)))


def pooled_periods(connection: sa.Connection) -> list[tuple[int, int]]:
    """The first and last year of each period that has ever been loaded as one."""
    stored = schema.slices.c
    query = (
        sa.select(stored.year_from, stored.year).where(stored.year_from < stored.year).distinct()
    )
    return sorted(map(tuple, connection.execute(query)))


def population_totals(connection: sa.Connection) -> pd.DataFrame:
    """Each region's people in each single year, from sexes apart and from `both_sexes`."""
    stored = schema.slices.c
    key = stored.region, stored.year, sa.case((stored.sex == ALL, 1), else_=0).label("both_sexes")
    query = versions.slices(one_by_one=True).with_only_columns(
        *key, sa.func.sum(stored.total).label("total")
    )
    query = query.where(
        stored.kind == "population", stored.subgroup == ALL, stored.year_from == stored.year
    )
    query = query.where(stored.stored_by != EMPTY).group_by(
        stored.region, stored.year, "both_sexes"
    )
    return bulk.read(connection, query)


def slices_by_year(connection: sa.Connection, years: Iterable[int]) -> dict[int, int]:
    """How many slices each year has ever had: a measure of the work that it needs."""
    stored = schema.slices.c
    query = sa.select(stored.year, sa.func.count()).group_by(stored.year)
    query = query.where(stored.kind.in_(schema.FACTS), stored.year.in_(list(years)))
    return dict(connection.execute(query).all())


def _among(connection: sa.Connection, kind: Kind, slices: Rows) -> sa.ColumnElement[bool]:
    return bulk.among(connection, schema.FACTS[kind.name].c.slice_id, slices.slice_id.tolist())


def _positions(slices: Rows, slice_ids: Ints) -> Ints:
    order = np.argsort(slices.slice_id)
    return order[np.searchsorted(slices.slice_id[order], slice_ids)]


def read(connection: sa.Connection, kind: Kind, slices: Rows) -> Rows:
    """The slices' rows, in a fixed order, each with its slice's `position`. Flags are bits."""
    content = schema.content(kind.name)
    columns = [schema.FACTS[kind.name].c.slice_id, *content]
    query = sa.select(*columns).where(_among(connection, kind, slices))
    rows = flags.as_bits(bulk.rows(connection, query) if len(slices) else bulk.typed([], columns))
    rows = rows.assign(position=_positions(slices, rows.slice_id)).without("slice_id")
    return frames.in_order(rows, ["position", *(c.name for c in content if c.primary_key)])


def read_keyed(connection: sa.Connection, kind: Kind, slices: Rows) -> Rows:
    """The same rows, with their slice's key and load spelled out."""
    rows = read(connection, kind, slices)
    return rows.assign(
        **{name: slices[name][rows.position] for name in (*kind.slice_key, "load_id")}
    )


def describe(kind: Kind, rows: pd.DataFrame, empty: Rows) -> tuple[Rows, Ints]:
    """The slices of a load, with digests and totals, and each row's slice.

    `rows` are in key order. `empty` are the keys of slices that the load leaves without rows.
    """
    keys = Rows({name: rows[name] for name in kind.slice_key})
    group, first = frames.groups(keys, keys)
    digests = frames.hashes(rows[[c.name for c in schema.content(kind.name) if c.name in rows]])
    slices = keys[first].assign(
        digest=np.add.reduceat(digests, first),
        total=np.add.reduceat(rows[kind.value].to_numpy(float), first) if kind.value else np.nan,
        basis=Text.of(rows.basis)[first] if "basis" in rows else "",
        has_rows=True,
    )
    empty = empty.assign(digest=0, total=np.nan, basis="", has_rows=False)
    if "cause" in kind.parts and len(empty):
        place = [name for name in kind.slice_key if name != "cause"]
        has_causes = frames.isin(empty, slices[slices.cause != ALL], place)
        empty = empty.assign(
            basis=np.where((empty.cause == EVERY_CAUSE) & ~has_causes, NO_LIST, "")
        )
    absent = {name: "" for name in SLICE if name not in slices}
    return Rows.concat([slices, empty]).assign(kind=kind.name, **absent), group


def store(
    connection: sa.Connection,
    kind: Kind,
    load_id: int,
    rows: Rows,
    slices: Rows,
    slice_of_row: Ints,
) -> None:
    """Where an earlier load holds the same rows, a slice has its `stored_by` and `slice_id`."""
    table, fresh = schema.FACTS[kind.name], slices.stored_by == load_id
    first = journal.next_number(connection, table.c.slice_id)
    slice_ids = np.where(fresh, first + np.cumsum(fresh) - 1, slices.slice_id).astype(np.int32)
    slices = slices.assign(load_id=load_id, slice_id=slice_ids)
    bulk.insert(connection, schema.slices, frames.in_order(slices, ["year"]))
    rows = rows.assign(slice_id=slice_ids[slice_of_row])[fresh[slice_of_row]]
    bulk.insert(connection, table, flags.as_text(rows))
    for each in (schema.slices, table):
        bulk.refresh_statistics(connection, each)


def first_age(connection: sa.Connection, kind: Kind, slices: Rows) -> int | None:
    """The youngest age in any of the slices; None if they have no rows."""
    youngest = sa.func.min(schema.FACTS[kind.name].c.age)
    return connection.scalar(sa.select(youngest).where(_among(connection, kind, slices)))


def flags_of(connection: sa.Connection, kind: Kind, slices: Rows) -> Ints:
    """Each slice's flags, which are those of all its bands. The slices must have rows."""
    fact, bits = schema.FACTS[kind.name].c, np.zeros(len(slices), np.int64)
    query = sa.select(fact.slice_id, fact.flags).where(fact.flags != "").distinct()
    marked = flags.as_bits(bulk.rows(connection, query.where(_among(connection, kind, slices))))
    np.bitwise_or.at(bits, _positions(slices, marked.slice_id), marked.flags)
    return bits


def _bands(connection: sa.Connection, kind: Kind, slices: Rows) -> Rows:
    """What `read` gives, three times as fast: a row's small numbers travel packed in one."""
    fact, size = schema.FACTS[kind.name].c, MAX_AGE + 2
    packed = sa.cast(fact.slice_id, sa.BigInteger) * size + fact.age
    packed = packed * size + sa.func.coalesce(fact.age_to + 1, 0)
    packed = packed * 2 + sa.cast(fact.flags != "", sa.Integer)
    query = sa.select(packed, fact[kind.value])
    parts = (slices[at : at + _AT_ONCE] for at in range(0, len(slices), _AT_ONCE))
    numbers = (bulk.numbers(connection, query.where(_among(connection, kind, p))) for p in parts)
    found = np.concatenate([np.zeros((0, 2)), *numbers])
    shape = (2**31, size, size, 2)
    slice_ids, age, end, flagged = np.unravel_index(found[:, 0].astype(np.int64), shape)
    row = _positions(slices, slice_ids)
    bits = flags_of(connection, kind, slices) if flagged.any() else np.zeros(len(slices), np.int64)
    age_to = np.where(end > 0, end - 1, np.nan)
    return Rows(
        {"position": row, "age": age, "age_to": age_to, "value": found[:, 1], "flags": bits[row]}
    )


def counts(connection: sa.Connection, kind: Kind, slices: Rows) -> Counts:
    """A row for each `held` slice of an additive kind. The mark of a complete list is zeros."""
    stored = slices.stored_by != EMPTY
    rows = _bands(connection, kind, slices[stored])
    found = Counts.from_bands(slices[kind.slice_key][stored], rows, rows.value)
    if stored.all():
        return found
    at = np.where(stored, np.cumsum(stored) - 1, -1)
    return found.at(at, slices[kind.slice_key])


def on_previous_territory(connection: sa.Connection, slices: Rows) -> Counts:
    """The stocks that are also given on the ground of the year before, as counted there."""
    kind, table = KINDS["population"], schema.FACTS["population"]
    query = sa.select(table.c.slice_id).where(table.c.previous_territory.is_not(None)).distinct()
    stocks = slices[slices.basis == "jan1"]
    given = connection.scalars(query.where(_among(connection, kind, stocks))).all()
    stocks = stocks[np.isin(stocks.slice_id, given)]
    rows = read(connection, kind, stocks)
    people = filled(rows.previous_territory, rows.population)
    return Counts.from_bands(stocks[kind.slice_key], rows, people)
