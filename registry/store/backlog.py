"""Inserts that are put off, so that a server can take them while the client computes."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pandas as pd
import sqlalchemy as sa

from registry.store import bulk


class Backlog:
    """Its rows are in no table, and so hidden from every query, until it is stored."""

    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection
        self._waiting: deque[tuple[sa.Table, pd.DataFrame]] = deque()

    def add(self, table: sa.Table, rows: pd.DataFrame) -> None:
        self._waiting.append((table, rows))

    def store(self) -> None:
        while self._waiting:
            bulk.insert(self.connection, *self._waiting.popleft())

    @contextmanager
    def stored_meanwhile(self) -> Iterator[None]:
        """The rows are stored by the end of the block, which must leave the connection alone."""
        if self.connection.dialect.name == "sqlite":  # no server: two threads would only take turns
            self.store()
            yield
        else:
            with ThreadPoolExecutor(1) as thread:
                storing = thread.submit(self.store)
                yield
                storing.result()
