"""The one place that makes sums: of causes, sexes, regions and years.

What was loaded always comes first, and a total is made only of parts that make it up. Whoever needs
to know which sums exist asks here, with counts that have no ages if only the keys matter.
"""

from registry.domain.derive.causes import is_cause, nearest_ancestors, of_causes
from registry.domain.derive.periods import in_periods
from registry.domain.derive.regions import both_sexes, places
from registry.domain.derive.totals import Totals

__all__ = [
    "Totals",
    "both_sexes",
    "in_periods",
    "is_cause",
    "nearest_ancestors",
    "of_causes",
    "places",
]
