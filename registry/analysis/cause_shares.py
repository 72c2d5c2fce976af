"""Each cause's share of deaths by age, in periods that are to be compared."""

from collections.abc import Mapping, Sequence

import numpy as np

from registry.analysis.snapshot import Snapshot
from registry.domain import derive, frames
from registry.domain.counts import aligned, rounding_allowance
from registry.domain.flags import ABSENT, REASONS, Flag, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LOW_OPEN_AGE
from registry.indicators import mortality
from registry.methods.arrays import Floats, Ints, ratio

Cell = Mapping[str, str | int]


def cause_shares(
    snap: Snapshot, cells: Sequence[Cell], ages: Ints
) -> tuple[list[str], Floats, Ints]:
    """The broadest causes that the cells have, shares by (cell, cause, age), and causes' flags."""
    periods = ((str(c["region"]), int(c["year_from"]), int(c["year"])) for c in cells)
    inputs = [snap.inputs(mortality.FAMILY, *period) for period in periods]
    listed = Rows.concat(
        each.deaths.keys[frames.isin(each.deaths.keys, Rows.of(cell), CELL)]
        for each, cell in zip(inputs, cells, strict=True)
    )
    causes = frames.distinct(listed.cause[derive.is_cause(listed)])
    found = [_shares(each, cell, causes, ages) for each, cell in zip(inputs, cells, strict=True)]
    shares, marks = np.array([s for s, _ in found]), np.bitwise_or.reduce([m for _, m in found])

    tree = snap.classifications.cause_tree
    usable = {cause for cause, bits in zip(causes, marks, strict=True) if not bits & REASONS}
    kept = [
        i
        for i, cause in enumerate(causes)
        if usable.isdisjoint(tree.ancestors(cause))
        and (cause in usable or usable.isdisjoint(tree.family(cause)))
    ]
    return [causes[i] for i in kept], shares[:, kept], marks[kept]


def _shares(inputs: Inputs, cell: Cell, causes: list[str], ages: Ints) -> tuple[Floats, Ints]:
    """Shares by (cause, age), and each cause's flags. A share holds for all ages of its band."""
    keys = frames.join(Rows.of(cell), Rows({"cause": Text.of(causes)}))
    deaths, is_given = derive.of_causes(inputs.deaths, keys, inputs.classifications.cause_tree)
    deaths, totals = aligned(deaths, inputs.total_deaths.matching(keys)[0])
    shares = np.full((len(causes), len(ages)), np.nan)
    marks = deaths.flags & ~int(ABSENT) | when(~is_given, Flag.MISSING)
    for row in np.flatnonzero(is_given).tolist():
        edges = deaths.edges[row] & totals.edges[row]
        edges &= np.isin(deaths.ages, ages) | (deaths.ages < ages[0])
        starts = deaths.ages[edges]
        if not edges.any() or starts[0] > ages[0] or starts[-1] < min(LOW_OPEN_AGE, ages[-1]):
            marks[row] |= Flag.NO_AGE_DETAIL
            continue
        band = np.searchsorted(starts, ages, "right") - 1
        part, whole = (
            counts.banded(np.array([row]), edges)[0, band] for counts in (deaths, totals)
        )
        shares[row] = ratio(part, whole, 0)
        if np.isnan(part).any():
            marks[row] |= deaths.flags[row] & ABSENT or Flag.MISSING
        elif (part > whole + rounding_allowance(len(starts))).any():
            marks[row] |= Flag.CAUSE_EXCEEDS_TOTAL
    return shares, marks
