"""Inserts that are put off until the database can take them at least cost."""

from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import sqlalchemy as sa

from registry.domain import frames
from registry.domain.rows import Rows
from registry.store import bulk

MOST_ROWS = 3_000_000  # some 250 MB of results
_AT_ONCE = 750_000  # a server idles at the start of each insert, and a sorted copy takes memory


class Backlog:
    """Rows that wait to be inserted. No query sees them until they are stored.

    A server takes them while the client computes. SQLite works in the client's own process, but
    takes rows twice as fast in the order of their keys, so for it they are gathered and sorted.
    """

    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection
        self._waiting: dict[sa.Table, list[Rows]] = defaultdict(list)

    def add(self, table: sa.Table, rows: Rows) -> None:
        if len(rows):
            self._waiting[table].append(rows)

    def store(self, only: sa.Table | None = None) -> None:
        for table in [each for each in self._waiting if only is None or each is only]:
            rows = Rows.concat(self._waiting.pop(table))
            order = frames.order(rows, table.primary_key.columns.keys())
            for start in range(0, len(rows), _AT_ONCE):
                bulk.insert(self.connection, table, rows[order[start : start + _AT_ONCE]])

    @contextmanager
    def stored_meanwhile(self) -> Iterator[None]:
        """Around work that leaves the connection alone."""
        if self.connection.dialect.name == "sqlite":
            if sum(len(rows) for parts in self._waiting.values() for rows in parts) > MOST_ROWS:
                self.store()
            yield
        else:
            with ThreadPoolExecutor(1) as thread:
                storing = thread.submit(self.store)
                yield
                storing.result()
