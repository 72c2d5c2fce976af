"""Loading files: checked, stored, checked against the rest, and computed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from registry import engine
from registry.domain.classifications import Classifications
from registry.domain.errors import InputError, counted
from registry.domain.kinds import BOUNDARIES, KINDS, Kind
from registry.engine import Progress
from registry.engine.changes import Changes
from registry.intake.asking.reading import Reading
from registry.intake.asking.trial import Attempt, tried
from registry.intake.comparing import against_registry
from registry.intake.mapping import Mapping
from registry.intake.prepare import CHAPTERS, lacks_chapters, prepare
from registry.intake.reading.sources import Source
from registry.intake.records.checks import reject_overlaps
from registry.intake.table import Refusal, Table
from registry.operations import boundaries
from registry.operations.storing import Load, Loaded
from registry.store import entries, journal, schema
from registry.store.database import Database


@dataclass(frozen=True)
class Summary:
    loads: tuple[Loaded, ...]
    changes: Changes
    computed: bool
    dry_run: bool

    def __str__(self) -> str:
        lines = []
        for each in self.loads:
            if each.load_id is None:
                lines.append(f"{each.file}: already loaded; nothing changed.")
                continue
            label = "Would load" if self.dry_run else f"Load {each.load_id}:"
            lines.append(f"{label} {each.file}, {counted(each.rows, 'row')} of {each.kind}.")
            lines += [f"  {note}" for note in each.notes]
        if any(each.load_id for each in self.loads) or self.changes.recomputed:
            lines.append(
                str(self.changes) if self.computed else "Not computed: run `evsi compute`."
            )
        if self.dry_run:
            lines.append("Dry run: nothing was stored.")
        return "\n".join(lines)


def load(
    database: Database,
    kind: Kind,
    sources: Sequence[Source],
    mapping: Mapping,
    *,
    dry_run: bool = False,
    compute: bool = True,
    hold: bool = False,
    progress: Progress | None = None,
) -> Summary:
    """All the sources or none. With `hold`, an implausible result also holds scheduled mail."""
    with _advising(database, kind, sources, mapping), database.writing() as connection:
        revision = journal.open_revision(connection, "load", kind.name)
        with_tables = _store_all(connection, revision, kind, sources, mapping, progress)
        loads = [loaded for loaded, _ in with_tables]
        del with_tables  # their rows must not stay in memory through the computation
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


def inspect(database: Database, kind: Kind, sources: Sequence[Source], mapping: Mapping) -> Reading:
    """The reading of the first source with a question or a doubt, or else of the last."""
    try:
        with _advising(database, kind, sources, mapping):
            stored = _rehearse(database, sources, kind, mapping)
    except InputError as error:
        return Reading.of_refusal(error, kind.name)
    readings = [
        Reading.of(table) if table else Reading(loaded.file, kind.name, notes=loaded.notes)
        for loaded, table in stored
    ]
    return next((reading for reading in readings if reading.doubts), readings[-1])


@contextmanager
def _advising(
    database: Database, kind: Kind, sources: Sequence[Source], mapping: Mapping
) -> Iterator[None]:
    """Tries a refusal's answers; in the registry itself only if the question is about its data."""

    def alone(source: Source, kind: Kind, mapping: Mapping) -> None:
        with database.reading() as connection:
            classifications = entries.classifications(connection)
        prepare(kind, source, mapping, classifications)

    try:
        yield
    except InputError as error:
        if any(isinstance(each, Path) and not each.is_file() for each in sources):
            raise  # a pipe cannot be read again
        attempt: Attempt = partial(_rehearse, database, sources)
        if len(sources) == 1 and isinstance(error, Refusal) and not error.table.prepared:
            attempt = partial(alone, sources[0])
        raise tried(error, kind, mapping, attempt) from None


def _rehearse(
    database: Database, sources: Sequence[Source], kind: Kind, mapping: Mapping
) -> list[tuple[Loaded, Table | None]]:
    with database.writing() as connection:
        revision = journal.open_revision(connection, "load", kind.name)
        stored = _store_all(connection, revision, kind, sources, mapping, None)
        connection.rollback()
    return stored


def _store_all(
    connection: sa.Connection,
    revision: int,
    kind: Kind,
    sources: Sequence[Source],
    mapping: Mapping,
    progress: Progress | None,
) -> list[tuple[Loaded, Table | None]]:
    if kind.name == BOUNDARIES:
        return [(boundaries.store(connection, revision, each, mapping), None) for each in sources]
    declared = []
    if mapping.chapters and lacks_chapters(entries.classifications(connection)):
        declared = _store_all(connection, revision, KINDS["causes"], [CHAPTERS], Mapping(), None)
    stored: list[tuple[Loaded, Table]] = []
    for done, source in enumerate(sources):
        if progress:
            progress("Loading", done, len(sources))
        classifications = entries.classifications(connection)
        prepared = prepare(kind, source, mapping, classifications)
        stored.append(
            (Load(connection, revision, prepared, mapping, classifications).store(), prepared.table)
        )
    if mapping.records:
        reject_overlaps([table for _, table in stored])
    classifications = entries.classifications(connection)
    checked = [(_checked(connection, *each, classifications), each[1]) for each in stored]
    return [*declared, *checked]


def _checked(
    connection: sa.Connection, loaded: Loaded, table: Table, classifications: Classifications
) -> Loaded:
    """The load, with whatever its check against the rest of the registry had to say."""
    if not loaded.load_id:
        return loaded
    against_registry.check(connection, table, loaded.load_id, classifications)
    noted = replace(loaded, notes=tuple(table.notes))
    if noted != loaded:
        journal.amend_notes(connection, loaded.load_id, noted.notes, noted.warnings)
    return noted
