"""A file's regions and periods, beside the geography and the years that the registry holds."""

from collections.abc import Iterator

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications, Tree
from registry.domain.errors import Caution, listed
from registry.domain.kinds import ALL, EVERY_CAUSE, SLICE
from registry.domain.rows import Rows
from registry.intake.table import Table

_OF_A_SUM = 0.7  # a pooled count under this share of its years' is more likely their mean


def without_parent(slices: Rows, classifications: Classifications) -> Iterator[str]:
    """Warnings of new codes that have no parent, beside others that have one."""
    for column, tree in (
        ("region", classifications.region_tree),
        ("cause", classifications.cause_tree),
    ):
        if not tree.parents:
            continue
        used = set(frames.distinct(slices[column])) - {"", ALL, EVERY_CAUSE}
        new = used - classifications.entries(column).keys()
        if column == "region":
            new -= {each.member for each in classifications.memberships}
        if new and (parents := _parents(used - new, tree, alone=column == "region")):
            yield Caution(
                f"no parent is declared for {listed(sorted(new))}, which the sum for "
                f"{listed(parents, 4)} therefore leaves out. Declare it with `evsi load {column}s`."
            )


def _parents(neighbours: set[str], tree: Tree, *, alone: bool) -> list[str]:
    """The parents of the file's other codes; if it has none and `alone` is set, all parents."""
    if not neighbours and alone:
        return sorted(tree.children)
    return sorted({tree.parents[code] for code in neighbours if code in tree.parents})


def out_of_their_years(slices: Rows, classifications: Classifications) -> Iterator[str]:
    geography = classifications.declared.geography
    if geography.changes:
        places = frames.unique(slices[["region", "year"]]).tuples()
        if outside := [f"{r} {year}" for r, year in places if not geography.exists(r, year)]:
            yield f"Loaded for years in which the region did not exist: {listed(outside, 4)}."


def pooled_counts(table: Table, slices: Rows, current: Rows) -> Iterator[str]:
    """Notes that counts for a period are taken as sums over its years, and not as means."""
    if not table.kind.additive or (table.values("year_from") == table.values("year")).all():
        return
    pooled = slices[(slices.year_from < slices.year) & slices.has_rows]
    table.reject(
        table.rows[(table.rows.year_from < table.rows.year) & (table.rows.get("basis") == "jan1")],
        "year",
        "a stock on 1 January belongs to one year, not to a period",
        "Give the period's person-years, with --set basis=exposure",
    )
    table.stop_if_faulty()
    years = pooled.year - pooled.year_from + 1
    remedy = f"If they are yearly means, load them with --multiply {years[0]}."
    singles = Rows.concat(each[[*SLICE, "total"]] for each in (slices, current))
    at = frames.find(pooled.assign(year_from=pooled.year), singles, SLICE)
    expected = np.nan_to_num(singles.total[at] * years)[at >= 0]
    if np.nansum(pooled.total[at >= 0]) < _OF_A_SUM * expected.sum() - 6 * expected.sum() ** 0.5:
        yield Caution(f"the pooled counts are far below the sum of their years. {remedy}")
    elif (pooled.basis == "midyear").any() and not len(expected):
        yield Caution(f"pooled populations are taken as summed over their years. {remedy}")
    else:
        yield f"Pooled counts are taken as sums over their years. {remedy}"
