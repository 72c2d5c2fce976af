"""Frames in and out of tables, many rows at a time."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import chain
from typing import Any, cast

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.methods.arrays import Floats
from registry.store.inserting import insert_rows

CHUNK = 100_000
_FEW = 500


def insert(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> None:
    """NaN is stored as NULL. Columns that the table lacks are ignored."""
    names = [column.name for column in table.c if column.name in frame.columns]
    if len(frame) > _FEW:
        insert_rows(connection, table, frame[names])
    elif len(frame):
        connection.execute(table.insert(), _records(table, frame, names))


def _records(table: sa.Table, frame: pd.DataFrame, names: list[str]) -> list[dict[str, Any]]:
    """Python's own values. For a few rows, this is quicker than any preparation in bulk."""
    columns = []
    for name in names:
        values = frame[name].tolist()
        if table.c[name].nullable:
            whole = isinstance(table.c[name].type, sa.Integer)
            values = [None if pd.isna(v) else int(v) if whole else v for v in values]
        columns.append(values)
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def read(connection: sa.Connection, query: sa.Select, *, categorical: bool = False) -> pd.DataFrame:
    """Its types follow the columns', even if it is empty. Nullable integers are floats."""
    columns = list(query.selected_columns)
    with connection.execute(query) as result:
        parts = []
        while rows := result.cursor.fetchmany(CHUNK):
            parts.append(_frame(rows, columns, categorical))
    parts = parts or [_frame([], columns, categorical)]
    return parts[0] if len(parts) == 1 else frames.concat(parts)


def no_rows(columns: Iterable[sa.Column[Any]]) -> pd.DataFrame:
    """What `read` gives with `categorical`, for a query that is known to find nothing."""
    return _no_rows(tuple(columns)).copy(deep=False)


@cache
def _no_rows(columns: tuple[sa.Column[Any], ...]) -> pd.DataFrame:
    return _frame([], columns, True)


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
    """Its one long value is text, which is exact for whole numbers only."""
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
        for rows in result.partitions():
            yield _frame([tuple(row) for row in rows], list(query.selected_columns), True)


def _frame(rows: Sequence[Any], columns: Sequence[Any], categorical: bool) -> pd.DataFrame:
    cells = np.array(rows, object).reshape(len(rows), len(columns))
    typed = {}
    for column, values in zip(columns, cells.T, strict=True):
        if isinstance(column.type, sa.String):
            text = _coded(values)
            typed[column.name] = text if categorical else text.astype(str)
        elif isinstance(column.type, sa.DateTime):
            typed[column.name] = pd.to_datetime(values, format="ISO8601")
        elif isinstance(column.type, sa.Boolean):
            typed[column.name] = pd.array(list(values), "boolean")
        elif isinstance(column.type, sa.Integer) and not getattr(column, "nullable", False):
            typed[column.name] = values.astype(np.int64)
        else:
            typed[column.name] = values.astype(float)
    return pd.DataFrame(typed, copy=False)


def _coded(texts: np.ndarray) -> pd.Categorical:
    if len(texts) > _FEW:
        return frames.coded(*pd.factorize(texts, sort=True))
    position = {text: at for at, text in enumerate(sorted({*texts} - {None}))}
    return frames.coded(np.array([position.get(text, -1) for text in texts], np.int16), position)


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


def delete(connection: sa.Connection, table: sa.Table, keys: pd.DataFrame) -> None:
    """Many keys pass through a temporary table."""
    if keys.empty:
        return
    if len(keys) <= _FEW:
        one = table.delete().where(*(table.c[name] == sa.bindparam(name) for name in keys))
        connection.execute(one, _records(table, keys, list(keys)))
        return
    columns = [sa.Column(name, table.c[name].type, nullable=False) for name in keys.columns]
    doomed = sa.Table("doomed", sa.MetaData(), *columns, prefixes=["TEMPORARY"])
    doomed.create(connection)
    insert(connection, doomed, keys)
    refresh_statistics(connection, doomed)
    key = sa.tuple_(*(table.c[name] for name in keys.columns))
    connection.execute(table.delete().where(key.in_(sa.select(doomed))))
    doomed.drop(connection)


def refresh_statistics(connection: sa.Connection, table: sa.Table) -> None:
    """PostgreSQL would plan for an empty table until autovacuum had seen the new rows."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL default_statistics_target = 10")
        connection.exec_driver_sql(f"ANALYZE {table.name}")
