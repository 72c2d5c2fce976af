"""The warning that goes with figures flagged `parts_unchecked`."""

from collections.abc import Collection

import sqlalchemy as sa

from registry.domain.errors import listed
from registry.store import schema


def warnings(regions: Collection[str]) -> tuple[str, ...]:
    """One about those regions, or none."""
    if not regions:
        return ()
    return (
        f"{listed(sorted(regions), 6)}: nothing shows that the counts set against each other are "
        "of the same ground, so figures are flagged parts_unchecked. `evsi status` says what to "
        "load or declare.",
    )


def regions(connection: sa.Connection) -> set[str]:
    """Those that now have such a figure."""
    rows = schema.results.c
    query = sa.select(rows.region).where(rows.flags.contains("parts_unchecked")).distinct()
    return set(connection.scalars(query))
