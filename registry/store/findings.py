"""Stored findings, with their past: a release keeps those on which its figures rest."""

from collections.abc import Collection
from dataclasses import asdict, fields

import numpy as np
import sqlalchemy as sa

from registry.domain.findings import Finding
from registry.store import bulk, schema, versions

_COLUMNS = [field.name for field in fields(Finding)]


def read(connection: sa.Connection, as_of: int | None = None) -> tuple[Finding, ...]:
    rows = versions.rows(schema.findings, as_of)
    found = connection.execute(sa.select(*(rows.c[name] for name in _COLUMNS)))
    return tuple(sorted(Finding(*row) for row in found))


def replace(connection: sa.Connection, findings: Collection[Finding], revision: int) -> None:
    table = schema.findings
    stored, wanted = bulk.rows(connection, sa.select(table)), set(findings)
    old = [Finding(*row) for row in stored.tuples(*_COLUMNS)]
    gone = stored[np.array([each not in wanted for each in old], bool)]
    bulk.delete(connection, table, gone[table.primary_key.columns.keys()])
    bulk.insert(connection, schema.PAST[table], gone.assign(to_revision=revision))
    if new := [asdict(each) | {"from_revision": revision} for each in sorted(wanted - {*old})]:
        connection.execute(table.insert(), new)
