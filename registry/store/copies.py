"""Whole copies of a registry: backups, restores, upgrades and moves between databases."""

from pathlib import Path

import sqlalchemy as sa

from registry.domain.errors import EvsiError
from registry.store import bulk, journal, migrate, privacy
from registry.store.database import Database


def backup(source: Database, file: Path) -> None:
    """One consistent state, as an SQLite registry. The file appears whole or not at all."""
    if file.exists():
        raise EvsiError(f"{file} exists. Choose another name, or remove it first.")
    partial = file.with_name(f"{file.name}.partial")
    for suffix in ("", "-wal", "-shm", "-journal"):
        Path(f"{partial}{suffix}").unlink(missing_ok=True)
    try:
        privacy.create(partial, source.path)
        if source.path:
            with source.connected() as live, Database(partial).connected() as target:
                live.connection.backup(target.connection.driver_connection)
        else:
            copy(source, Database(partial))
        with Database(partial).connected() as done:  # with a log, even reading it would write
            done.exec_driver_sql("PRAGMA journal_mode = DELETE").close()
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)


def copy(source: Database, target: Database) -> None:
    """Every table, history included, into a database that holds no data yet."""
    if target.path and target.path.parent.is_dir() and not target.path.exists():
        privacy.create(target.path, source.path)
    with source.reading() as reading, target.writing(migrating=True) as writing:
        version = str(migrate.version(reading))
        if migrate.version(writing) not in (None, version):
            raise EvsiError(f"{target} holds a registry of another format. Copy to an empty one.")
        migrate.to_version(writing, version)
        tables = sa.MetaData()
        tables.reflect(writing, only=lambda name, _: sa.inspect(reading).has_table(name))
        if writing.scalar(sa.select(sa.func.count()).select_from(tables.tables["revisions"])):
            raise EvsiError(f"{target} already holds data. Copy to an empty registry.")
        for table in tables.sorted_tables:
            if table.name != "alembic_version":
                writing.execute(table.delete())
                for rows in bulk.stream(reading, sa.select(table)):
                    bulk.insert(writing, table, rows)
                bulk.refresh_statistics(writing, table)


def upgrade(database: Database) -> Path | None:
    """Back up, then migrate in one transaction. Returns the backup; None if nothing was to do."""
    found = migrate.stored_version(database)
    if found in (None, migrate.known_versions()[-1]):
        migrate.require_current(database)
        return None
    name = database.path or Path(f"{database.url.database}.db")
    saved = name.with_name(f"{name.stem}-{found}-{journal.now():%Y%m%dT%H%M%S%f}.db")
    backup(database, saved)
    with database.writing(migrating=True) as connection:
        migrate.to_version(connection)
    return saved
