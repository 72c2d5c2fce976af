"""Many rows into a table, by the quickest way that each driver has.

Into SQLite, 100,000 results go 9 times as fast as by `to_sql` (`python -m benchmarks.frames`).
"""

from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain.rows import Column, Rows
from registry.domain.text import Text
from registry.methods.arrays import Bools

_CHUNK = 25_000  # rows encoded at once: a server waits for the first of them
_BLOCK = 20  # rows in one SQLite statement
_BINARY = {"TEXT": "", "INTEGER": ">i4", "BIGINT": ">i8", "DOUBLE": ">f8"}
_COPY_HEADER, _COPY_TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"


def can_encode(table: sa.Table, columns: Iterable[str]) -> bool:
    return all(_type(table, name) in _BINARY for name in columns)


def insert_rows(connection: sa.Connection, table: sa.Table, rows: Rows) -> None:
    quote = connection.dialect.identifier_preparer.quote
    chunks = (rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK))
    target = f"{quote(table.name)} ({', '.join(map(quote, rows))})"
    if connection.dialect.name == "sqlite":
        for chunk in chunks:
            _in_blocks(connection.connection.cursor(), target, chunk)
    else:
        _copy(connection.connection.cursor(), target, (_binary_rows(table, c) for c in chunks))


def _copy(cursor: Any, target: str, encoded: Iterable[bytes]) -> None:
    """A thread sends one chunk while the next is encoded."""
    from psycopg.copy import QueuedLibpqWriter

    statement = f"COPY {target} FROM STDIN (FORMAT BINARY)"
    with cursor.copy(statement, writer=QueuedLibpqWriter(cursor)) as copy:
        for data in chain([_COPY_HEADER], encoded, [_COPY_TRAILER]):
            copy.write(data)


def _type(table: sa.Table, column: str) -> str:
    return str(table.c[column].type).split()[0]


def _coded(column: Column) -> tuple[Any, Any]:
    """Numbers as they are; text as codes, with their labels. A missing text's code is -1."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "iuf":
        return column, None
    text = Text.of(column)
    return text.codes, np.array([*text.labels, None], object)


def _in_blocks(cursor: Any, target: str, frame: Rows) -> None:
    """Binding is most of the cost, so a value that a block of rows shares is bound only once.

    The cells become Python's own numbers: a numpy integer would be stored as a BLOB.
    """
    whole = len(frame) - len(frame) % _BLOCK
    start = f"INSERT OR FAIL INTO {target} VALUES "  # the transaction undoes a failure anyway
    columns = [_coded(frame[name]) for name in frame]
    for rows, size in ((slice(whole), _BLOCK), (slice(whole, None), 1)):
        blocks = [(values[rows].reshape(-1, size), labels) for values, labels in columns]
        bits = (values.view(f"i{values.itemsize}") for values, _ in blocks)  # so that NaN is NaN
        shared = np.column_stack([(each == each[:, :1]).all(axis=1) for each in bits])
        pattern = shared @ (1 << np.arange(len(columns)))
        statements, bound = {}, {}
        for each, example in zip(*np.unique(pattern, return_index=True), strict=True):
            widths = np.where(shared[example], 1, size)
            statements[each] = start + _placeholders(tuple(widths.tolist()), size)
            alike = np.flatnonzero(pattern == each)
            cells = np.empty((len(alike), widths.sum()), object)
            for (values, labels), width, end in zip(blocks, widths, widths.cumsum(), strict=True):
                some = values[alike, :width]
                cells[:, end - width : end] = some if labels is None else labels[some]
            bound[each] = iter(cells.tolist())
        for each in pattern.tolist():
            cursor.execute(statements[each], next(bound[each]))


@cache
def _placeholders(widths: tuple[int, ...], rows: int) -> str:
    """The VALUES of a block: a parameter for each cell, or one for a column whose width is 1."""
    firsts = np.cumsum((1, *widths[:-1])).tolist()
    numbers = (
        [f"?{n + row % w}" for n, w in zip(firsts, widths, strict=True)] for row in range(rows)
    )
    return ",".join(f"({','.join(row)})" for row in numbers)


def _binary_rows(table: sa.Table, frame: Rows) -> bytes:
    """PostgreSQL's COPY format: each row's number of fields, then each one's length and bytes."""
    count = _as_bytes(np.full(len(frame), len([*frame]), ">i2"))
    fields = [_field(frame[name], _BINARY[_type(table, name)]) for name in frame]
    cells, used = zip((count, np.ones(count.shape, bool)), *fields, strict=True)
    return bytes(np.hstack(cells)[np.hstack(used)])


def _field(column: Column, number_type: str) -> tuple[Any, Bools]:
    """Every value padded to the longest, and which bytes are not padding. NULL's length is -1."""
    if number_type:
        is_null = pd.isna(column)
        content = _as_bytes(np.where(is_null, 0, column).astype(number_type))
        lengths, rows = np.where(is_null, -1, content.shape[1]), slice(None)
    else:
        rows, labels = _coded(column)
        texts = [label.encode() for label in labels[:-1]]
        content = _as_bytes(np.array([*texts, b" "]))
        lengths = np.array([*map(len, texts), -1])
    cells = np.hstack([_as_bytes(lengths.astype(">i4")), content])
    used = np.arange(cells.shape[1]) < 4 + lengths.clip(0)[:, None]
    return cells[rows], used[rows]


def _as_bytes(values: Any) -> Any:
    return values.view(np.uint8).reshape(len(values), -1)
