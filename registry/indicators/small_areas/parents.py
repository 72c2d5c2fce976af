"""Which parent an area borrows from, and which siblings show how far such areas differ."""

from collections.abc import Iterator

import numpy as np

from registry.domain import frames
from registry.domain.geography import Geography
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.methods.arrays import Bools, Floats, Ints

ENOUGH_DEATHS = 1000  # for a parent's rates to be a standard


def ancestry(inputs: Inputs) -> Rows:
    """Each cell that has counts, beside each `parent` above it that has them too, nearest first.

    `siblings` numbers the areas that lie at one level under one parent.
    """
    deaths, exposure = inputs.total_deaths, inputs.exposure
    at = exposure.find(deaths.keys)
    cells = deaths.keys[at >= 0].assign(
        people=np.nansum(exposure.values[at[at >= 0]], axis=1),
        deaths=deaths.values[at >= 0].sum(axis=1),
    )
    places = sorted(frames.distinct_rows(cells, ["region", "year"]))
    geography = inputs.classifications.geography
    lines = [(*place, *step) for place in places for step in _above(geography, *place)]
    above = Rows.listed(lines, region=str, year=int, parent=str, hierarchy=str, steps=int)
    parents = cells.renamed(region="parent", people="parent_people", deaths="parent_deaths")
    rows = frames.join(frames.join(cells, above), parents)
    siblings = frames.groups(rows, ["parent", *CELL[1:], "hierarchy", "steps"]).number
    return frames.in_order(rows.assign(siblings=siblings), [*CELL, "steps"])


def _above(geography: Geography, region: str, year: int) -> Iterator[tuple[str, str, int]]:
    parent, steps = geography.parent(region, year), 1
    in_tree = region in geography.areas and geography.areas[region].parent
    hierarchy = "" if in_tree else geography.grouping_of(region) or ""
    while parent is not None:
        yield parent, hierarchy, steps
        parent, steps = geography.parent(parent, year), steps + 1


def chosen(rows: Rows, key: list[str]) -> tuple[Rows, Bools]:
    """The rows to fit, and among them those whose parent is the area's own.

    That is its nearest with enough deaths or, failing one, its farthest. An area also counts as a
    sibling under a parent that is not its own.
    """
    enough, steps = rows.parent_deaths >= ENOUGH_DEATHS, rows.steps
    unknown = np.isnan(rows.parent_deaths)
    distance = np.where(enough | unknown, steps, -steps)
    order = np.lexsort([distance, unknown, ~enough])
    is_own = np.zeros(len(rows), bool)
    is_own[order[frames.groups(rows[order], key).first]] = True
    used = np.isin(rows.siblings, rows.siblings[is_own])
    return rows[used], is_own[used]


def pooled(values: Floats, siblings: Ints) -> Floats:
    """For each area, the sum over its siblings and itself."""
    sums = np.zeros((siblings.max(initial=0) + 1, *values.shape[1:]))
    np.add.at(sums, siblings, np.nan_to_num(values))
    return sums[siblings]
