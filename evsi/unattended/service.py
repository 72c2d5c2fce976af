"""Rounds of work: the inbox, then the mail, then a word to the operator."""

import copy
import logging
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.background import BackgroundScheduler

from evsi.unattended.inbox import Inbox
from evsi.unattended.operator import tell_operators
from registry.store import journal
from registry.store.database import Busy, Database
from reports.mail.settings import MailSettings
from reports.mail.transport import transport_to
from reports.schedules import deliveries, entries, holds
from reports.schedules.dispatch import Dispatcher
from reports.schedules.events import Event, reason_for

_OPERATOR_RETRY = timedelta(minutes=30)  # a wrong password tried every round would lock the account


@dataclass
class Service:
    """Each piece of work passes its events to `say`, and returns whether all went well."""

    database: Database
    settings: MailSettings
    say: Callable[[Event], None]
    inbox: Inbox | None = None
    now: Callable[[], datetime] = journal.now
    stopping: bool = False
    _quiet_until: datetime = datetime.min

    def run_once(self) -> bool:
        # The inbox is under the lock too: no file is taken twice, and no mail leaves mid-batch.
        with self.database.mail_lock():
            return self._round(self.say)

    def send(self, name: str) -> bool:
        """Send a schedule's report now, changed or not. Its regular runs are unaffected."""
        with self.database.mail_lock(), self._dispatcher() as dispatcher:
            dispatcher.queue_by_hand(name)
            return self._follow(dispatcher.send_pending(name), self.say)

    def retry(self, name: str | None = None) -> bool:
        with self.database.mail_lock(), self._dispatcher() as dispatcher:
            with self.database.writing() as connection:
                every = entries.every(connection).values()
                for schedule in every if name is None else [entries.named(connection, name)]:
                    deliveries.reopen(connection, schedule.name, schedule.recipients)
            return self._follow(dispatcher.send_pending(name), self.say)

    def run_forever(self, interval: float) -> None:
        """Until SIGTERM or Ctrl-C, which let the file or the mail in hand finish."""
        impatient = copy.copy(self.database)
        impatient.wait = 1
        standing: set[Event] = set()

        def tick() -> None:
            """Trouble that lasts is said once, not at every round."""
            before = standing.copy()
            standing.clear()

            def say(event: Event) -> None:
                if event.trouble:
                    standing.add(event)
                if event not in before:
                    self.say(event)

            try:
                with suppress(Busy), impatient.mail_lock():  # busy: another scheduler is at work
                    self._round(say)
            except Exception as error:
                say(Event(reason_for(error), trouble=True))

        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: setattr(self, "stopping", True))
        logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it warns when a round is long
        scheduler = BackgroundScheduler(timezone=UTC)
        first = datetime.now(UTC)
        scheduler.add_job(
            tick, "interval", seconds=interval, next_run_time=first, misfire_grace_time=None
        )
        self.say(Event(f"Running the schedules of {self.database}."))
        scheduler.start()
        while not self.stopping:
            time.sleep(0.1)
        scheduler.shutdown()
        self.say(Event("Stopped."))

    def _round(self, say: Callable[[Event], None]) -> bool:
        with self._dispatcher() as dispatcher:
            steps = [self.inbox.take(self.database)] if self.inbox else []
            steps += [self._mail(dispatcher), self._tell(dispatcher)]
            outcomes = [self._follow(step, say) for step in steps]
        return all(outcomes)

    def _mail(self, dispatcher: Dispatcher) -> Iterator[Event]:
        with self.database.reading() as connection:
            held = holds.standing(connection)
        yield from (Event(str(hold), trouble=True) for hold in held)
        dispatcher.queue_due()
        yield from dispatcher.send_pending()

    def _tell(self, dispatcher: Dispatcher) -> Iterator[Event]:
        if self.settings.operators and self.now() >= self._quiet_until:
            outcomes = list(tell_operators(dispatcher, self.inbox))
            if outcomes and all(outcome.trouble for outcome in outcomes):
                self._quiet_until = self.now() + _OPERATOR_RETRY
            yield from outcomes

    def _follow(self, step: Iterator[Event], say: Callable[[Event], None]) -> bool:
        """A step pauses at each event, with nothing half done: that is where it can be stopped."""
        well = True
        try:
            while not self.stopping and (event := next(step, None)):
                say(event)
                well &= not event.trouble
        except Exception as error:
            say(Event(reason_for(error), trouble=True))
            return False
        return well

    @contextmanager
    def _dispatcher(self) -> Iterator[Dispatcher]:
        with transport_to(self.settings.destination) as transport:
            yield Dispatcher(self.database, self.settings, transport, self.now)
