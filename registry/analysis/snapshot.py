"""One consistent state of the registry, now or at an earlier moment.

The engine and the families are imported where they are used: reading a series needs neither.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd
import sqlalchemy as sa
from numpy.typing import ArrayLike

from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError, listed
from registry.domain.geography import Geography
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.methods.arrays import Floats
from registry.store import bulk, entries, facts, journal, schema, versions, views
from registry.store.database import Database

if TYPE_CHECKING:
    from registry.disclosure.rounding import Codes, Precision
    from registry.estimates.family import Family
    from registry.estimates.inputs import Facts, Inputs

Allowed = str | int | Collection[str] | Collection[int] | None  # a value, any of several, or any
SERIES = ["indicator", "region", "sex", "subgroup", "measure", "state", "cause", "age"]


@dataclass
class Snapshot:
    connection: sa.Connection
    as_of: int | None = None  # a revision; None for the present
    release: str | None = None
    printing: bool = False  # see `for_print`
    _facts: dict[tuple[str, str | None, int, int], Facts] = field(default_factory=dict, init=False)

    @cached_property
    def revision(self) -> int:
        """The revision whose figures these are; 0 if there are none."""
        return (journal.last_computed(self.connection) or 0) if self.as_of is None else self.as_of

    @cached_property
    def vintage(self) -> datetime | None:
        return journal.made_at(self.connection, self.revision) if self.revision else None

    @cached_property
    def settings(self) -> Settings:
        """A release keeps the defaults of its day."""
        released = self.as_of and journal.release_settings(
            self.connection, self.as_of, self.release
        )
        return released or journal.settings(self.connection, self.as_of)

    @cached_property
    def classifications(self) -> Classifications:
        return entries.classifications(self.connection, self.as_of)

    @property
    def geography(self) -> Geography:
        return self.classifications.geography

    def inputs(self, family: Family, region: str, year_from: int, year: int) -> Inputs:
        """What the family's figures for one region and period rest on. Each is read once."""
        from registry.engine import plan
        from registry.estimates.inputs import Facts

        scope = plan.scope(family, region, self.classifications, self.settings)
        asked = None if family.reads_whole_tree else region
        if (key := (scope, asked, year_from, year)) not in self._facts:
            years, regions = range(year_from, year + 2), self.geography.within(scope)
            slices = facts.current_slices(self.connection, schema.FACTS, years, regions, self.as_of)
            units = Rows({"region": [asked] if asked else sorted(regions)})
            units = units.assign(year=year, year_from=year_from)
            self._facts[key] = Facts(
                self.connection, self.classifications, self.settings, slices, units
            )
        return family.inputs(self._facts[key])

    def at(self, moment: journal.Moment | None) -> Snapshot:
        """Another moment, seen through the same transaction."""
        if moment is None:
            return Snapshot(self.connection, printing=self.printing)
        named = isinstance(moment, str) and moment in journal.releases(self.connection)
        revision = journal.revision_at(self.connection, moment)
        return Snapshot(self.connection, revision, str(moment) if named else None, self.printing)

    def for_print(self) -> Snapshot:
        """This state, whose public figures can be rounded further with no second error."""
        return self if self.printing else replace(self, printing=True)

    @cached_property
    def precision(self) -> Precision:
        from registry.disclosure.rounding import Precision

        return Precision(self.settings.decimals, self.printing)

    def decimals(self, indicator: str) -> int:
        """The most decimals that may be published for an indicator."""
        return self.precision.decimals(indicator)

    def rounded(self, numbers: ArrayLike, indicator: Codes, *, difference: bool = False) -> Floats:
        """The numbers as published. A `difference` is a change, a gap or a contribution."""
        if difference:
            return self.precision.of_differences(numbers, indicator)
        return self.precision.of_figures(numbers, indicator)

    def require_fresh(self) -> None:
        from registry import engine

        if self.as_of is None:
            engine.require_fresh(self.connection)

    def require_region(self, region: str) -> None:
        if region not in self.classifications.regions:
            regions = listed(sorted(self.classifications.regions)) or "none yet"
            raise EvsiError(f'"{region}" is not a known region. Regions: {regions}.')

    def series(
        self, *, public: bool = False, rounded: bool = True, **filters: Allowed
    ) -> pd.DataFrame:
        """Rows as in the `series` view or, if `public`, in `series_public`.

        An analysis of public figures asks for them not `rounded`, and rounds its own results.
        """
        rows = versions.rows(schema.results, self.as_of)
        query = views.series(rows, masked=public)
        found = self._read(query, rows, filters, [*SERIES, "year", "year_from"])
        if public and rounded:
            for name in views.ESTIMATE:
                found[name] = self.rounded(found[name], found.indicator)
        return found

    def life_tables(self, **filters: Allowed) -> pd.DataFrame:
        """Rows as in the `life_tables` view. Their counts are true ones, not for publication."""
        rows = versions.rows(schema.life_table_rows, self.as_of)
        return self._read(views.life_tables(rows), rows, filters, [*CELL, "age"])

    def _read(
        self, query: sa.Select, rows: sa.FromClause, filters: dict[str, Allowed], order: list[str]
    ) -> pd.DataFrame:
        for name, allowed in filters.items():
            if allowed is not None:
                query = query.where(bulk.among(self.connection, rows.c[name], values_of(allowed)))
        return bulk.read(self.connection, query.order_by(*(rows.c[name] for name in order)))


def values_of(allowed: Any) -> list[Any]:
    """A filter's value or values, as a list."""
    return list(allowed) if pd.api.types.is_list_like(allowed) else [allowed]


@contextmanager
def snapshot(database: Database, as_of: journal.Moment | None = None) -> Iterator[Snapshot]:
    with database.reading() as connection:
        yield Snapshot(connection).at(as_of)
