"""The warning that goes with figures flagged `parts_unchecked`."""

from collections.abc import Collection

import sqlalchemy as sa

from registry.domain.errors import listed
from registry.store import schema


def warnings(regions: Collection[str]) -> tuple[str, ...]:
    """One warning about those regions; none if there are none."""
    if not regions:
        return ()
    return (
        f"{listed(sorted(regions), 6)}: nothing shows that the counts set against each other are "
        "of the same ground, so figures are flagged parts_unchecked. `evsi status` says what to "
        "load or declare.",
    )


def regions(connection: sa.Connection) -> set[str]:
    """The regions that now have a figure flagged `parts_unchecked`."""
    rows = schema.results.c
    query = sa.select(rows.region).where(rows.flags.contains("parts_unchecked")).distinct()
    return set(connection.scalars(query))
