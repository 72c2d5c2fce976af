"""What masks depend on beyond the figures in hand: other masks, and what releases have shown."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.disclosure.links import sources_of
from registry.domain import frames
from registry.domain.kinds import RESULT
from registry.estimates.family import Family
from registry.methods.arrays import Bools
from registry.store import releases, results


@dataclass(frozen=True)
class Stored:
    """Read for `rows`, which are results of `family`."""

    connection: sa.Connection
    family: Family
    rows: pd.DataFrame

    @cached_property
    def withheld(self) -> pd.DataFrame:
        """The keys of the masks of its sources, of its own earlier years, and of releases."""
        family, regions = self.family, frames.distinct(self.rows.region)
        periods = self.rows[["year_from", "year"]].drop_duplicates().to_numpy().tolist()
        years = {last for _, last in periods}
        spanned = {year for first, last in periods for year in range(first, last + 1)}
        found = [
            results.withheld(self.connection, indicator=these, region=regions, year=those)
            for these, those in (
                (sources_of(family), years),
                (family.codes, set() if family.by_wave else spanned - years),
            )
        ]
        if self._any_release:
            wanted = {"indicator": family.codes, "region": regions, "year": spanned}
            found.append(releases.figures(self.connection, withheld=True, **wanted))
        return frames.concat(each[RESULT] for each in found)

    @cached_property
    def _any_release(self) -> bool:
        return releases.exist(self.connection)

    def released_before(self, rows: pd.DataFrame) -> Bools:
        """Which figures a release has shown, on the count that they still have."""
        if rows.empty or not self._any_release:
            return np.zeros(len(rows), bool)
        wanted = {name: rows[name].unique().tolist() for name in ("indicator", "region", "year")}
        shown = releases.figures(self.connection, withheld=False, **wanted)
        now, then = (each[RESULT].assign(people=each.people.round(6)) for each in (rows, shown))
        return frames.find(now, then, [*RESULT, "people"]) >= 0
