"""Telling the operator, of each thing that needs a person: once, but of a hold every day."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from evsi.unattended import notices
from evsi.unattended.inbox import Inbox
from evsi.unattended.mail.failures import Undelivered
from evsi.unattended.mail.message import Letter, message_id_for
from evsi.unattended.schedules import deliveries, holds
from evsi.unattended.schedules.dispatch import Dispatcher
from evsi.unattended.schedules.events import Event

REMINDER = timedelta(days=1)


def tell_operators(
    dispatcher: Dispatcher, inbox: Inbox | None, incomplete: Sequence[str]
) -> Iterator[Event]:
    """One mail for all that is new. It stays new until some operator's copy is accepted.

    `incomplete` says why this round's reports may lack data. Nothing records it, so it is told
    in this round or not at all.
    """
    of_files: dict[str, list[str]] = {}
    try:
        if inbox:
            with dispatcher.database.reading() as connection:
                of_files = notices.untold(inbox, connection)
    finally:  # an inbox that cannot be read must not silence the rest
        yield from _tell(dispatcher, inbox, of_files, incomplete)


def _tell(
    dispatcher: Dispatcher,
    inbox: Inbox | None,
    of_files: dict[str, list[str]],
    incomplete: Sequence[str],
) -> Iterator[Event]:
    database, now = dispatcher.database, dispatcher.now()
    with database.reading() as connection:
        standing = holds.standing(connection)
        undelivered = deliveries.untold(connection, now)
    held = [hold for hold in standing if (hold.told_at or datetime.min) <= now - REMINDER]
    news = {
        "mail is held": [_of_hold(hold, now) for hold in held],
        **of_files,
        "reports may lack data": incomplete,
        "mail was not delivered": [f"{each} (attempt {each.attempts})" for each in undelivered],
    }
    topics = [topic for topic, items in news.items() if items]
    if not topics:
        return
    paragraphs = [
        f"Registry: {database}" + (f"\nInbox: {inbox.folder.absolute()}" if inbox else ""),
        *(item for items in news.values() for item in items),
    ]
    if undelivered:
        paragraphs.append("Once the cause is mended, `evsi schedule retry` sends them again.")
    letter = Letter(f"evsi: {', '.join(topics)}", "\n\n".join(paragraphs))

    with database.writing() as connection:  # before sending, as for a report
        outcomes = [_send(dispatcher, letter, each) for each in dispatcher.settings.operators]
        if heard := not all(outcome.trouble for outcome in outcomes):
            for hold in held:
                holds.mark_told(connection, hold, dispatcher.now())
            for delivery in undelivered:
                deliveries.update(connection, delivery, told_at=dispatcher.now())
    # After the commit, which an inbox that cannot be written would otherwise undo.
    if heard and inbox and (told := [notice for topic in of_files.values() for notice in topic]):
        notices.mark_told(inbox, told)
    yield from outcomes


def _of_hold(hold: holds.Hold, now: datetime) -> str:
    """A hold's notice. A reminder is dated, or its repeated Message-ID could get it dropped."""
    return f"Reminder of {now:%Y-%m-%d}: {hold}" if hold.told_at else str(hold)


def _send(dispatcher: Dispatcher, letter: Letter, operator: str) -> Event:
    message_id = message_id_for(dispatcher.settings.sender, f"{operator}\n{letter.text}")
    try:
        dispatcher.transport.send(letter, operator, message_id)
    except Undelivered as problem:
        return Event(f"The operator {operator} could not be told: {problem}", trouble=True)
    return Event(f"The operator {operator} was told.")
