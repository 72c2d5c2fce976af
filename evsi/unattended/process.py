"""The long-running process. APScheduler keeps the beat; each round reads the schedules afresh."""

import copy
import logging
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from apscheduler.schedulers.background import BackgroundScheduler

from evsi.unattended.schedules.events import Event, reason_for
from evsi.unattended.service import Service
from registry.store.database import Busy


@dataclass
class _Unrepeated:
    """Says trouble that lasts once, and not at every round."""

    say: Callable[[Event], None]
    last_round: set[Event] = field(default_factory=set)
    this_round: set[Event] = field(default_factory=set)

    def __call__(self, event: Event) -> None:
        if event.trouble:
            self.this_round.add(event)
        if event not in self.last_round:
            self.say(event)

    def end_round(self) -> None:
        self.last_round, self.this_round = self.this_round, set()


def run_forever(service: Service, interval: float) -> None:
    """Until SIGTERM or Ctrl-C, which let the file or the mail in hand finish."""
    say = _Unrepeated(service.say)
    service = replace(service, say=say)
    impatient = copy.copy(service.database)
    impatient.wait = 1

    def beat() -> None:
        try:
            with impatient.mail_lock():
                service.do_round()
        except Busy:
            return  # another scheduler is doing this round's work
        except Exception as error:
            say(Event(reason_for(error), trouble=True))
        say.end_round()

    def stop(*_: object) -> None:
        service.stopping = True

    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, stop)
    logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it warns when a round is long
    scheduler = BackgroundScheduler(timezone=UTC)
    scheduler.add_job(
        beat, "interval", seconds=interval, next_run_time=datetime.now(UTC), misfire_grace_time=None
    )
    say(Event(f"Running the schedules of {service.database}."))
    scheduler.start()
    while not service.stopping:
        time.sleep(0.1)
    say(Event("Stopping once the work in hand is finished."))
    scheduler.shutdown()
    say(Event("Stopped."))
