"""An additive kind's loaded counts, with every sum of them."""

from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, stacked
from registry.domain.derive import causes
from registry.domain.derive.periods import in_periods
from registry.domain.derive.regions import places
from registry.domain.kinds import KINDS
from registry.domain.rows import Rows


class Totals:
    """Causes are summed first, then sexes and regions, and years last.

    `checked` are the keys of totals that a file gave, and that were equal to their parts.
    `subtotals` are sums of regions that were made earlier, and stand for their parts' counts.
    """

    def __init__(
        self,
        counts: Counts,
        kind: str,
        classifications: Classifications,
        checked: Rows | None = None,
        subtotals: Counts | None = None,
    ) -> None:
        self._kind, self._checked = KINDS[kind], checked
        self._geography = classifications.geography_of(kind)
        if has_causes := "cause" in counts.keys:
            short = classifications.incomplete_lists(kind)
            counts = causes.parent_causes(counts, classifications, short, checked)
        if subtotals is not None:
            counts = stacked([counts, subtotals])
        if has_causes:
            counts = causes.with_zeros(counts, classifications.cause_tree)
        self._sums = places(counts, self._geography, checked)

    def as_loaded(self) -> Counts:
        """The counts and sums of single years, and of the periods that came pooled."""
        return causes.without_sums_of_zeros(self._sums)

    def in_periods(self, periods: Rows) -> Counts:
        """The counts and sums of the periods from each `year_from` to its `year`."""
        lacking = self._kind.lacking_year
        found = in_periods(self._sums, periods, self._geography, lacking, self._checked)
        return causes.without_sums_of_zeros(found)
