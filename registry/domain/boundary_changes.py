"""Mergers and splits that nobody has dated, seen in the populations.

A region that has no population in some year is usually late, and then its parent has no sum. It is
taken not to have existed only if its people are found in its siblings, in the year of the change.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain.classifications import Classifications
from registry.domain.findings import Finding, Shown

JUMP = 0.05  # a region that grows by this much more, or less, than its siblings has new boundaries
BALANCE = 0.03  # how closely the people who arrive must match those who leave


def inferred(people: pd.DataFrame, classifications: Classifications) -> list[Finding]:
    """The dates that populations show. `people` has a row a region, and a column a year."""
    dated = {code for code, area in classifications.geography.areas.items() if area.is_dated}
    with_gaps = people.index[people.isna().any(axis=1)].difference(sorted(dated))
    tree = classifications.region_tree
    return [
        finding
        for parent in sorted({tree.parents.get(region, "") for region in with_gaps} - {""})
        for finding in _among(people.reindex(tree.children[parent]), dated)
    ]


def _among(siblings: pd.DataFrame, dated: set[str]) -> Iterator[Finding]:
    present, years = siblings.notna(), siblings.columns
    for year in years[years.isin(years + 1)]:
        before, after = siblings[year - 1], siblings[year]
        gone, new = before.notna() & after.isna(), before.isna() & after.notna()
        returns = (gone & present.loc[:, year:].any(axis=1)) | (
            new & present.loc[:, : year - 1].any(axis=1)
        )
        # One region for another of its size may as well be a change in what the files cover.
        if gone.sum() == new.sum() or returns.any() or dated & {*siblings.index[gone | new]}:
            continue
        growth = (after / before).dropna()
        steady = growth[(growth - 1).abs() <= JUMP]
        usual = steady.median() if len(steady) else 1.0
        jumped = (after / before - usual).abs() > JUMP
        moved = (after.fillna(0) - usual * before.fillna(0))[gone | new | jumped]
        arrived, left = moved[moved > 0].sum(), -moved[moved < 0].sum()
        if np.isclose(arrived, left, rtol=BALANCE, atol=0):
            for shown, regions, when in (
                (Shown.LAST_YEAR, gone, year - 1),
                (Shown.FIRST_YEAR, new, year),
                (Shown.NEW_BOUNDARY, jumped, year),
            ):
                yield from (Finding(shown.value, r, int(when)) for r in siblings.index[regions])
