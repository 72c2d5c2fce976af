"""Runs migrations in one transaction, for `evsi init`, `evsi upgrade` and plain `alembic`."""

import os

import sqlalchemy as sa
from alembic import context

from registry.store import migrate, schema
from registry.store.database import Database


def run(connection: sa.Connection) -> None:
    context.configure(connection=connection, target_metadata=schema.metadata, render_as_batch=True)
    with migrate.views_set_aside(connection):
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    url = context.config.get_main_option("sqlalchemy.url") or os.environ.get("EVSI_DB", "evsi.db")
    with Database(url).writing(migrating=True) as opened:
        run(opened)
