"""The years that a recomputation goes through, a few at a time."""

from collections.abc import Collection, Iterable

import sqlalchemy as sa

from registry.store import facts, results

SLICES_AT_ONCE = 25_000  # about half a million facts, and as many results


def every_year(connection: sa.Connection) -> set[int]:
    """The years that have ever had a fact, or that have a result."""
    return {
        *facts.places(connection).year.tolist(),
        *results.computed_places(connection).year.tolist(),
    }


def with_pooled_ends(years: set[int], pooled: Iterable[tuple[int, int]]) -> set[int]:
    """The years, and the last year of each pooled period that holds one of them."""
    return years | {last for first, last in pooled if not years.isdisjoint(range(first, last + 1))}


def in_batches(
    connection: sa.Connection, years: Collection[int], longest: int = 1
) -> list[list[int]]:
    """The years in batches. A longer period allows a larger batch, which rereads fewer years."""
    ordered = sorted(map(int, years))
    sizes = facts.slices_by_year(connection, ordered) if len(ordered) > 1 else {}
    most = max(SLICES_AT_ONCE, longest * max(sizes.values(), default=0))
    batches: list[list[int]] = []
    for year in ordered:
        if batches and sum(sizes.get(y, 0) for y in (*batches[-1], year)) <= most:
            batches[-1].append(year)
        else:
            batches.append([year])
    return batches
