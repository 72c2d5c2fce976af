"""Loading files: checked, stored, checked against the rest, and computed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.errors import listed
from registry.domain.kinds import ALL, EVERY_CAUSE, SLICE, Kind
from registry.indicators import engine
from registry.indicators.changes import Changes
from registry.indicators.engine import Progress
from registry.intake import against_registry
from registry.intake.mapping import Mapping
from registry.intake.prepare import Prepared, prepare
from registry.intake.table import Table
from registry.store import entries, facts, journal, results, schema, versions
from registry.store.database import Database


@dataclass(frozen=True)
class Loaded:
    file: str
    kind: str
    load_id: int | None  # None if the registry already held exactly this
    rows: int
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Summary:
    loads: tuple[Loaded, ...]
    changes: Changes = Changes()
    computed: bool = True
    dry_run: bool = False

    def __str__(self) -> str:
        lines = []
        for each in self.loads:
            if each.load_id is None:
                lines.append(f"{each.file}: already loaded; nothing changed.")
                continue
            label = "Would load" if self.dry_run else f"Load {each.load_id}:"
            lines.append(f"{label} {each.file}, {each.rows:,} rows of {each.kind}.")
            lines += [f"  {note}" for note in each.notes]
        if any(each.load_id for each in self.loads) or self.changes.recomputed:
            lines.append(
                str(self.changes) if self.computed else "Not computed: run `evsi compute`."
            )
        return "\n".join([*lines, *["Dry run: nothing was stored."] * self.dry_run])


def load(
    database: Database,
    kind: Kind,
    sources: Sequence[Path | pd.DataFrame],
    mapping: Mapping,
    *,
    dry_run: bool = False,
    compute: bool = True,
    hold: bool = False,
    progress: Progress | None = None,
) -> Summary:
    """All the sources or none. With `hold`, an implausible result also holds scheduled mail."""
    with database.writing() as connection:
        revision = journal.open_revision(connection, "load", kind.name)
        loads = _store_all(connection, revision, kind, sources, mapping, progress)
        stored = [each.load_id for each in loads if each.load_id]
        changes = Changes()
        if not stored and not (compute and engine.has_work(connection)):
            connection.rollback()
        elif compute:
            changes = engine.recompute(connection, revision, progress=progress)
        if hold and stored and changes.alerts:
            row = {
                "load_id": stored[-1],
                "reason": "\n".join(changes.alerts),
                "made_at": journal.now(),
            }
            connection.execute(schema.holds.insert().values(row))
        if dry_run:
            connection.rollback()
    return Summary(tuple(loads), changes, compute, dry_run)


def _store_all(
    connection: sa.Connection,
    revision: int,
    kind: Kind,
    sources: Sequence[Path | pd.DataFrame],
    mapping: Mapping,
    progress: Progress | None,
) -> list[Loaded]:
    stored: list[tuple[Loaded, Table]] = []
    for done, source in enumerate(sources):
        if progress:
            progress("Loading", done, len(sources))
        known = entries.classifications(connection)
        prepared = prepare(kind, source, mapping, known)
        stored.append(
            (_Load(connection, revision, prepared, mapping, known).store(), prepared.table)
        )
    for loaded, table in stored:
        if loaded.load_id and not kind.is_classification:
            against_registry.check(connection, table, loaded.load_id, known)
    return [loaded for loaded, _ in stored]


class _Load:
    def __init__(
        self,
        connection: sa.Connection,
        revision: int,
        prepared: Prepared,
        mapping: Mapping,
        known: Classifications,
    ) -> None:
        self.connection, self.revision, self.known = connection, revision, known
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
        )

    def _declarations(self) -> bool:
        name, rows = self.kind.name, self.table.rows
        behind = entries.loads_behind(self.connection, name)
        if all(behind.get(code) in self.same_file for code in rows[self.kind.required[0]]):
            return False
        self._record()
        entries.store(self.connection, name, self.load_id, rows)
        if entries.classifications(self.connection).structure(name) != self.known.structure(name):
            engine.mark_stale(self.connection, facts.places(self.connection))
            results.mark_stale(self.connection, results.computed_places(self.connection))
        return True

    def _facts(self) -> bool:
        kind, table = self.kind, self.table
        slices, slice_of_row = facts.describe(kind, table.rows, self.prepared.emptied)
        years = {*slices.year, *(slices.year - 1)}
        current = facts.current_slices(
            self.connection, [kind.name], years, frames.distinct(slices.region)
        )
        at = frames.find(slices, current, SLICE)
        before = current.reindex(at).reset_index(drop=True)
        same = np.zeros(len(slices), bool)
        same[at >= 0] = current.digest.to_numpy()[at[at >= 0]] == slices.digest.to_numpy()[at >= 0]
        swept = self._swept(slices, current)
        if same.all() and not swept and before.load_id.isin(self.same_file).all():
            return False

        slices["stored_by"] = np.where(
            same, before.stored_by, slices.has_rows * self.load_id
        ).astype(int)
        has_rows, replaces = slices.has_rows, before.stored_by > 0
        first, last = slices.year.min(), slices.year.max()
        table.notes += [
            f"{first if first == last else f'{first}-{last}'}, {listed(frames.distinct(slices.region), 4)}: "
            f"{(has_rows & ~replaces).sum():,} slices new, {(replaces & ~same).sum() + swept:,} revised, "
            f"{(has_rows & same).sum():,} unchanged.",
            *against_registry.surprises(table, slices, current),
            *self._overshadowed(slices[has_rows & ~same]),
        ]
        codes = self._codes(slices)
        self._record()
        for name, rows in codes.items():
            entries.store(self.connection, name, self.load_id, rows)
        facts.store(self.connection, kind, self.load_id, table.rows, slices, slice_of_row)
        engine.mark_stale(self.connection, slices if swept else slices[~same])
        return True

    @staticmethod
    def _swept(slices: pd.DataFrame, current: pd.DataFrame) -> int:
        """How many current causes a complete list replaces without naming them."""
        place = [name for name in SLICE if name != "cause"]
        listed_there = frames.find(current, slices[slices.cause == EVERY_CAUSE], place) >= 0
        return int(
            (
                listed_there & (current.cause != ALL) & (frames.find(current, slices, SLICE) < 0)
            ).sum()
        )

    def _overshadowed(self, changed: pd.DataFrame) -> list[str]:
        """A loaded total does not follow a revision of its parts."""
        tree = self.known.region_tree
        totals = frames.concat(
            [
                changed.assign(sex=frames.constant(ALL, len(changed))),
                changed.assign(
                    region=frames.recode(changed.region, lambda r: tree.parents.get(r, r))
                ),
            ]
        )
        totals = totals[frames.find(totals, changed, SLICE) < 0].drop_duplicates(SLICE)
        stored = facts.current_slices(
            self.connection, [self.kind.name], set(totals.year), frames.distinct(totals.region)
        )
        stored = stored[
            (stored.stored_by != facts.EMPTY) & (frames.find(stored, totals, SLICE) >= 0)
        ]
        places = sorted({f"{row.region} {row.year} {row.sex}" for row in stored.itertuples()})
        note = f"Warning: totals that were loaded stay as they are, and do not follow this file: {listed(places, 4)}."
        return [note] if places else []

    def _codes(self, slices: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """The undeclared codes in use. Each load records its own, so a revert takes only those."""
        found = {}
        for column in ("region", "cause", "measure"):
            known = self.known.entries(column)
            used = [
                c
                for c in frames.distinct(slices[column])
                if c not in ("", ALL, EVERY_CAUSE) or column == "region"
            ]
            if new := [code for code in used if code not in known]:
                self.table.notes.append(f"New {column} codes: {listed(new, 20)}.")
            codes = [code for code in used if code not in known or not known[code].declared]
            given = self.table.region_names if column == "region" else {}
            names = [
                given.get(code) or (known[code].name if code in known else "") for code in codes
            ]
            found[f"{column}s"] = pd.DataFrame({column: codes, "name": names})
        return found
