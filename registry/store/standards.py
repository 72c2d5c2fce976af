"""Stored standard populations."""

from itertools import groupby

import sqlalchemy as sa

from registry.domain.standards import Standard
from registry.domain.words import Words
from registry.store import versions


def read(connection: sa.Connection, as_of: int | None) -> dict[str, Standard]:
    rows = connection.execute(versions.entries("standards", as_of).order_by("standard", "age"))
    found = {}
    for code, group in groupby(rows, lambda row: row.standard):
        bands = list(group)
        name = next((band.name for band in bands if band.name), code)
        name_fr = next((band.name_fr for band in bands if band.name_fr), name)
        ages, weights = zip(*((band.age, band.weight) for band in bands), strict=True)
        found[code] = Standard(Words(name, name_fr), ages, weights)
    return found
