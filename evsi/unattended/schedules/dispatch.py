"""Queueing the runs that are due, and sending what is queued.

Everything here is done under `Database.mail_lock`. A mail is a pending row, with its Message-ID,
until the server has accepted it: whenever the process dies, the next one carries on from the rows.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial

import sqlalchemy as sa

from evsi.unattended.mail.failures import Undelivered
from evsi.unattended.mail.headers import one_line
from evsi.unattended.mail.message import message_id_for
from evsi.unattended.mail.transport import MailSettings, Transport
from evsi.unattended.schedules import deliveries, editions, entries
from evsi.unattended.schedules.deliveries import BY_HAND, SENT, SKIPPED, Delivery, Outcome
from evsi.unattended.schedules.editions import Edition
from evsi.unattended.schedules.entries import SITE, Schedule
from evsi.unattended.schedules.events import Event, reason_for
from evsi.unattended.schedules.holds import Hold
from registry.store import journal
from registry.store.database import Database, Unavailable


@dataclass(frozen=True)
class Dispatcher:
    database: Database
    settings: MailSettings
    transport: Transport
    now: Callable[[], datetime] = journal.now
    served: list[Delivery] = field(default_factory=list, init=False)  # sent or skipped

    def has_mail(self) -> bool:
        """Whether a run or an attempt is due."""
        now = self.now()
        with self.database.reading() as connection:
            schedules, pending = entries.every(connection), deliveries.pending(connection)
        return any(s.due(now) for s in schedules.values()) or any(d.due(now) for d in pending)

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
            self._queue(connection, schedule, f"{local:%Y-%m-%d %H:%M:%S.%f}"[:-3] + BY_HAND)

    def send_pending(self, only: str | None = None) -> Iterator[Event]:
        with self.database.reading() as connection:
            schedules, pending = entries.every(connection), deliveries.pending(connection)
        for schedule in (each for each in schedules.values() if only in (None, each.name)):
            now, waiting = self.now(), [each for each in pending if each.schedule == schedule.name]
            yield from (_event(each) for each in waiting if not each.due(now))
            for is_site in (True, False):  # the site first, as a mail may send its readers there
                if ready := [d for d in waiting if d.due(now) and (d.recipient == SITE) == is_site]:
                    yield from self._send(schedule, ready)

    def _queue(self, connection: sa.Connection, schedule: Schedule, period: str) -> None:
        ids = {recipient: message_id_for(self.settings.sender) for recipient in schedule.targets}
        deliveries.queue(connection, schedule.name, period, ids, self.now())

    def _send(self, schedule: Schedule, ready: list[Delivery]) -> Iterator[Event]:
        attempt = self._plan(schedule, ready)
        for delivery in ready:
            # The turn to write is taken before sending. Taken after, a long load could keep an
            # accepted mail from being recorded, and it would go again.
            with self.database.writing() as connection:
                if not deliveries.is_unchanged(connection, delivery):
                    continue  # cancelled while its report was being made
                attempted = deliveries.update(connection, delivery, **attempt(delivery))
            if attempted.status in (SENT, SKIPPED):
                self.served.append(attempted)
            yield _event(attempted)

    def _plan(self, schedule: Schedule, ready: list[Delivery]) -> Callable[[Delivery], Outcome]:
        """What to do with each of the deliveries."""
        try:
            edition = editions.prepare(self.database, schedule, ready, self.settings.theme)
        except Unavailable:
            raise
        except Exception as error:
            made = "site" if ready[0].recipient == SITE else "report"
            problem = Undelivered(f"no {made}: {one_line(reason_for(error))}")
            return lambda delivery: deliveries.after_failure(delivery, problem, self.now())
        if isinstance(edition, Hold):
            return lambda _: {"detail": f"held by load {edition.load_id}", "next_attempt": None}
        return partial(self._deliver, edition)

    def _deliver(self, edition: Edition, delivery: Delivery) -> Outcome:
        if delivery not in edition.readers:
            return {"status": SKIPPED, "detail": "no figure has changed", "next_attempt": None}
        if edition.letter is None:
            return deliveries.after_success(delivery, "rebuilt", edition.digest, self.now())
        tried = {"server": self.transport.server}
        try:
            receipt = self.transport.send(edition.letter, delivery.recipient, delivery.message_id)
        except Undelivered as problem:
            return tried | deliveries.after_failure(delivery, problem, self.now())
        return tried | deliveries.after_success(delivery, receipt, edition.digest, self.now())


def _event(delivery: Delivery) -> Event:
    again = delivery.next_attempt
    retry = f"; next attempt from {again:%Y-%m-%d %H:%M} UTC" if again else ""
    return Event(f"{delivery}{retry}", trouble=delivery.status not in (SENT, SKIPPED))
