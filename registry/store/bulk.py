"""Frames in and out of tables, by the quickest way that each driver has."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames

CHUNK = 100_000
_ROWS_PER_STATEMENT = 50  # SQLite binds several rows at once twice as fast as one by one
_POSTGRES_TYPES = {"TEXT": "text", "INTEGER": "int4", "BIGINT": "int8", "DOUBLE": "float8"}


def insert(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> None:
    """NaN is stored as NULL. Columns that the table lacks are ignored."""
    columns = [column for column in table.c if column.name in frame.columns]
    plain = all(str(column.type).split()[0] in _POSTGRES_TYPES for column in columns)
    write = _executemany if connection.dialect.name == "sqlite" else _copy
    for start in range(0, len(frame), CHUNK):
        chunk = frame.iloc[start : start + CHUNK][[column.name for column in columns]]
        if plain:
            write(connection, table, chunk)
        else:
            records = chunk.astype(object).where(chunk.notna(), None).to_dict("records")
            connection.execute(table.insert(), records)


def _target(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> str:
    quote = connection.dialect.identifier_preparer.quote
    return f"{quote(table.name)} ({', '.join(map(quote, frame.columns))})"


def _objects(column: pd.Series) -> Any:
    """Python's own types: a numpy integer would be stored as a BLOB."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = np.array([*column.cat.categories, None], object)  # a missing value's code is -1
        return codes[column.cat.codes.to_numpy()]
    return column.to_numpy(object)


def _executemany(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> None:
    cells = np.column_stack([_objects(frame[name]) for name in frame.columns])
    row = f"({','.join('?' * cells.shape[1])})"
    statement = f"INSERT INTO {_target(connection, table, frame)} VALUES "
    whole = len(cells) - len(cells) % _ROWS_PER_STATEMENT
    several = cells[:whole].reshape(-1, _ROWS_PER_STATEMENT * cells.shape[1])
    cursor = connection.connection.cursor()
    cursor.executemany(statement + ",".join([row] * _ROWS_PER_STATEMENT), several.tolist())
    cursor.executemany(statement + row, cells[whole:].tolist())


def _copy(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> None:
    types = [_POSTGRES_TYPES[str(table.c[name].type).split()[0]] for name in frame.columns]
    columns = []
    for name, type_ in zip(frame.columns, types, strict=True):
        column = frame[name]
        cells = _objects(column.fillna(0).astype(np.int64) if "int" in type_ else column)
        if table.c[name].nullable:
            cells = np.where(column.isna(), None, cells)
        columns.append(cells.tolist())
    statement = f"COPY {_target(connection, table, frame)} FROM STDIN (FORMAT BINARY)"
    with connection.connection.cursor().copy(statement) as copy:
        copy.set_types(types)
        for row in zip(*columns, strict=True):
            copy.write_row(row)


def read(connection: sa.Connection, query: sa.Select, *, categorical: bool = False) -> pd.DataFrame:
    """A frame whose types follow the columns', even if it is empty. Nullable integers are floats."""
    columns = list(query.selected_columns)
    with connection.execute(query) as result:
        parts = []
        while rows := result.cursor.fetchmany(CHUNK):
            parts.append(_frame(rows, columns, categorical))
    return frames.concat(parts or [_frame([], columns, categorical)])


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
            codes, found = pd.factorize(values, sort=True)
            text = pd.Categorical.from_codes(codes, pd.Index(found, dtype=str))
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


@contextmanager
def staged(connection: sa.Connection, like: sa.Table, keys: pd.DataFrame) -> Iterator[sa.Table]:
    """A temporary table of keys to join against, with each one's `position` in the frame."""
    columns = [sa.Column(name, like.c[name].type, nullable=False) for name in keys.columns]
    position = sa.Column("position", sa.Integer, nullable=False)
    table = sa.Table("staged", sa.MetaData(), position, *columns, prefixes=["TEMPORARY"])
    table.create(connection)
    insert(connection, table, keys.assign(position=np.arange(len(keys))))
    refresh_statistics(connection, table)
    yield table
    table.drop(connection)


def delete(connection: sa.Connection, table: sa.Table, keys: pd.DataFrame) -> None:
    if len(keys):
        with staged(connection, table, keys) as doomed:
            own, theirs = ([rows.c[name] for name in keys.columns] for rows in (table, doomed))
            connection.execute(table.delete().where(sa.tuple_(*own).in_(sa.select(*theirs))))


def refresh_statistics(connection: sa.Connection, table: sa.Table) -> None:
    """PostgreSQL would plan for an empty table until autovacuum had seen the new rows."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL default_statistics_target = 10")
        connection.exec_driver_sql(f"ANALYZE {table.name}")
