"""Rounds of work: the inbox, then the mail, then a word to the operator."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from evsi.unattended.inbox import Inbox
from evsi.unattended.operator import tell_operators
from registry.store import journal
from registry.store.database import Database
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
    stopping: bool = field(default=False, init=False)
    _quiet_until: datetime = field(default=datetime.min, init=False)

    def run_once(self) -> bool:
        with self.database.mail_lock():
            return self.do_round()

    def do_round(self) -> bool:
        """The caller holds the mail lock: no file is taken twice, and no mail leaves mid-batch."""
        with self._dispatcher() as dispatcher:
            steps = [self.inbox.take(self.database)] if self.inbox else []
            steps += [self._mail(dispatcher), self._tell(dispatcher)]
            outcomes = [self._follow(step) for step in steps]
        return all(outcomes)

    def send(self, name: str) -> bool:
        """Send a schedule's report now, changed or not. Its regular runs are unaffected."""
        with self.database.mail_lock(), self._dispatcher() as dispatcher:
            dispatcher.queue_by_hand(name)
            return self._follow(dispatcher.send_pending(name))

    def retry(self, name: str | None = None) -> bool:
        with self.database.mail_lock(), self._dispatcher() as dispatcher:
            with self.database.writing() as connection:
                every = entries.every(connection).values()
                chosen = every if name is None else [entries.named(connection, name)]
                reopened = sum(deliveries.reopen(connection, s.name, s.recipients) for s in chosen)
            if not reopened:
                self.say(Event("No mail has failed or is waiting."))
            return self._follow(dispatcher.send_pending(name))

    def _mail(self, dispatcher: Dispatcher) -> Iterator[Event]:
        with self.database.reading() as connection:
            held = holds.standing(connection)
        yield from (Event(str(hold), trouble=True) for hold in held)
        dispatcher.queue_due()
        yield from dispatcher.send_pending()

    def _tell(self, dispatcher: Dispatcher) -> Iterator[Event]:
        if self.settings.operators and self.now() >= self._quiet_until:
            self._quiet_until = self.now() + _OPERATOR_RETRY  # stays if telling raises
            outcomes = list(tell_operators(dispatcher, self.inbox))
            if not outcomes or not all(outcome.trouble for outcome in outcomes):
                self._quiet_until = datetime.min
            yield from outcomes

    def _follow(self, step: Iterator[Event]) -> bool:
        """A step pauses at each event, with nothing half done: that is where it can be stopped."""
        well = True
        try:
            while not self.stopping and (event := next(step, None)):
                self.say(event)
                well &= not event.trouble
        except Exception as error:
            self.say(Event(reason_for(error), trouble=True))
            return False
        return well

    @contextmanager
    def _dispatcher(self) -> Iterator[Dispatcher]:
        with transport_to(self.settings.destination) as transport:
            yield Dispatcher(self.database, self.settings, transport, self.now)
