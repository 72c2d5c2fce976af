"""Stored subgroups."""

import sqlalchemy as sa

from registry.domain.subgroups import Subgroup
from registry.store import versions


def read(connection: sa.Connection, as_of: int | None) -> dict[str, Subgroup]:
    rows = connection.execute(versions.entries("subgroups", as_of))
    return {row.subgroup: Subgroup(row.scale, row.rank, row.name, row.name_fr) for row in rows}
