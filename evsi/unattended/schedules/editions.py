"""What a schedule has to send: one state of the figures, and who is to get it."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from evsi.unattended.mail.message import Letter
from evsi.unattended.schedules import deliveries, holds
from evsi.unattended.schedules.deliveries import Delivery
from evsi.unattended.schedules.entries import SITE, Schedule
from evsi.unattended.schedules.holds import Hold
from registry import engine, operations
from registry.analysis.snapshot import Snapshot, snapshot
from registry.domain.errors import EvsiError
from registry.store import journal
from registry.store.database import Database


@dataclass(frozen=True)
class Edition:
    digest: str
    readers: list[Delivery]
    letter: Letter | None  # None for the site, or if there is no reader


def prepare(
    database: Database, schedule: Schedule, ready: list[Delivery], theme: Path | None
) -> Edition | Hold:
    """The letter for `ready` or, if that is the site, the site itself, which is then rebuilt.

    Holds and figures are read together, so that no load slips between them.
    """
    with database.reading() as connection:
        outdated = not schedule.release_only and engine.has_work(connection)
    if outdated:
        operations.compute(database)
    with snapshot(database) as present:
        snap = _latest_release(present) if schedule.release_only else present
        if held := holds.standing(snap.connection, snap.as_of):
            return held[0]
        snap.require_fresh()
        is_site = ready[0].recipient == SITE
        digest = f"revision {snap.revision}" if is_site else _digest(snap, schedule.region)
        last = deliveries.last_sent(snap.connection, schedule.name)
        to_all = not schedule.only_if_changed
        readers = [d for d in ready if to_all or d.by_hand or last.get(d.recipient) != digest]
        if readers and is_site:
            from reports import site

            site.write(snap, Path(schedule.site), None, theme)
        letter = _letter(snap, schedule, theme) if readers and not is_site else None
        return Edition(digest, readers, letter)


def _letter(snap: Snapshot, schedule: Schedule, theme: Path | None) -> Letter:
    # Charts are slow to import, and most rounds send nothing.
    from evsi.unattended.schedules.letter import report_letter

    return report_letter(snap, schedule, theme)


def _latest_release(snap: Snapshot) -> Snapshot:
    releases = list(journal.releases(snap.connection))
    if not releases:
        raise EvsiError("There is no release yet. Name one with `evsi release`.")
    released = snap.at(releases[-1])
    if wrong := holds.disowned(snap.connection, released.revision):
        raise EvsiError(
            f'The release "{released.release}" includes load {wrong[0]}, which was implausible '
            "and has been reverted. Name a new one with `evsi release`."
        )
    return released


def _digest(snap: Snapshot, region: str) -> str:
    """A hash of what may be published about a region, and of its parts' headline figures."""
    snap.require_region(region)
    parts = [code for code, entry in snap.classifications.regions.items() if entry.parent == region]
    digest = hashlib.sha256()
    for figures in (
        snap.series(public=True, region=region),
        snap.series(public=True, region=parts, indicator=["life_expectancy", "evsi"]),
    ):
        digest.update(figures.to_csv(index=False, float_format="%.9g").encode())
    return digest.hexdigest()
