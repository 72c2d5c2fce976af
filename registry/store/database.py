"""Connections and transactions: any number of readers, each on a snapshot, and one writer."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from filelock import FileLock

from registry.domain.errors import EvsiError
from registry.store import postgres

_WRITER_LOCK, _MAIL_LOCK = 0x45565349, 0x4556534D  # PostgreSQL advisory locks: "EVSI", "EVSM"
DEFAULT_WAIT = 600.0


class Unavailable(EvsiError):
    """The database failed, which says nothing against what was asked of it."""


class Busy(Unavailable):
    """Another process kept its turn for longer than this one would wait."""


class Database:
    """A registry's database, by path or SQLAlchemy URL. A writer waits `wait` seconds its turn."""

    def __init__(self, location: str | os.PathLike[str], wait: float = DEFAULT_WAIT) -> None:
        self.url, self.wait = _url(os.fspath(location)), wait
        self.path = Path(str(self.url.database)) if self.url.drivername == "sqlite" else None
        arguments = (
            {"timeout": wait} if self.path else {"connect_timeout": 30, "client_encoding": "utf8"}
        )
        try:
            self.engine = sa.create_engine(
                self.url, poolclass=sa.NullPool, connect_args=arguments, hide_parameters=True
            )
        except ImportError:
            raise EvsiError("PostgreSQL needs an extra: install evsi-registry[postgres].") from None
        prepare = _prepare_sqlite if self.path else postgres.require_utf8
        sa.event.listen(self.engine, "connect", prepare, insert=True)

    def __str__(self) -> str:
        return str(self.path or self.url.set(query={}).render_as_string(hide_password=True))

    @contextmanager
    def connected(self) -> Iterator[sa.Connection]:
        """A bare connection, whose failures become refusals."""
        driver_error = self.engine.dialect.loaded_dbapi.Error
        try:
            with self.engine.connect() as connection:
                yield connection
        except sa.exc.DBAPIError as error:
            raise self._refusal(error.orig) from None
        except driver_error as error:
            raise self._refusal(error) from None

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        with self.connected() as connection:
            if self.path:
                connection.exec_driver_sql("BEGIN")
            else:
                postgres.begin(connection, "REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self, *, migrating: bool = False) -> Iterator[sa.Connection]:
        """One transaction, committed unless the block raises or rolls it back."""
        with self.connected() as connection:
            if self.path:
                if migrating:  # with foreign keys on, rebuilding a table deletes its children
                    connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
                    connection.exec_driver_sql("PRAGMA page_size = 16384")  # if it is still empty
                connection.exec_driver_sql("PRAGMA journal_mode = WAL").close()  # a backup has none
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                # A stricter level would fix its snapshot before the wait, and miss the last writer.
                postgres.begin(connection, "READ COMMITTED")
                postgres.take(connection, sa.func.pg_advisory_xact_lock(_WRITER_LOCK), self.wait)
            yield connection
            self._commit(connection)

    def _commit(self, connection: sa.Connection) -> None:
        transaction = None if self.path else postgres.transaction_id(connection)
        try:
            connection.commit()
        except sa.exc.DBAPIError as error:
            if transaction is None or not error.connection_invalidated:
                raise
            committed = postgres.was_committed(self.engine, transaction, self.wait)
            if committed is None:
                raise Unavailable(
                    f"{self}: the connection was lost as the change was being committed, and it is "
                    "unknown whether it was stored. It is there whole or not at all: once the "
                    "server is back, look at `evsi loads` and `evsi status`."
                ) from None
            if not committed:
                raise

    @contextmanager
    def mail_lock(self) -> Iterator[None]:
        """The sole right to send mail. It dies with its holder, so a kill leaves nothing stuck."""
        if self.path:
            try:
                with FileLock(f"{self.path.resolve()}-mail.lock", timeout=self.wait):
                    yield
            except TimeoutError:
                raise self._busy() from None
        else:
            with self.connected() as connection:
                postgres.take(connection, sa.func.pg_advisory_lock(_MAIL_LOCK), self.wait)
                postgres.keep_while_idle(connection)
                connection.commit()
                yield

    def _busy(self) -> EvsiError:
        return Busy(
            f"Another process has been working on {self} for over {self.wait:g} seconds. "
            "Try again when it has finished, or raise EVSI_WAIT. Nothing was changed."
        )

    def _refusal(self, error: BaseException | None) -> EvsiError:
        if "database is locked" in str(error) or getattr(error, "sqlstate", "") == "55P03":
            return self._busy()
        # Later lines of a PostgreSQL error quote rows, which may identify respondents.
        reason = str(error).strip().partition("\n")[0].rstrip(".")
        if "readonly database" in reason:
            reason += ". It and its folder must be writable, except to read a backup"
        bad_value = isinstance(error, self.engine.dialect.loaded_dbapi.DataError)
        return (EvsiError if bad_value else Unavailable)(f"{self}: {reason}. Nothing was changed.")


def _url(location: str) -> sa.URL:
    if "://" not in location:
        return sa.URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        raise EvsiError(
            "The registry's URL is malformed. Give postgresql://user@host/name."
        ) from None
    backend = url.get_backend_name()
    if backend in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if backend != "sqlite" or url.database in (None, "", ":memory:"):
        raise EvsiError("A registry is an SQLite file or a PostgreSQL database.")
    return _url(str(url.database))


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # the driver would issue no BEGIN before DDL or SELECT
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA cache_size = -65536")
