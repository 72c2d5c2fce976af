"""Where figures come from: their date, their files and their settings."""

from collections.abc import Collection, Iterable

import pandas as pd
import sqlalchemy as sa

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.estimates.family import Family
from registry.store import bulk, journal, schema, versions
from reports.language import Language
from reports.tables import Row, Table

UNRANKED = ("hospital-days", "panel")  # kinds that no ranking of regions rests on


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


def behind(snap: Snapshot, region: str, whole: str) -> set[int]:
    """The ids of the loads that hold a fact of the region, or of those it is ranked with."""
    slices, within = schema.slices.c, snap.classifications.geography.within
    own, around = (bulk.among(snap.connection, slices.region, within(r)) for r in (region, whole))
    return holding(snap, own | (around & (slices.subgroup == ALL) & slices.kind.not_in(UNRANKED)))


def files_table(language: Language, caption: str, files: pd.DataFrame, note: str = "") -> Table:
    rows: list[Row] = [
        [
            language.name("kinds", load.kind),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in files.itertuples()
    ]
    return Table(caption, language.each("methods", "data source loaded checksum"), rows, note)


def disclosure(language: Language, snap: Snapshot) -> str:
    """Sentences on rounding and, if small counts are withheld, on that."""
    keys = ("rounding", "disclosure") if snap.settings.min_count > 1 else ("rounding",)
    return " ".join(language.say(f"methods.{key}", count=snap.settings.min_count) for key in keys)


def settings_table(
    language: Language, snap: Snapshot, families: Iterable[Family], idle: tuple[str, ...] = ()
) -> Table:
    """The settings of those families and of disclosure, but none that starts as one of `idle`."""
    used = {"life_table.periods", *(key for family in families for key in family.settings)}
    rows: list[Row] = [
        [language.name("settings", key), key, _as_typed(value)]
        for key, value in snap.settings.by_key().items()
        if (key in used and not key.startswith(idle)) or key.startswith("disclosure.")
    ]
    header = language.each("methods", "setting key value")
    return Table(language.say("methods.settings"), header, rows)


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
