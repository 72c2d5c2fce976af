"""Everything that a registry holds, for comparing two of them."""

import pandas as pd
import sqlalchemy as sa

from registry.store import schema


def contents(database):
    with database.reading() as connection:
        return {
            name: connection.execute(sa.select(table).order_by(*table.primary_key)).all()
            for name, table in schema.metadata.tables.items()
        }


def same_figures(found, expected):
    return found.shape == expected.shape and (
        pd.concat([found, expected]).round(9).duplicated(keep=False).all()
    )
