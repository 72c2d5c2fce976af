"""The files behind a report."""

import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import KINDS
from registry.store import journal, schema, versions
from reports.content import Row, Table
from reports.sections.regions import compared_within
from reports.sections.subject import Subject


def standing(snap: Snapshot) -> set[int]:
    return set(snap.connection.scalars(versions.standing_loads(snap.as_of)))


def loads(subject: Subject, snap: Snapshot) -> pd.DataFrame:
    """Those that hold, at that moment, a fact of any region that the report shows."""
    own = schema.slices.c
    regions = snap.known.region_tree.family(compared_within(subject))
    query = versions.slices(snap.as_of).with_only_columns(own.load_id).distinct()
    ids = list(snap.connection.scalars(query.where(own.region.in_(regions))))
    log = journal.loads(snap.connection)
    return log[log.load_id.isin(ids)]


def table(subject: Subject) -> Table:
    language, say = subject.language, subject.language.say
    found = loads(subject, subject.snap).itertuples()
    rows: list[Row] = [
        [
            say(f"kinds.{load.kind}"),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in sorted(found, key=lambda load: list(KINDS).index(load.kind))
    ]
    header = [say(f"methods.{key}") for key in ("data", "source", "loaded", "checksum")]
    return Table(say("methods.sources"), header, rows)
