"""Everything that a registry holds, for comparing two of them."""

import sqlalchemy as sa

from registry.store import schema


def contents(database):
    with database.reading() as connection:
        return {
            name: connection.execute(sa.select(table).order_by(*table.primary_key)).all()
            for name, table in schema.metadata.tables.items()
        }
