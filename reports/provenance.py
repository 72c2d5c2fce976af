"""Where figures come from: their date, their files and settings, and the release before."""

from collections.abc import Collection, Iterator, Mapping
from typing import TypeVar

import pandas as pd
import sqlalchemy as sa

from registry.analysis.snapshot import Snapshot
from registry.store import journal, schema, versions
from reports.content import Point, Row, Table
from reports.language import Language
from reports.results import Result

MOST_NAMED = 21  # files in a sentence
K = TypeVar("K")


def vintage(language: Language, snap: Snapshot) -> str:
    """The date of the data, after the release's name if there is one."""
    assert snap.vintage
    phrase = "report.release" if snap.release else "report.vintage"
    return language.say(phrase, release=snap.release, date=language.date(snap.vintage.date()))


def loads(snap: Snapshot, ids: Collection[int]) -> pd.DataFrame:
    """The journal's rows for those loads, oldest first."""
    log = journal.loads(snap.connection)
    return log[log.load_id.isin(ids)]


def standing(snap: Snapshot) -> set[int]:
    """The ids of the loads that are not reverted."""
    return set(snap.connection.scalars(versions.standing_loads(snap.as_of)))


def holding(snap: Snapshot, *conditions: sa.ColumnElement[bool]) -> set[int]:
    """The ids of the loads that hold a current slice of facts which meets the conditions."""
    query = versions.slices(snap.as_of).with_only_columns(schema.slices.c.load_id).distinct()
    return set(snap.connection.scalars(query.where(*conditions)))


def files_table(language: Language, caption: str, files: pd.DataFrame, note: str = "") -> Table:
    rows: list[Row] = [
        [
            language.phrases.get(f"kinds.{load.kind}", load.kind),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in files.itertuples()
    ]
    return Table(caption, language.each("methods", "data source loaded checksum"), rows, note)


def settings_table(language: Language, snap: Snapshot, keys: Collection[str]) -> Table:
    """A table of those settings and of the settings of disclosure."""
    rows: list[Row] = [
        [language.phrases.get(f"settings.{key}", key), key, _as_typed(value)]
        for key, value in snap.settings.by_key().items()
        if key in keys or key.startswith("disclosure.")
    ]
    header = language.each("methods", "setting key value")
    return Table(language.say("methods.settings"), header, rows)


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def release_before(snap: Snapshot) -> Snapshot | None:
    """The registry at its last earlier release; None if there was none."""
    earlier = [name for name, at in journal.releases(snap.connection).items() if at < snap.revision]
    return snap.at(earlier[-1]) if earlier else None


def compared(
    old: Mapping[K, Point | Result], new: Mapping[K, Point | Result], digits: int
) -> tuple[list[K], list[K], list[K]]:
    """The keys of the figures that were added, revised as printed, and withdrawn."""
    was, now = (
        {k: round(p.value, digits) for k, p in each.items() if p.known} for each in (old, new)
    )
    revised = [key for key in was if key in now and now[key] != was[key]]
    return [key for key in now if key not in was], revised, [key for key in was if key not in now]


def changes_since(
    language: Language, before: Snapshot, now: Snapshot, among: Collection[int] | None = None
) -> Iterator[str]:
    """Sentences on the files loaded and withdrawn, `among` some loads, and the settings changed."""
    old, new = standing(before), standing(now)
    for phrase, ids in (("files", new - old), ("reverted", old - new)):
        names = loads(now, ids if among is None else ids.intersection(among)).file_name.unique()
        if len(names):
            yield language.say(f"revisions.{phrase}", files=language.some(list(names), MOST_NAMED))
    was = before.settings.by_key()
    if changed := [key for key, value in now.settings.by_key().items() if value != was[key]]:
        yield language.say("revisions.settings", settings=language.listing(changed))
