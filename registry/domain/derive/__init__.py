"""The one place that makes sums: of causes, sexes, regions and years.

What was loaded always comes first, and a total is made only of parts that make it up. Whoever needs
to know which sums exist asks here, with counts that have no ages if only the keys matter.
"""

import pandas as pd

from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.derive.causes import (
    is_cause,
    nearest_ancestors,
    of_causes,
    parent_causes,
    with_zeros,
)
from registry.domain.derive.periods import in_periods
from registry.domain.derive.regions import both_sexes, places
from registry.domain.kinds import KINDS

__all__ = [
    "both_sexes",
    "in_periods",
    "is_cause",
    "nearest_ancestors",
    "of_causes",
    "places",
    "totals",
]


def totals(
    counts: Counts,
    kind: str,
    classifications: Classifications,
    checked: pd.DataFrame | None = None,
    periods: pd.DataFrame | None = None,
) -> Counts:
    """An additive kind's loaded counts with every sum of them: as loaded, or for some `periods`.

    `checked` are the keys of totals that a file gave, and that were equal to their parts.
    """
    geography = classifications.geography_of(kind)

    def add_up(terms: Counts) -> Counts:
        sums = places(terms, geography, checked)
        if periods is None:
            return sums
        return in_periods(sums, periods, geography, KINDS[kind].lacking_year, checked)

    if "cause" not in counts.keys:
        return add_up(counts)
    short = classifications.incomplete_lists(kind)
    counts = parent_causes(counts, classifications, short, checked)
    return with_zeros(counts, classifications.cause_tree, add_up)
