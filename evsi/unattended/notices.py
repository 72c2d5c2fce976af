"""What the operator should hear about an inbox's files.

Notices are read off the folders and the registry, so no kill can come between a fact and its
notice. They never quote reasons or warnings, which may name respondents or give small counts.
"""

import os
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sa

from evsi.unattended.arrivals import DONE, REJECTED, Stray, survey
from evsi.unattended.inbox import NOTES, Inbox, shortened
from registry.store import schema

_TOLD = ".told"


def untold(inbox: Inbox, connection: sa.Connection) -> dict[str, list[str]]:
    """The notices that the operator has not had yet, by topic."""
    if not inbox.folder.is_dir():
        return {}
    file = inbox.folder / _TOLD
    told = set(file.read_text("utf-8").splitlines() if file.exists() else [])
    topics = {
        "files were not loaded": [*_misplaced(inbox), *_rejected(inbox)],
        "loads need checking": [*_warned(inbox, connection), *_cut_short(inbox)],
    }
    return {topic: [n for n in notices if n not in told] for topic, notices in topics.items()}


def mark_told(inbox: Inbox, notices: Sequence[str]) -> None:
    with (inbox.folder / _TOLD).open("a", encoding="utf-8") as told:
        told.writelines(f"{notice}\n" for notice in notices)


def _misplaced(inbox: Inbox) -> Iterator[str]:
    """A notice for each stray file. Its date makes next year's namesake a new notice."""
    for each in survey(inbox.folder):
        if isinstance(each, Stray):
            yield f"{inbox.unread(each)} It dates from {_changed(each.path):%Y-%m-%d}."


def _rejected(inbox: Inbox) -> Iterator[str]:
    for _, note in _filed(inbox, REJECTED):
        yield f"A file was rejected on {_changed(note):%Y-%m-%d at %X} UTC. See {inbox.name(note)}."


def _warned(inbox: Inbox, connection: sa.Connection) -> Iterator[str]:
    """A notice for each of the inbox's loads with a warning. One loaded by hand showed its own."""
    taken = {path.name for path in (inbox.folder / DONE).rglob("*")}
    log = schema.load_log.c
    query = sa.select(log.load_id, log.kind, log.file_name).order_by(log.load_id)
    warned = query.where(log.reverted_in.is_(None), log.warnings != "")
    for load_id, kind, name in connection.execute(warned):
        if shortened(name) in taken:
            yield (
                f"Load {load_id} ({name}, {kind}) was stored with a warning. "
                f"Read it in the file's summary under {DONE}/{kind}, or with "
                f'`evsi sql "SELECT warnings FROM loads WHERE load_id = {load_id}"`. '
                f"If the file was misread, run `evsi revert {load_id}`."
            )


def _cut_short(inbox: Inbox) -> Iterator[str]:
    """A notice for each file that grew after its load, as when a stalled transfer resumes."""
    for file, note in _filed(inbox, DONE):
        stat = file.lstat()
        # Beyond `st_ctime`, the time is one that the sender's clock gave the file.
        if note.stat().st_mtime_ns < stat.st_mtime_ns <= stat.st_ctime_ns:
            yield (
                f"{inbox.name(file)} changed after it was loaded, so the registry may hold only "
                "part of it. Revert the load that its summary names, and put the file back."
            )


def _filed(inbox: Inbox, verdict: str) -> Iterator[tuple[Path, Path]]:
    """Each file with its note."""
    for note in sorted((inbox.folder / verdict).rglob(f"*{NOTES[verdict]}")):
        file = note.with_name(note.name.removesuffix(NOTES[verdict]))
        if file.exists() or file.is_symlink():
            yield file, note


def _changed(path: Path) -> datetime:
    """When the path last changed or, if it could not be created, the folder above it."""
    there = next(p for p in (path, *path.parents) if os.path.lexists(p))
    return datetime.fromtimestamp(there.lstat().st_mtime, UTC)
