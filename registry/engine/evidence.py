"""Before any total is derived: what the loaded counts show about wholes and their parts."""

from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import boundary_changes, frames, shortfalls
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.findings import Finding
from registry.domain.kinds import ALL, EVERY_CAUSE, KINDS
from registry.store import facts

_COUNTS = [kind.name for kind in KINDS.values() if kind.additive]
_COMPARED = [*_COUNTS, "life-table"]


def of_the_map(connection: sa.Connection, known: Classifications) -> list[Finding]:
    """The dates of regions that were declared without any."""
    if not known.region_tree.parents:
        return []
    totals = facts.population_totals(connection)
    # Both sexes together stand in only where they are not given apart.
    totals = frames.in_order(totals, ["both_sexes"]).drop_duplicates(["region", "year"])
    people = totals.pivot(index="region", columns="year", values="total")
    return boundary_changes.inferred(people, known.declared)


def of_totals(
    connection: sa.Connection, known: Classifications, batches: Iterable[Collection[int]]
) -> list[Finding]:
    """The totals of those years that their parts do not add up to.

    Slices' stored totals are compared first. Facts are read only for a year in which they differ,
    as they also do when parts and whole cover different ages.
    """
    found: list[Finding] = []
    for years in batches:
        if not _has_totals(facts.codes_used(connection, _COMPARED, years), known):
            continue
        slices = facts.current_slices(connection, _COMPARED, years)
        slices = slices[(slices.stored_by != facts.EMPTY) | (slices.cause == EVERY_CAUSE)]
        held, slices = slices, slices[slices.kind.isin(_COUNTS)]
        compared = shortfalls.comparisons(
            {kind: _totals(kind, rows) for kind, rows in slices.groupby("kind")}, known
        )
        found += shortfalls.unchecked(held, compared, known)
        if compared.differs.any():
            doubtful = slices[slices.year.isin(compared.year[compared.differs])]
            counts = {
                kind: facts.counts(connection, KINDS[kind], rows)
                for kind, rows in doubtful.groupby("kind")
            }
            found += shortfalls.findings(shortfalls.comparisons(counts, known))
    return found


def _has_totals(codes: pd.DataFrame, known: Classifications) -> bool:
    """Whether a slice with one of these codes could also be had as a sum."""
    regions, causes = set(codes.region.unique()), set(codes.cause.unique())
    return (
        ALL in set(codes.sex.unique())
        or {ALL, EVERY_CAUSE} <= causes
        or not causes.isdisjoint(known.cause_tree.children)
        or not regions.isdisjoint(known.geography.totals)
    )


def _totals(kind: str, slices: pd.DataFrame) -> Counts:
    """Each slice as one band. A total that is unknown is 0, which calls for a closer look."""
    return Counts.single_band(slices[KINDS[kind].slice_key], np.nan_to_num(slices.total))
