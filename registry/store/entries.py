"""Stored regions, groupings, causes and measures."""

from dataclasses import fields
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry.domain.areas import Membership
from registry.domain.classifications import Classifications, Entry
from registry.store import bulk, findings, schema, standards, subgroups, versions

_OF_AN_ENTRY = {field.name: field.default for field in fields(Entry)}
_BLANK = _OF_AN_ENTRY | {"state": ""}


def classifications(connection: sa.Connection, as_of: int | None = None) -> Classifications:
    regions, groupings, causes, measures = (
        connection.execute(versions.entries(kind, as_of)).all()
        for kind in ("regions", "groupings", "causes", "measures")
    )
    return Classifications(
        regions={row.region: _entry(row) for row in regions},
        causes={row.cause: _entry(row) for row in causes},
        measures={row.measure: _entry(row) for row in measures if not row.state},
        states={(row.measure, row.state): _entry(row) for row in measures if row.state},
        standards=standards.read(connection, as_of),
        subgroups=subgroups.read(connection, as_of),
        memberships=sorted(map(_membership, groupings), key=repr),
        findings=findings.read(connection, as_of),
    )


def _membership(row: sa.Row[Any]) -> Membership:
    dates = {"first_year": row.first_year, "last_year": row.last_year}
    return Membership(grouping=row.grouping, region=row.region, member=row.member, **dates)


def _entry(row: sa.Row[Any]) -> Entry:
    return Entry(**{k: v for k, v in zip(row._fields, row, strict=True) if k in _OF_AN_ENTRY})


def loads_behind(connection: sa.Connection, kind: str, as_of: int | None = None) -> dict[str, int]:
    """The load that declares each code."""
    rows = connection.execute(versions.entries(kind, as_of))
    return {row[0]: row.load_id for row in rows if row.declared}


def store(connection: sa.Connection, kind: str, load_id: int, rows: pd.DataFrame) -> None:
    """Rows without `declared` only record that a data file uses their code."""
    blank = {name: value for name, value in _BLANK.items() if name not in rows}
    bulk.insert(connection, schema.ENTRIES[kind], rows.assign(load_id=load_id, **blank))
