"""Masking the results of one recomputation, and the stored ones whose masks they move."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

import numpy as np
import sqlalchemy as sa

from registry.disclosure import masking
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates.family import Family
from registry.store import results, schema
from registry.store.results import Difference

Place = tuple[str, int]  # a region, and the last year of a period


@dataclass(frozen=True)
class Remasking:
    """Masks one run's results, and remembers the masks: their rows may be in no table yet."""

    connection: sa.Connection
    classifications: Classifications
    settings: Settings
    # Whether sums may have gone. Their masks can then lie beyond any sum that there is now.
    redrawn: bool
    moved: dict[str, set[Place]] = field(default_factory=dict)  # masks, by indicator
    withheld: masking.Withheld = field(default_factory=masking.Withheld)

    def followed(self, family: Family) -> set[Place]:
        """Where a mask has moved that the family's own must follow."""
        codes = (*masking.sources_of(family), *(() if family.by_wave else family.codes))
        return set().union(*(self.moved.get(code, ()) for code in codes))

    def changes(
        self,
        family: Family,
        renewed: Callable[[Rows], Rows],
        redone: set[str],
        stored: set[str],
        years: Collection[int],
    ) -> Difference:
        """The family's changes, with the masks that they move in the `stored` regions and years.

        `renewed` gives the results that stand in place of stored ones, once those of the `redone`
        regions are replaced. Withholding one region's figure can call for withholding another's.
        So the regions are read that share a sum with a changed count or a mask, until none is left.
        """
        followed = {region for region, _ in self.followed(family)}
        regions = stored if self.redrawn or stored <= redone else redone
        while True:
            wanted = {"indicator": family.codes, "region": regions & stored, "year": years}
            old = results.read(self.connection, schema.results, **wanted)
            new = renewed(old)
            if stored <= regions:
                new = self._masked(family, new, years)
                break
            more = self._around(followed, _recounted(old, new), _with_masks(old)) & stored - regions
            if not more:
                new = self._masked(family, new, years)
                more = self._around(_with_masks(new)) & stored - regions
            if not more:
                break
            regions = regions | more
        self._remember(change := results.compare(schema.results, old, new))
        return change

    def _around(self, *regions: set[str]) -> set[str]:
        return masking.regions_around(set().union(*regions), self.classifications)

    def _masked(self, family: Family, rows: Rows, years: Collection[int]) -> Rows:
        classifications = self.classifications
        others = masking.Stored(
            self.connection, family, rows, classifications, self.withheld, years
        )
        flags = masking.flags_with_masks(family, rows, others, classifications, self.settings)
        return rows.assign(flags=flags)

    def _remember(self, change: Difference) -> None:
        new, after, withdrawn = (
            rows[results.is_withheld(rows)] for rows in (change.new, change.after, change.withdrawn)
        )
        self.withheld.add(new)
        self.withheld.add(after)
        differs = results.is_withheld(change.before) != results.is_withheld(change.after)
        for rows in (new, withdrawn, change.after[differs]):
            for code in rows.indicator.distinct():
                moved = frames.distinct_rows(rows[rows.indicator == code], ["region", "year"])
                self.moved.setdefault(code, set()).update(moved)


def _with_masks(rows: Rows) -> set[str]:
    return set(rows.region[results.is_withheld(rows)].distinct())


def _recounted(old: Rows, new: Rows) -> set[str]:
    """The regions in which a figure has come or gone, or now rests on another count."""
    at = frames.find(new, old, RESULT)
    before, after = old[at[at >= 0]], new[at >= 0]
    differs = ~results.same_numbers(before.people, after.people)
    differs |= np.isnan(before.value) != np.isnan(after.value)
    gone = ~np.isin(np.arange(len(old)), at)
    changed = (after.region[differs], new.region[at < 0], old.region[gone])
    return set().union(*(each.distinct() for each in changed))
