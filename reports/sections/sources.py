"""The files behind a report."""

import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL, KINDS
from registry.store import bulk, journal, schema, versions
from reports.content import Row, Table
from reports.language import Language
from reports.sections.places import neighbours
from reports.sections.subject import Subject

UNRANKED = ("hospital-days", "panel")  # kinds that no ranking of regions rests on


def standing(snap: Snapshot) -> set[int]:
    return set(snap.connection.scalars(versions.standing_loads(snap.as_of)))


def loads(subject: Subject, snap: Snapshot) -> pd.DataFrame:
    """Those that hold, at that moment, a fact of the region or of those it is ranked with."""
    slices, geography = schema.slices.c, snap.known.geography
    inside, around = (
        bulk.among(snap.connection, slices.region, geography.within(region))
        for region in (subject.region, neighbours(subject).whole)
    )
    ranked = around & (slices.subgroup == ALL) & slices.kind.not_in(UNRANKED)
    query = versions.slices(snap.as_of).with_only_columns(slices.load_id).distinct()
    ids = list(snap.connection.scalars(query.where(inside | ranked)))
    log = journal.loads(snap.connection)
    return log[log.load_id.isin(ids)]


def table(language: Language, files: pd.DataFrame) -> Table:
    say = language.say
    rows: list[Row] = [
        [
            say(f"kinds.{load.kind}"),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in sorted(files.itertuples(), key=lambda load: list(KINDS).index(load.kind))
    ]
    header = [say(f"methods.{key}") for key in ("data", "source", "loaded", "checksum")]
    return Table(say("methods.sources"), header, rows)
