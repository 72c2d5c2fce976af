"""What releases have published and withheld, read from the history of results."""

from collections.abc import Collection

import sqlalchemy as sa

from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.store import bulk, schema


def _in_a_release(table: sa.Table) -> sa.ColumnElement[bool]:
    revision = schema.release_log.c.revision
    stood = [table.c.from_revision <= revision]
    if table is schema.past_results:
        stood.append(revision < table.c.to_revision)
    return sa.exists().where(*stood)


def exist(connection: sa.Connection) -> bool:
    return connection.scalar(sa.select(schema.release_log.c.revision).limit(1)) is not None


def figures(
    connection: sa.Connection,
    *,
    withheld: bool,
    pooled: bool = False,
    **allowed: Collection[object],
) -> Rows:
    """The keys and `people` of figures that some release withheld, or else gave a value.

    With `pooled`, only those of several years.
    """
    found = []
    for table in (schema.results, schema.past_results):
        hidden = table.c.flags.contains("confidential")
        query = sa.select(*(table.c[name] for name in RESULT), table.c.people).where(
            hidden if withheld else ~hidden & table.c.value.is_not(None),
            _in_a_release(table),
            table.c.year_from < table.c.year if pooled else sa.true(),
            *bulk.each_among(connection, table, allowed),
        )
        found.append(bulk.rows(connection, query))
    return Rows.concat(found)
