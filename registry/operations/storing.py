"""Storing one file: its load, its new codes, and the slices that it changes."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import sqlalchemy as sa

from registry import engine
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, counted, listed
from registry.domain.kinds import ALL, EVERY_CAUSE, SLICE
from registry.domain.rows import Rows
from registry.intake.comparing import first_ages, places
from registry.intake.comparing.surprises import moved_totals, ungrouped_codes
from registry.intake.mapping import Mapping
from registry.intake.prepare import Prepared
from registry.store import entries, facts, journal, replicates, schema, versions

_OF_A_VERSION = ("digest", "load_id", "stored_by", "slice_id")


@dataclass(frozen=True)
class Loaded:
    file: str
    kind: str
    load_id: int | None  # None if the registry already held exactly this
    rows: int
    notes: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the notes that call for a check."""
        return _warnings(self.notes)


def _warnings(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(note for note in notes if isinstance(note, Caution))


class Load:
    """One prepared file on its way into the registry."""

    def __init__(
        self,
        connection: sa.Connection,
        revision: int,
        prepared: Prepared,
        mapping: Mapping,
        classifications: Classifications,
    ) -> None:
        self.connection, self.revision, self.classifications = connection, revision, classifications
        self.prepared, self.table, self.kind = prepared, prepared.table, prepared.table.kind
        self.mapping = mapping.to_toml()
        self.load_id = journal.next_number(connection, schema.load_log.c.load_id)
        log = schema.load_log.c
        same = versions.standing_loads().where(
            log.sha256 == prepared.sha256, log.kind == self.kind.name
        )
        self.same_file = set(connection.scalars(same.where(log.mapping == self.mapping)))

    def store(self) -> Loaded:
        table = self.table
        loaded = Loaded(table.file, self.kind.name, None, len(table.rows), ())
        stored = self._declarations() if self.kind.is_classification else self._facts()
        return replace(loaded, load_id=self.load_id, notes=tuple(table.notes)) if stored else loaded

    def _record(self) -> None:
        table = self.table
        journal.record_load(
            self.connection,
            load_id=self.load_id,
            revision=self.revision,
            kind=self.kind.name,
            file_name=table.file,
            sha256=self.prepared.sha256,
            source=table.mapping.source,
            mapping=self.mapping,
            complete=table.mapping.complete,
            row_count=len(table.rows),
            notes="\n".join(table.notes),
            warnings="\n".join(_warnings(table.notes)),
        )

    def _declarations(self) -> bool:
        name, rows = self.kind.name, self.table.rows
        behind = entries.loads_behind(self.connection, name)
        if all(behind.get(code) in self.same_file for code in rows[self.kind.required[0]]):
            return False
        self._record()
        entries.store(self.connection, name, self.load_id, rows)
        if name == "groupings":  # a group is a region like any other, under the name given here
            groups = rows[["region", "name", "name_fr"]].drop_duplicates("region")
            entries.store(self.connection, "regions", self.load_id, groups)
        now = entries.classifications(self.connection)
        if name == "causes":
            self.table.notes += ungrouped_codes(now)
        engine.mark_reclassified(self.connection, name, self.classifications, now)
        return True

    def _facts(self) -> bool:
        kind, table = self.kind, self.table
        slices, slice_of_row = facts.describe(kind, table.rows, Rows(self.prepared.emptied))
        given = self.prepared.replicates
        slices = slices.assign(digest=slices.digest + replicates.digests(given, len(slices)))
        nearby = {year - back for year in frames.distinct(slices.year) for back in (0, 1)}
        current = facts.current_slices(
            self.connection, [kind.name], nearby, slices.region.distinct()
        )
        at = frames.find(slices, current, SLICE)
        before = Rows({name: np.append(current[name], facts.EMPTY)[at] for name in _OF_A_VERSION})
        same, swept = (at >= 0) & (before.digest == slices.digest), self._swept(slices, current)
        if same.all() and not swept and self.same_file.issuperset(before.load_id.tolist()):
            return False

        has_rows, replaces = slices.has_rows, before.stored_by > facts.EMPTY
        slices = slices.assign(
            stored_by=np.where(
                same, before.stored_by, np.where(has_rows, self.load_id, facts.EMPTY)
            ),
            slice_id=np.where(same, before.slice_id, facts.EMPTY),
        )
        new, revised = (has_rows & ~replaces).sum(), (replaces & ~same).sum() + swept
        unchanged = (has_rows & same).sum()
        years = "-".join(map(str, sorted({slices.year_from.min(), slices.year.max()})))
        first_ages.check(self.connection, table)
        table.notes += [
            f"{years}, {listed(frames.distinct(slices.region), 4)}: "
            f"{counted(new, 'slice')} new, {revised:,} revised, {unchanged:,} unchanged.",
            *moved_totals(table, slices, current),
            *places.pooled_counts(table, slices, current),
            *places.without_parent(slices, self.classifications),
            *places.out_of_their_years(slices, self.classifications),
            *self._overshadowed(slices, slices[has_rows & ~same]),
        ]
        codes = self._codes(slices)
        self._record()
        for name, rows in codes.items():
            entries.store(self.connection, name, self.load_id, rows)
        facts.store(self.connection, kind, self.load_id, Rows(table.rows), slices, slice_of_row)
        replicates.store(self.connection, self.load_id, slices, given)
        engine.mark_stale(self.connection, slices if swept else slices[~same])
        return True

    @staticmethod
    def _swept(slices: Rows, current: Rows) -> int:
        """How many current causes a complete list replaces without naming them."""
        place = [name for name in SLICE if name != "cause"]
        listed_there = frames.isin(current, slices[slices.cause == EVERY_CAUSE], place)
        return int(
            (listed_there & (current.cause != ALL) & ~frames.isin(current, slices, SLICE)).sum()
        )

    def _overshadowed(self, slices: Rows, changed: Rows) -> list[str]:
        """A warning of the loaded totals whose parts change, since they do not follow."""
        above = self.classifications.geography.containers(changed.region.distinct())
        above, kinds = above[above.region != above.within], [self.kind.name]
        years = frames.distinct(changed.year)
        if not (years and facts.any_total(self.connection, kinds, years, above.within.distinct())):
            return []
        regions = frames.join(changed[SLICE], above).without("region").renamed(within="region")
        totals = Rows.concat([changed[SLICE].assign(sex=ALL), regions])
        totals = totals[~frames.isin(totals, slices, SLICE)]
        stored = facts.current_slices(self.connection, kinds, years, totals.region.distinct())
        stored = stored[(stored.stored_by != facts.EMPTY) & frames.isin(stored, totals, SLICE)]
        named = sorted({"{} {} {}".format(*row) for row in stored.tuples("region", "year", "sex")})
        note = "totals that were loaded stay as they are, and do not follow this file"
        return [Caution(f"{note}: {listed(named, 4)}.")] if named else []

    def _codes(self, slices: Rows) -> dict[str, Rows]:
        """The codes in use. Each load records its own, which no other load's revert takes away."""
        found = {}
        for column in ("region", "cause", "measure"):
            stored, is_region = self.classifications.entries(column), column == "region"
            used = [
                c for c in slices[column].distinct() if is_region or c not in ("", ALL, EVERY_CAUSE)
            ]
            if new := [code for code in used if code not in stored]:
                self.table.notes.append(f"New {column} codes: {listed(new, 20)}.")
            earlier = {code: entry.name for code, entry in stored.items() if not entry.declared}
            given = self.table.region_names if is_region else {}
            names = [given.get(code) or earlier.get(code, "") for code in used]
            french = [stored[code].name_fr if code in earlier else "" for code in used]
            found[f"{column}s"] = Rows({column: used, "name": names, "name_fr": french})
        return found
