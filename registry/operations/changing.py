"""Creating a registry, and every change to it but a load."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa

from registry import engine
from registry.disclosure import exposure
from registry.domain.errors import EvsiError
from registry.domain.kinds import KINDS
from registry.engine import Progress, unchecked
from registry.engine.changes import Changes
from registry.indicators import catalogue
from registry.store import entries, facts, journal, migrate, results, schema, versions
from registry.store.database import Database


def create(database: Database) -> bool:
    """False if the registry was already there."""
    if migrate.stored_version(database) is not None:
        migrate.require_current(database)
        return False
    if database.path:
        database.path.parent.mkdir(parents=True, exist_ok=True)
    with database.writing(migrating=True) as connection:
        migrate.to_version(connection)
        results.replace_catalogue(connection, catalogue.rows())
    return True


def compute(
    database: Database, *, force: bool = False, progress: Progress | None = None
) -> Changes:
    with database.writing() as connection:
        if not force and not engine.has_work(connection):
            return Changes()
        revision = journal.open_revision(connection, "compute", "all" if force else "stale")
        return engine.recompute(connection, revision, force=force, progress=progress)


def revert(database: Database, load_id: int, progress: Progress | None = None) -> Changes:
    """As if the load had never been made. Its facts and results stay in the history."""
    with database.writing() as connection:
        found = journal.load(connection, load_id)
        if found.reverted_in is not None:
            raise EvsiError(
                f"Load {load_id} is already reverted. To undo that, load its file again."
            )
        revision = journal.open_revision(connection, "revert", f"load {load_id}")
        journal.mark_reverted(connection, load_id, revision)
        _lift_holds(connection, load_id)
        everywhere = KINDS[found.kind].is_classification
        if everywhere:
            _refuse_loops(connection, load_id)
        else:
            engine.mark_stale(connection, facts.slices_of_load(connection, found.kind, load_id))
        return engine.recompute(connection, revision, look_everywhere=everywhere, progress=progress)


def _lift_holds(connection: sa.Connection, reverted: int) -> None:
    """A later load may be as wrong as a held one, and have raised no alert beside it.

    While one stands, so does the hold, and the operator is told of it again.
    """
    holds = schema.holds.c
    standing = schema.holds.update().where(holds.lifted_at.is_(None))
    latest = max(connection.scalars(versions.standing_loads()), default=0)
    connection.execute(standing.where(holds.load_id > latest).values(lifted_at=journal.now()))
    connection.execute(standing.where(holds.load_id == reverted).values(told_at=None))


def _refuse_loops(connection: sa.Connection, load_id: int) -> None:
    classifications = entries.classifications(connection)
    for tree in (classifications.region_tree, classifications.cause_tree):
        for code in tree.parents:
            if code in tree.ancestors(code):
                raise EvsiError(
                    f'Without load {load_id}, "{code}" would be its own ancestor. '
                    "Revert the later load that gave it a parent first."
                )


def configure(
    database: Database, changes: Mapping[str, Any], progress: Progress | None = None
) -> Changes:
    with database.writing() as connection:
        old = journal.settings(connection)
        before, after = old.by_key(), old.changed(changes).by_key()
        changed = {key: value for key, value in after.items() if value != before[key]}
        if not changed:
            return Changes()
        detail = ", ".join(f"{key}={value}" for key, value in changed.items())
        revision = journal.open_revision(connection, "settings", detail)
        journal.record_settings(connection, revision, changed)
        return engine.recompute(connection, revision, look_everywhere=True, progress=progress)


def release(database: Database, name: str) -> list[str]:
    """Name the present figures. Returns warnings of masks that fail, and of figures in doubt."""
    with database.writing() as connection:
        engine.require_fresh(connection)
        journal.record_release(connection, name)
        minimum = journal.settings(connection).min_count
        return [
            *exposure.warnings(connection, entries.classifications(connection), minimum),
            *unchecked.warnings(unchecked.regions(connection)),
        ]
