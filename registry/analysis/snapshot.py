"""One consistent state of the registry, now or at an earlier moment."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property, partial
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError, listed
from registry.domain.settings import Settings
from registry.indicators import engine
from registry.indicators.inputs import Inputs, inputs_for
from registry.store import bulk, entries, journal, schema, versions, views
from registry.store.database import Database

Allowed = str | int | Collection[str] | Collection[int] | None  # a value, any of several, or any


@dataclass
class Snapshot:
    connection: sa.Connection
    as_of: int | None = None  # a revision; None for the present
    release: str | None = None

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

    @cached_property
    def inputs(self) -> Callable[[str, int, int], Inputs]:
        """The facts of a region, a first year and a last, each read once."""
        return cache(partial(inputs_for, self.connection, as_of=self.as_of))

    def at(self, moment: journal.Moment | None) -> "Snapshot":
        """Another moment, seen through the same transaction."""
        if moment is None:
            return Snapshot(self.connection)
        named = isinstance(moment, str) and moment in journal.releases(self.connection)
        revision = journal.revision_at(self.connection, moment)
        return Snapshot(self.connection, revision, str(moment) if named else None)

    def require_fresh(self) -> None:
        """Nothing is published from results that a load has outdated."""
        if self.as_of is None and engine.has_work(self.connection):
            raise EvsiError("Some results are out of date. Run `evsi compute` first.")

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
        table = schema.life_table_rows
        rows = versions.rows(table, self.as_of)
        query = sa.select(*(rows.c[c.name] for c in table.c if c.name != "from_revision"))
        return self._read(query, rows, filters, table.primary_key.columns.keys())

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
