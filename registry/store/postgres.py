"""What a PostgreSQL server's own settings, and its network, must not be allowed to change."""

import time
from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from registry.domain.errors import EvsiError

_LONGEST_ENQUIRY = 30  # seconds


def require_utf8(connection: Any, _: object) -> None:
    if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
        name = connection.info.dbname
        connection.close()
        raise EvsiError(
            f'The database "{name}" is in {encoding}, which would garble names. Use one made with '
            "`createdb --encoding UTF8 --template template0`; pg_dump moves a registry to it."
        )


def begin(connection: sa.Connection, isolation: str) -> None:
    """We compute between statements, so a transaction may look idle for long."""
    connection.execution_options(isolation_level=isolation)
    connection.exec_driver_sql(
        "SET LOCAL jit = off; SET LOCAL idle_in_transaction_session_timeout = 0"
    )


def take(connection: sa.Connection, lock: sa.Function[Any], wait: float) -> None:
    """Take a lock, waiting `wait` seconds at most, whatever `statement_timeout` the server has."""
    connection.exec_driver_sql(
        f"SET LOCAL lock_timeout = {max(int(wait * 1000), 1)}; SET LOCAL statement_timeout = 0"
    )
    connection.execute(sa.select(lock))
    connection.exec_driver_sql("SET LOCAL statement_timeout TO DEFAULT")


def keep_while_idle(connection: sa.Connection) -> None:
    """A session that only holds a lock. Servers before version 14 have no such limit."""
    connection.exec_driver_sql(
        "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'idle_session_timeout'"
    )


def transaction_id(connection: sa.Connection) -> str | None:
    """The transaction's identifier; None if it has written nothing."""
    return connection.scalar(sa.text("SELECT CAST(pg_current_xact_id_if_assigned() AS text)"))


def was_committed(engine: sa.Engine, transaction: str, wait: float) -> bool | None:
    """Asked on a new connection, when the answer to COMMIT was lost. None if it cannot be known."""
    deadline = time.monotonic() + min(wait, _LONGEST_ENQUIRY)
    query = sa.text("SELECT pg_xact_status(CAST(:id AS xid8))").bindparams(id=transaction)
    while True:
        with suppress(sa.exc.DBAPIError), engine.connect() as connection:
            if (status := connection.scalar(query)) in ("committed", "aborted"):
                return bool(status == "committed")
        if time.monotonic() >= deadline:
            return None
        time.sleep(0.5)
