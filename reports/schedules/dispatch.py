"""Queueing the runs that are due, and sending what is queued.

Everything here is done under `Database.mail_lock`. A mail is a pending row, with its Message-ID,
until the server has accepted it: whenever the process dies, the next one carries on from the rows.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from registry import operations
from registry.analysis.snapshot import Snapshot, snapshot
from registry.domain.errors import EvsiError
from registry.indicators import engine
from registry.store import journal
from registry.store.database import Database
from reports.mail.headers import one_line
from reports.mail.message import Letter, addressed, new_message_id
from reports.mail.settings import MailSettings
from reports.mail.transport import Transport, Undelivered
from reports.schedules import deliveries, entries, holds
from reports.schedules.deliveries import SENT, SKIPPED, Delivery
from reports.schedules.entries import Schedule
from reports.schedules.events import Event, reason_for

_BY_HAND = " (by hand)"


@dataclass(frozen=True)
class _Edition:
    """One state of the figures, and who is to get it."""

    digest: str
    readers: list[Delivery]
    letter: Letter | None  # None if there is no reader


@dataclass(frozen=True)
class Dispatcher:
    database: Database
    settings: MailSettings
    transport: Transport
    now: Callable[[], datetime] = journal.now

    def queue_due(self) -> None:
        now = self.now()
        with self.database.reading() as connection:
            if not any(schedule.due(now) for schedule in entries.every(connection).values()):
                return  # as nearly always: no need to wait for a turn to write
        with self.database.writing() as connection:
            for schedule in entries.every(connection).values():
                if run := schedule.due(now):
                    self._queue(connection, schedule, run.period)
                    entries.mark_covered(connection, schedule.name, run.at)

    def queue_by_hand(self, name: str) -> None:
        with self.database.writing() as connection:
            schedule = entries.named(connection, name)
            local = self.now().replace(tzinfo=UTC).astimezone(schedule.times.zone)
            self._queue(connection, schedule, f"{local:%Y-%m-%d %H:%M:%S.%f}"[:-3] + _BY_HAND)

    def send_pending(self, only: str | None = None) -> Iterator[Event]:
        with self.database.reading() as connection:
            schedules, pending = entries.every(connection), deliveries.pending(connection)
        for schedule in schedules.values():
            if only not in (None, schedule.name):
                continue
            ready = []
            for delivery in (d for d in pending if d.schedule == schedule.name):
                if delivery.next_attempt and delivery.next_attempt > self.now():
                    yield _event(delivery)
                else:
                    ready.append(delivery)
            if ready:
                yield from self._send(schedule, ready)

    def _queue(self, connection: sa.Connection, schedule: Schedule, period: str) -> None:
        ids = {recipient: new_message_id(self.settings.sender) for recipient in schedule.recipients}
        deliveries.queue(connection, schedule.name, period, ids, self.now())

    def _send(self, schedule: Schedule, ready: list[Delivery]) -> Iterator[Event]:
        try:
            edition = self._edition(schedule, ready)
        except Exception as error:
            problem = Undelivered(f"no report: {one_line(reason_for(error))}")
            yield from (self._failed(delivery, problem) for delivery in ready)
            return
        if edition is None:
            yield Event(f"{schedule.name}: held; see `evsi schedule list`.", trouble=True)
            return
        for delivery in ready:
            if edition.letter and delivery in edition.readers:
                yield self._deliver(delivery, edition.letter, edition.digest)
            else:
                unchanged = "no figure has changed"
                yield self._record(delivery, status=SKIPPED, detail=unchanged, next_attempt=None)

    def _edition(self, schedule: Schedule, ready: list[Delivery]) -> _Edition | None:
        """None if mail is held. Holds and figures are read together, so no load slips between."""
        with self.database.reading() as connection:
            outdated = not schedule.release_only and engine.has_work(connection)
        if outdated:
            operations.compute(self.database)
        with snapshot(self.database) as present:
            snap = _latest_release(present) if schedule.release_only else present
            if holds.standing(snap.connection, snap.as_of):
                return None
            snap.require_fresh()
            snap.require_region(schedule.region)
            digest = _digest(snap, schedule.region)
            last = deliveries.last_sent(snap.connection, schedule.name)
            readers = [
                delivery
                for delivery in ready
                if not schedule.only_if_changed
                or delivery.period.endswith(_BY_HAND)
                or last.get(delivery.recipient) != digest
            ]
            return _Edition(digest, readers, self._letter(snap, schedule) if readers else None)

    def _letter(self, snap: Snapshot, schedule: Schedule) -> Letter:
        from reports.mail.letter import (
            report_letter,  # slow to import, and most rounds send nothing
        )

        return report_letter(
            snap,
            schedule.region,
            schedule.language,
            schedule.attachments,
            schedule.subject,
            self.settings.theme,
        )

    def _deliver(self, delivery: Delivery, letter: Letter, digest: str) -> Event:
        message = addressed(letter, self.settings.sender, delivery.recipient, delivery.message_id)
        try:
            receipt = self.transport.send(message)
        except Undelivered as problem:
            return self._failed(delivery, problem)
        return self._record(
            delivery,
            status=SENT,
            attempts=delivery.attempts + 1,
            sent_at=self.now(),
            next_attempt=None,
            content=digest,
            detail=receipt,
        )

    def _failed(self, delivery: Delivery, problem: Undelivered) -> Event:
        changes = deliveries.after_failure(
            delivery, str(problem), self.now(), permanent=problem.permanent
        )
        return self._record(delivery, **changes)

    def _record(self, delivery: Delivery, **changes: Any) -> Event:
        with self.database.writing() as connection:
            return _event(deliveries.update(connection, delivery, **changes))


def _event(delivery: Delivery) -> Event:
    again = delivery.next_attempt
    retry = f"; next attempt from {again:%Y-%m-%d %H:%M} UTC" if again else ""
    return Event(f"{delivery}{retry}", trouble=delivery.status not in (SENT, SKIPPED))


def _latest_release(snap: Snapshot) -> Snapshot:
    releases = list(journal.releases(snap.connection))
    if not releases:
        raise EvsiError("There is no release yet. Name one with `evsi release`.")
    return snap.at(releases[-1])


def _digest(snap: Snapshot, region: str) -> str:
    """Of what may be published about a region, and the headline figures of its parts."""
    parts = [code for code, entry in snap.known.regions.items() if entry.parent == region]
    digest = hashlib.sha256()
    for figures in (
        snap.series(public=True, region=region),
        snap.series(public=True, region=parts, indicator=["life_expectancy", "evsi"]),
    ):
        digest.update(figures.to_csv(index=False, float_format="%.9g").encode())
    return digest.hexdigest()
