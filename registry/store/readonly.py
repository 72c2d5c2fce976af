"""A user's own SQL, which can read anything and write nothing."""

import re
import sqlite3
from typing import Any

import sqlalchemy as sa

from registry.domain.errors import EvsiError
from registry.store.database import Database

_QUERY = re.compile(
    r"(?:\s|\(|--[^\n]*\n|/\*.*?\*/)*+(select|with|values|table|explain)\b", re.I | re.S
)
_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}


def query(database: Database, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Its columns' names and its rows.

    The first word only makes the message clear: it is the database that refuses to write.
    """
    if not _QUERY.match(sql):
        raise EvsiError("SQL is read-only here. Give one SELECT query.")
    with database.reading() as connection:
        cursor = _sqlite(connection, sql) if database.path else _postgres(connection, sql)
        names = [column[0] for column in cursor.description or []]
        return names, cursor.fetchall()


def _sqlite(connection: sa.Connection, sql: str) -> Any:
    def allow(action: int, *_: object) -> int:
        return sqlite3.SQLITE_OK if action in _READS else sqlite3.SQLITE_DENY

    driver: Any = connection.connection.driver_connection
    driver.execute("PRAGMA query_only = ON")
    driver.set_authorizer(allow)
    try:
        return driver.execute(sql)
    finally:
        driver.set_authorizer(None)


def _postgres(connection: sa.Connection, sql: str) -> Any:
    connection.exec_driver_sql("SET TRANSACTION READ ONLY")
    # A superuser's functions can write files even in a read-only transaction.
    if connection.scalar(sa.text("SHOW is_superuser")) == "on":
        connection.exec_driver_sql("SET LOCAL ROLE pg_read_all_data")
    driver: Any = connection.connection.driver_connection
    return driver.execute(sql, prepare=True)  # a prepared statement cannot hide a second one
