"""The record of changes: revisions, loads, settings and releases."""

import json
import re
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry import VERSION
from registry.domain.errors import EvsiError, listed
from registry.domain.settings import ACCEPTS, Settings
from registry.store import bulk, schema
from registry.store.views import VIEWS

Moment = str | date | datetime  # a release, a date or a time


def now() -> datetime:
    """The time as it is stored: in UTC, without a zone."""
    return datetime.now(UTC).replace(tzinfo=None)


def next_number(connection: sa.Connection, column: sa.Column[Any]) -> int:
    """One more than the column's highest. With one writer at a time, no sequence is needed."""
    return int(connection.scalar(sa.select(sa.func.max(column))) or 0) + 1


def open_revision(connection: sa.Connection, action: str, detail: str) -> int:
    revision = next_number(connection, schema.revisions.c.revision)
    row = {"made_at": now(), "action": action, "detail": detail, "software": VERSION}
    connection.execute(schema.revisions.insert().values(revision=revision, computed=False, **row))
    return revision


def mark_computed(connection: sa.Connection, revision: int) -> None:
    """Results are up to date, by the versions of the methods that the catalogue now lists."""
    this = schema.revisions.c.revision == revision
    connection.execute(schema.revisions.update().where(this).values(computed=True))
    before, listed_now = method_versions(connection, revision), schema.catalogue.c
    query = sa.select(listed_now.family, listed_now.version).distinct()
    for family, version in connection.execute(query).all():
        if before.get(family, (None, 0))[0] != version:
            row = {"family": family, "revision": revision, "version": version}
            connection.execute(schema.method_changes.insert().values(row))


def method_versions(connection: sa.Connection, as_of: int) -> dict[str, tuple[int, int]]:
    """Each family's version, and the revision that first used it."""
    changes = schema.method_changes.c
    query = sa.select(changes.family, changes.version, changes.revision).order_by(changes.revision)
    rows = connection.execute(query.where(changes.revision <= as_of))
    return {family: (version, revision) for family, version, revision in rows}


def made_at(connection: sa.Connection, revision: int) -> datetime:
    revisions = schema.revisions.c
    return connection.execute(
        sa.select(revisions.made_at).where(revisions.revision == revision)
    ).scalar_one()


def last_computed(connection: sa.Connection, by: datetime | None = None) -> int | None:
    revisions = schema.revisions.c
    query = sa.select(sa.func.max(revisions.revision)).where(revisions.computed)
    return connection.scalar(query if by is None else query.where(revisions.made_at <= by))


def kinds_not_computed(connection: sa.Connection) -> set[str]:
    """The kinds that were loaded, or reverted, since results were last up to date."""
    log, since = schema.load_log.c, last_computed(connection) or 0
    changed = (log.revision > since) | (log.reverted_in > since)
    return set(connection.scalars(sa.select(log.kind).where(changed)))


def loads(connection: sa.Connection) -> pd.DataFrame:
    return bulk.read(connection, VIEWS["loads"].query.order_by(schema.load_log.c.load_id))


def load(connection: sa.Connection, load_id: int) -> sa.Row[Any]:
    this = schema.load_log.c.load_id == load_id
    if (found := connection.execute(schema.load_log.select().where(this)).first()) is None:
        raise EvsiError(f"There is no load {load_id}. `evsi loads` lists them.")
    return found


def last_load_saying(connection: sa.Connection, kind: str, line: str) -> int | None:
    """The last load of a kind that was not reverted, and has this line in its mapping."""
    log = schema.load_log.c
    says = log.mapping.contains(line, autoescape=True)
    last = sa.select(sa.func.max(log.load_id))
    return connection.scalar(last.where(log.kind == kind, log.reverted_in.is_(None), says))


def record_load(connection: sa.Connection, **columns: Any) -> None:
    connection.execute(schema.load_log.insert().values(**columns))


def amend_notes(
    connection: sa.Connection, load_id: int, notes: Iterable[str], warnings: Iterable[str]
) -> None:
    """Completes a load's notes, within the transaction that made it."""
    texts = {"notes": "\n".join(notes), "warnings": "\n".join(warnings)}
    this = schema.load_log.c.load_id == load_id
    connection.execute(schema.load_log.update().where(this).values(texts))


def mark_reverted(connection: sa.Connection, load_id: int, revision: int) -> None:
    this = schema.load_log.c.load_id == load_id
    connection.execute(schema.load_log.update().where(this).values(reverted_in=revision))


def settings(connection: sa.Connection, as_of: int | None = None) -> Settings:
    changes = schema.setting_changes.c
    query = sa.select(changes.setting, changes.chosen).order_by(changes.revision)
    rows = connection.execute(query if as_of is None else query.where(changes.revision <= as_of))
    return Settings().changed({key: json.loads(chosen) for key, chosen in rows})


def release_settings(connection: sa.Connection, revision: int, name: str | None) -> Settings | None:
    """The settings stored with that release or, without a name, with any of that revision."""
    log, stored = schema.release_log.c, schema.release_setting_log.c
    query = (
        sa.select(stored.setting, stored.chosen)
        .where(stored.release == log.release, stored.setting.in_(ACCEPTS))
        .where(log.revision == revision if name is None else log.release == name)
        .order_by(log.made_at.desc())
    )
    found = {key: json.loads(chosen) for key, chosen in connection.execute(query)}
    return Settings().changed(found) if found else None


def record_settings(connection: sa.Connection, revision: int, changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        row = {"setting": key, "revision": revision, "chosen": json.dumps(value)}
        connection.execute(schema.setting_changes.insert().values(row))


def releases(connection: sa.Connection) -> dict[str, int]:
    """Each release's revision, oldest first."""
    log = schema.release_log.c
    query = sa.select(log.release, log.revision).order_by(log.revision, log.made_at)
    return dict(connection.execute(query).all())


def record_release(connection: sa.Connection, name: str) -> None:
    if not name.strip() or not name.isprintable() or _as_time(name):
        raise EvsiError(
            "A release needs a name on one line that is not a date, such as 2024-final."
        )
    if name in releases(connection):
        raise EvsiError(f'The release "{name}" exists, and never changes. Choose another name.')
    revision = last_computed(connection)
    if revision is None:
        raise EvsiError("There is nothing to release. Load data first.")
    row = {"release": name, "revision": revision, "made_at": now()}
    connection.execute(schema.release_log.insert().values(row))
    rows = [
        {"release": name, "setting": key, "chosen": json.dumps(value)}
        for key, value in settings(connection).by_key().items()
    ]
    connection.execute(schema.release_setting_log.insert(), rows)


def revision_at(connection: sa.Connection, moment: Moment) -> int:
    """A release's revision, or the last one whose results were up to date by then."""
    known = releases(connection)
    if isinstance(moment, str) and moment in known:
        return known[moment]
    by = _as_time(moment if isinstance(moment, str) else moment.isoformat())
    if by is None:
        names = f" Releases: {listed(list(known))}." if known else ""
        raise EvsiError(f'"{moment}" is neither a release nor a date such as 2024-12-31.{names}')
    return last_computed(connection, by) or 0


def _as_time(text: str) -> datetime | None:
    """The time in UTC; None for other text. A date means the end of that day."""
    if not re.match(r"\d{4}-\d\d-\d\d", text):
        return None
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        return None
    if len(text) == len("2024-12-31"):
        return datetime.combine(found, time.max)
    return found.astimezone(UTC).replace(tzinfo=None) if found.tzinfo else found
