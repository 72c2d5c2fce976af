"""One consistent state of the registry, now or at an earlier moment."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry import engine
from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError, listed
from registry.domain.kinds import CELL
from registry.domain.settings import Settings
from registry.engine import plan
from registry.estimates.family import Family
from registry.estimates.inputs import Facts, Inputs
from registry.store import bulk, entries, facts, journal, schema, versions, views
from registry.store.database import Database

Allowed = str | int | Collection[str] | Collection[int] | None  # a value, any of several, or any


@dataclass
class Snapshot:
    connection: sa.Connection
    as_of: int | None = None  # a revision; None for the present
    release: str | None = None
    _facts: dict[tuple[str, str, int, int], Facts] = field(default_factory=dict, init=False)

    @cached_property
    def revision(self) -> int:
        """The revision whose figures these are; 0 if there are none."""
        return (journal.last_computed(self.connection) or 0) if self.as_of is None else self.as_of

    @cached_property
    def vintage(self) -> datetime | None:
        return journal.made_at(self.connection, self.revision) if self.revision else None

    @cached_property
    def settings(self) -> Settings:
        return journal.settings(self.connection, self.as_of)

    @cached_property
    def known(self) -> Classifications:
        return entries.classifications(self.connection, self.as_of)

    def inputs(self, family: Family, region: str, year_from: int, year: int) -> Inputs:
        """What the family's figures for one region and period rest on. Each is read once."""
        scope = plan.scope(family, region, self.known, self.settings)
        if (key := (scope, region, year_from, year)) not in self._facts:
            years, regions = range(year_from, year + 2), self.known.region_tree.family(scope)
            slices = facts.current_slices(self.connection, schema.FACTS, years, regions, self.as_of)
            units = pd.DataFrame({"region": [region], "year": [year], "year_from": [year_from]})
            self._facts[key] = Facts(self.connection, self.known, self.settings, slices, units)
        return family.inputs(self._facts[key])

    def at(self, moment: journal.Moment | None) -> "Snapshot":
        """Another moment, seen through the same transaction."""
        if moment is None:
            return Snapshot(self.connection)
        named = isinstance(moment, str) and moment in journal.releases(self.connection)
        revision = journal.revision_at(self.connection, moment)
        return Snapshot(self.connection, revision, str(moment) if named else None)

    def require_fresh(self) -> None:
        if self.as_of is None:
            engine.require_fresh(self.connection)

    def require_region(self, region: str) -> None:
        if region not in self.known.regions:
            known = listed(sorted(self.known.regions)) or "none yet"
            raise EvsiError(f'"{region}" is not a known region. Regions: {known}.')

    def series(self, *, public: bool = False, **filters: Allowed) -> pd.DataFrame:
        """Rows as in the `series` view or, if `public`, in `series_public`."""
        rows = versions.rows(schema.results, self.as_of)
        order = ("indicator", "region", "sex", "subgroup", "measure", "state", "cause", "age")
        query = views.series(rows, public=public)
        return self._read(query, rows, filters, (*order, "year", "year_from"))

    def life_tables(self, **filters: Allowed) -> pd.DataFrame:
        """Rows as in the `life_tables` view. Their counts are true ones, not for publication."""
        rows = versions.rows(schema.life_table_rows, self.as_of)
        return self._read(views.life_tables(rows), rows, filters, (*CELL, "age"))

    def _read(
        self,
        query: sa.Select,
        rows: sa.FromClause,
        filters: dict[str, Allowed],
        order: Collection[str],
    ) -> pd.DataFrame:
        for name, allowed in filters.items():
            if allowed is not None:
                convert = int if isinstance(rows.c[name].type, sa.Integer) else str
                values: Any = allowed if pd.api.types.is_list_like(allowed) else [allowed]
                query = query.where(rows.c[name].in_([convert(v) for v in values]))
        return bulk.read(self.connection, query.order_by(*(rows.c[name] for name in order)))


@contextmanager
def snapshot(database: Database, as_of: journal.Moment | None = None) -> Iterator[Snapshot]:
    with database.reading() as connection:
        yield Snapshot(connection).at(as_of)
