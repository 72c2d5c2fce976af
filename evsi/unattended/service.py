"""Rounds of work: the inbox, then the mail, then a word to the operator."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from evsi.unattended.arrivals import contents
from evsi.unattended.inbox import Inbox
from evsi.unattended.mail.transport import MailSettings, Transport
from evsi.unattended.operator import tell_operators
from evsi.unattended.schedules import deliveries, entries, holds
from evsi.unattended.schedules.dispatch import Dispatcher
from evsi.unattended.schedules.events import Event, reason_for
from registry.domain.errors import EvsiError, listed
from registry.store import journal
from registry.store.database import Database

_OPERATOR_RETRY = timedelta(minutes=30)  # a wrong password tried every round would lock the account
PATIENCE = 300  # seconds for which mail waits for arriving files: half of what others wait for us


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
            unread: list[str] = []  # why the inbox was not read to its end
            steps = [self._take(self.inbox, dispatcher, unread)] if self.inbox else []
            steps += [self._mail(dispatcher), self._tell(dispatcher, unread)]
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
                reopened = sum(deliveries.reopen(connection, s.name, s.targets) for s in chosen)
            if not reopened:
                self.say(Event("No mail has failed or is waiting."))
            return self._follow(dispatcher.send_pending(name))

    def _take(self, inbox: Inbox, dispatcher: Dispatcher, unread: list[str]) -> Iterator[Event]:
        """With mail to send, files are taken until no more arrive, so that it carries them."""
        try:
            seen = contents(inbox.folder)
            yield from inbox.take(self.database)
            deadline = time.monotonic() + PATIENCE
            while dispatcher.has_mail() and (arriving := listed(inbox.arrived_since(seen))):
                if time.monotonic() >= deadline:
                    raise EvsiError(f"Mail waits no longer for files still arriving: {arriving}.")
                yield Event(f"Mail waits for {arriving}.")
                seen = contents(inbox.folder)
                yield from inbox.take(self.database)
        except Exception as error:
            unread.append(reason_for(error))
            raise

    def _mail(self, dispatcher: Dispatcher) -> Iterator[Event]:
        with self.database.reading() as connection:
            held = holds.standing(connection)
        yield from (Event(str(hold), trouble=True) for hold in held)
        dispatcher.queue_due()
        yield from dispatcher.send_pending()

    def _tell(self, dispatcher: Dispatcher, unread: list[str]) -> Iterator[Event]:
        if self.settings.operators and self.now() >= self._quiet_until:
            self._quiet_until = self.now() + _OPERATOR_RETRY  # stays if telling raises
            made = f"The reports of {self.now():%Y-%m-%d %X} UTC were made without all the inbox."
            incomplete = [f"{made} {reason}" for reason in unread if dispatcher.served]
            outcomes = list(tell_operators(dispatcher, self.inbox, incomplete))
            if not outcomes or not all(outcome.trouble for outcome in outcomes):
                self._quiet_until = datetime.min
            yield from outcomes

    def _follow(self, step: Iterator[Event]) -> bool:
        """Whether a step went well. It can be stopped at each event, when nothing is half done."""
        said: set[Event] = set()
        try:
            while not self.stopping and (event := next(step, None)):
                if event not in said:  # waiting for a file repeats itself
                    self.say(event)
                said.add(event)
        except Exception as error:
            self.say(Event(reason_for(error), trouble=True))
            return False
        return not any(event.trouble for event in said)

    @contextmanager
    def _dispatcher(self) -> Iterator[Dispatcher]:
        with closing(Transport(self.settings)) as transport:
            yield Dispatcher(self.database, self.settings, transport, self.now)
