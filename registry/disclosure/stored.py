"""What masks depend on beyond the figures in hand: other masks, and what releases have shown."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import sqlalchemy as sa

from registry.disclosure.links import regions_followed, sources_of
from registry.disclosure.withheld import Withheld
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.estimates.family import Family
from registry.methods.arrays import Bools
from registry.store import releases, results


@dataclass(frozen=True)
class Stored:
    """What the registry holds that bears on the masks of `rows`, which are results of `family`."""

    connection: sa.Connection
    family: Family
    rows: Rows
    classifications: Classifications
    unwritten: Withheld = field(default_factory=Withheld)  # masks that may be in no table yet
    replaced: Collection[int] = ()  # years whose stored figures give way to `rows`, even to none

    @cached_property
    def withheld(self) -> Withheld:
        """The masks of its sources, of its own earlier years, and of releases."""
        family, found = self.family, Withheld()
        regions = regions_followed(family, self.rows, self.classifications)
        periods = frames.distinct_rows(self.rows, ["year_from", "year"])
        spans = [range(first, last + 1) for first, last in periods]
        years, spanned = {span[-1] for span in spans}, set().union(*spans)
        for these, those in (
            (sources_of(family), years),
            (family.codes, set() if family.by_wave else spanned - years - {*self.replaced}),
        ):
            if these and those:
                wanted = {"indicator": these, "region": regions, "year": those}
                found.add(results.withheld(self.connection, **wanted))
                found.add_from(self.unwritten, these, those)
        if self._any_release:
            wanted = {"indicator": family.codes, "region": regions, "year": spanned}
            found.add(releases.figures(self.connection, withheld=True, pooled=False, **wanted))
        return found

    @cached_property
    def _any_release(self) -> bool:
        return releases.exist(self.connection)

    def released_before(self, rows: Rows) -> Bools:
        """Which figures a release has shown, on the count that they still have."""
        if not (len(rows) and self._any_release):
            return np.zeros(len(rows), bool)
        wanted = {name: frames.distinct(rows[name]) for name in ("indicator", "region", "year")}
        shown = releases.figures(self.connection, withheld=False, pooled=False, **wanted)
        now, then = (each[RESULT].assign(people=each.people.round(6)) for each in (rows, shown))
        return frames.isin(now, then, [*RESULT, "people"])
