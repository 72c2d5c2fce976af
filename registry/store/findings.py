"""Stored findings, with their past: a release keeps those on which its figures rest."""

from collections.abc import Collection
from dataclasses import asdict, fields

import pandas as pd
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
    stored = bulk.read(connection, sa.select(table))
    old = [Finding(*row) for row in stored[_COLUMNS].itertuples(index=False)]
    wanted = set(findings)
    gone = stored.loc[[each not in wanted for each in old]]
    bulk.delete(connection, table, gone[table.primary_key.columns.keys()])
    bulk.insert(connection, schema.PAST[table], gone.assign(to_revision=revision))
    new = pd.DataFrame(map(asdict, sorted(wanted - {*old})), columns=_COLUMNS)
    bulk.insert(connection, table, new.assign(from_revision=revision))
