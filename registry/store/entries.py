"""Stored regions, groupings, causes and measures."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any
from weakref import WeakKeyDictionary

import sqlalchemy as sa

from registry.domain.areas import Membership
from registry.domain.classifications import Classifications, Entry
from registry.domain.findings import Finding
from registry.domain.frames import Keyed
from registry.store import bulk, findings, schema, standards, subgroups, versions

_OF_AN_ENTRY = {field.name: field.default for field in fields(Entry)}
_BLANK = _OF_AN_ENTRY | {"state": ""}
_SEEN: WeakKeyDictionary[sa.Connection, dict[object, Classifications]] = WeakKeyDictionary()


def classifications(connection: sa.Connection, as_of: int | None = None) -> Classifications:
    """The classifications, built once for each state of a connection: many regions take seconds."""
    loads = frozenset(connection.scalars(versions.standing_loads(as_of)))
    state, seen = (loads, findings.read(connection, as_of)), _SEEN.setdefault(connection, {})
    if state not in seen:
        seen[state] = _read(connection, as_of, state[1])
    return seen[state]


def _read(
    connection: sa.Connection, as_of: int | None, found: Sequence[Finding]
) -> Classifications:
    regions, groupings, causes, measures = (
        connection.execute(versions.entries(kind, as_of)).all()
        for kind in ("regions", "groupings", "causes", "measures")
    )
    return Classifications(
        regions=dict(zip((row[0] for row in regions), _entries(regions), strict=True)),
        causes={row.cause: _entry(row) for row in causes},
        measures={row.measure: _entry(row) for row in measures if not row.state},
        states={(row.measure, row.state): _entry(row) for row in measures if row.state},
        standards=standards.read(connection, as_of),
        subgroups=subgroups.read(connection, as_of),
        memberships=sorted(map(_membership, groupings), key=repr),
        findings=found,
    )


def _membership(row: sa.Row[Any]) -> Membership:
    dates = {"first_year": row.first_year, "last_year": row.last_year}
    return Membership(grouping=row.grouping, region=row.region, member=row.member, **dates)


def _entries(rows: Sequence[sa.Row[Any]]) -> list[Entry]:
    """An entry for each row. The columns are looked up once for all rows."""
    at = {name: i for i, name in enumerate(rows[0]._fields if rows else ()) if name in _OF_AN_ENTRY}
    return [Entry(**{name: row[i] for name, i in at.items()}) for row in map(tuple, rows)]


def _entry(row: sa.Row[Any]) -> Entry:
    return _entries([row])[0]


def loads_behind(connection: sa.Connection, kind: str, as_of: int | None = None) -> dict[str, int]:
    """The load that declares each code."""
    rows = connection.execute(versions.entries(kind, as_of))
    return {row[0]: row.load_id for row in rows if row.declared}


def store(connection: sa.Connection, kind: str, load_id: int, rows: Keyed) -> None:
    """Rows without `declared` only record that a data file uses their code."""
    if not len(rows):
        return
    _SEEN.pop(connection, None)
    blank = {name: value for name, value in _BLANK.items() if name not in rows}
    bulk.insert(connection, schema.ENTRIES[kind], rows.assign(load_id=load_id, **blank))
