"""Rows in and out of tables, many rows at a time."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain
from typing import Any, cast

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain.frames import Keyed
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Floats
from registry.store import inserting

CHUNK = 100_000
_FEW = 500


def insert(connection: sa.Connection, table: sa.Table, rows: Keyed) -> None:
    """NaN is stored as NULL. Columns that the table lacks are ignored."""
    names = [column.name for column in table.c if column.name in rows]
    if len(rows) > _FEW and inserting.can_encode(table, names):
        inserting.insert_rows(connection, table, Rows({name: rows[name] for name in names}))
    elif len(rows):
        connection.execute(table.insert(), _records(table, rows, names))


def _records(table: sa.Table, rows: Keyed, names: list[str]) -> list[dict[str, Any]]:
    """Python's own values. For a few rows, this is quicker than any preparation in bulk."""
    columns = []
    for name in names:
        values = rows[name].tolist()
        if table.c[name].nullable:
            whole = isinstance(table.c[name].type, sa.Integer)
            values = [None if pd.isna(v) else int(v) if whole else v for v in values]
        columns.append(values)
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def rows(connection: sa.Connection, query: sa.Select) -> Rows:
    """A query's rows, typed as its columns even if there are none. Nullable integers are floats."""
    columns = list(query.selected_columns)
    with connection.execute(query) as result:
        chunks = iter(lambda: result.cursor.fetchmany(CHUNK), [])
        return Rows.concat([typed(chunk, columns) for chunk in chunks] or [typed([], columns)])


def read(connection: sa.Connection, query: sa.Select) -> pd.DataFrame:
    """The same rows as a user gets them: text as strings, and Booleans that can be missing."""
    found = rows(connection, query).frame(categorical=False)
    for name in (c.name for c in query.selected_columns if isinstance(c.type, sa.Boolean)):
        found[name] = pd.array(found[name].tolist(), "boolean")
    return found


def numbers(connection: sa.Connection, query: sa.Select) -> Floats:
    """(row, column), in any order, for a query of up to a few million numbers. NULL is NaN.

    One long value arrives far sooner than many rows.
    """
    if connection.dialect.name == "sqlite":
        return _numbers_from_sqlite(connection, query)
    doubles = (sa.func.coalesce(sa.cast(c, sa.Double), np.nan) for c in query.selected_columns)
    parts: list[sa.ColumnElement[bytes]] = [sa.func.float8send(each) for each in doubles]
    row = reduce(lambda left, right: left.op("||")(right), parts)
    packed = connection.scalar(query.with_only_columns(sa.func.string_agg(row, b"")))
    cells = np.frombuffer(packed or b"", ">f8").astype(np.float64)
    return cells.reshape(-1, len(query.selected_columns))


def _numbers_from_sqlite(connection: sa.Connection, query: sa.Select) -> Floats:
    """The numbers as one long text a column, if all are whole; otherwise row by row."""
    columns = list(query.selected_columns)
    doubtful = (c for c in columns if not isinstance(c.type, sa.Integer))
    inexact = (c.is_(None) | (c != sa.cast(c, sa.Integer)) for c in doubtful)
    lists = (sa.func.group_concat(sa.cast(c, sa.Integer)) for c in columns)
    summary = query.with_only_columns(sa.func.max(sa.or_(sa.false(), *inexact)), *lists)
    any_inexact, *texts = connection.execute(summary).one()
    if not any_inexact:
        return np.column_stack([np.fromstring(t or "", np.int64, sep=",") for t in texts]) * 1.0
    with connection.execute(query) as result:
        cells = np.fromiter(chain.from_iterable(cast(Iterable[Any], result.cursor)), np.float64)
    return cells.reshape(-1, len(columns))


def stream(connection: sa.Connection, query: sa.Select) -> Iterator[pd.DataFrame]:
    """The same, a chunk at a time, for more rows than memory holds."""
    with connection.execute(query, execution_options={"yield_per": CHUNK}) as result:
        for chunk in result.partitions():
            yield typed([tuple(row) for row in chunk], list(query.selected_columns)).frame()


def typed(found: Sequence[Any], columns: Sequence[Any]) -> Rows:
    """The tuples that a driver gives for those columns, as `Rows`."""
    cells = np.array(found, object).reshape(len(found), len(columns))
    return Rows({c.name: _as(c, values) for c, values in zip(columns, cells.T, strict=True)})


def _as(column: Any, values: np.ndarray) -> Any:
    if isinstance(column.type, sa.String):
        return Text.of(values)
    if isinstance(column.type, sa.DateTime):
        return pd.to_datetime(values, format="ISO8601").to_numpy()
    if isinstance(column.type, sa.Boolean):
        return values
    is_whole = isinstance(column.type, sa.Integer) and not getattr(column, "nullable", False)
    return values.astype(np.int64 if is_whole else float)


def among(
    connection: sa.Connection, column: sa.ColumnElement[Any], values: Iterable[Any]
) -> sa.ColumnElement[bool]:
    """`IN`, for more numbers or texts than a statement can have parameters."""
    is_text = isinstance(column.type, sa.String)
    listed = list(map(str if is_text else int, values))
    if len(listed) <= _FEW:  # a list in the statement lets the database choose its index
        return column.in_(listed)
    if connection.dialect.name == "sqlite":
        return column.in_(sa.select(sa.func.json_each(json.dumps(listed)).table_valued("value")))
    array = sa.literal(listed, sa.ARRAY(sa.Text if is_text else sa.Integer))
    return column.in_(sa.select(sa.func.unnest(array)))


def each_among(
    connection: sa.Connection, table: sa.FromClause, allowed: Mapping[str, Iterable[Any] | None]
) -> list[sa.ColumnElement[bool]]:
    """For each column, that it holds one of its allowed values. None allows any."""
    given = {name: values for name, values in allowed.items() if values is not None}
    return [among(connection, table.c[name], values) for name, values in given.items()]


def delete(connection: sa.Connection, table: sa.Table, keys: Rows) -> None:
    """Many keys pass through a temporary table."""
    if not len(keys):
        return
    if len(keys) <= _FEW:
        one = table.delete().where(*(table.c[name] == sa.bindparam(name) for name in keys))
        connection.execute(one, _records(table, keys, list(keys)))
        return
    columns = [sa.Column(name, table.c[name].type, nullable=False) for name in keys]
    doomed = sa.Table("doomed", sa.MetaData(), *columns, prefixes=["TEMPORARY"])
    doomed.create(connection)
    insert(connection, doomed, keys)
    refresh_statistics(connection, doomed)
    key = sa.tuple_(*(table.c[name] for name in keys))
    connection.execute(table.delete().where(key.in_(sa.select(doomed))))
    doomed.drop(connection)


def refresh_statistics(connection: sa.Connection, table: sa.Table) -> None:
    """PostgreSQL would plan for an empty table until autovacuum had seen the new rows."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL default_statistics_target = 10")
        connection.exec_driver_sql(f"ANALYZE {table.name}")
