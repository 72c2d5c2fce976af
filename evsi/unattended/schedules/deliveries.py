"""The delivery log: a row for each schedule, period and recipient, written before the mail goes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from datetime import datetime, timedelta
from typing import Any

import pandas as pd
import sqlalchemy as sa

from evsi.unattended.mail.failures import Undelivered
from registry.store import bulk, schema

PENDING, SENT, FAILED, SKIPPED, SUPERSEDED = "pending", "sent", "failed", "skipped", "superseded"
BY_HAND = " (by hand)"  # ends the period of a mail that no run called for
MAX_ATTEMPTS = 100  # about four days, as RFC 5321 asks of a mail server
WORRYING_ATTEMPTS = 6  # about a quarter of an hour
GRACE = timedelta(minutes=15)  # a round can take that long
_REPLACED = "replaced by "
_LOG = schema.delivery_log
_ORDER = (_LOG.c.made_at, *_LOG.primary_key)

Outcome = dict[str, Any]  # the columns that an attempt changes


@dataclass(frozen=True)
class Delivery:
    schedule: str
    period: str
    recipient: str
    message_id: str
    status: str
    attempts: int
    next_attempt: datetime | None
    detail: str
    made_at: datetime

    @property
    def by_hand(self) -> bool:
        return self.period.endswith(BY_HAND)

    def due(self, now: datetime) -> bool:
        return self.next_attempt is None or self.next_attempt <= now

    def __str__(self) -> str:
        return f"{self.schedule}, {self.period}, {self.recipient}: {self.status}, {self.detail}"


def backoff(attempts: int) -> timedelta:
    """The wait before another attempt: none at first, then 1, 2, 4 ... minutes, up to an hour."""
    return timedelta(minutes=min(2**attempts // 4, 60))


def queue(
    connection: sa.Connection, schedule: str, period: str, ids: Mapping[str, str], now: datetime
) -> None:
    """Queue a mail for each recipient in `ids`, with its Message-ID.

    Mail still waiting from an earlier period gives way: it would carry the same figures.
    """
    same = (_LOG.c.schedule == schedule, _LOG.c.period == period, _LOG.c.status != SUPERSEDED)
    served = set(connection.scalars(sa.select(_LOG.c.recipient).where(*same)))
    supersede(connection, schedule, f"{_REPLACED}{period}", sparing=served)
    for recipient in ids.keys() - served:
        key = {"schedule": schedule, "period": period, "recipient": recipient}
        connection.execute(_LOG.delete().filter_by(**key))  # left by a removed namesake
        fresh = {"status": PENDING, "attempts": 0, "content": "", "server": "", "detail": "queued"}
        row = key | fresh | {"message_id": ids[recipient], "made_at": now}
        connection.execute(_LOG.insert().values(row))


def supersede(
    connection: sa.Connection, schedule: str, why: str, sparing: Collection[str] = ()
) -> None:
    waiting = _LOG.update().filter_by(schedule=schedule, status=PENDING)
    others = waiting.where(_LOG.c.recipient.not_in(sparing))
    connection.execute(others.values(status=SUPERSEDED, detail=why, next_attempt=None))


def pending(connection: sa.Connection) -> list[Delivery]:
    return _read(connection, _LOG.c.status == PENDING)


def untold(connection: sa.Connection, now: datetime) -> list[Delivery]:
    """Failures and long delays that the operator has not heard of.

    Where runs follow each other closely, or rounds are rare, no one mail gets many attempts.
    """

    def is_news(delivery: Delivery) -> bool:
        if delivery.status == FAILED or delivery.attempts >= WORRYING_ATTEMPTS:
            return True
        since, told = _replaced(connection, delivery)
        return since is not None and since <= now - GRACE and not told

    tried = (_LOG.c.status == FAILED) | ((_LOG.c.status == PENDING) & (_LOG.c.attempts > 0))
    return list(filter(is_news, _read(connection, _LOG.c.told_at.is_(None) & tried)))


def is_overdue(connection: sa.Connection, delivery: Delivery, now: datetime) -> bool:
    """Whether it failed or has waited too long. A wait goes on when one mail replaces another."""
    if delivery.status != PENDING:
        return delivery.status == FAILED
    since, _ = _replaced(connection, delivery)
    return (since or delivery.made_at) <= now - GRACE


def _replaced(connection: sa.Connection, delivery: Delivery) -> tuple[datetime | None, bool]:
    """Of the mails that gave way in turn to this one: when the first was made, and whether the
    operator heard of any."""
    theirs = (_LOG.c.schedule == delivery.schedule) & (_LOG.c.recipient == delivery.recipient)
    earlier = theirs & (_LOG.c.made_at < delivery.made_at)
    gave_way = (_LOG.c.status == SUPERSEDED) & _LOG.c.detail.startswith(_REPLACED)
    last_settled = sa.select(sa.func.max(_LOG.c.made_at)).where(earlier, ~gave_way)
    if settled := connection.scalar(last_settled):
        earlier &= _LOG.c.made_at > settled
    summary = sa.select(sa.func.min(_LOG.c.made_at), sa.func.count(_LOG.c.told_at))
    since, told = connection.execute(summary.where(earlier)).one()
    return since, bool(told)


def last_sent(connection: sa.Connection, schedule: str) -> dict[str, str]:
    """The hash of the figures that each recipient last got."""
    sent = sa.select(_LOG.c.recipient, _LOG.c.content).filter_by(schedule=schedule, status=SENT)
    return {row.recipient: row.content for row in connection.execute(sent.order_by(*_ORDER))}


def ever_used_a_server(connection: sa.Connection) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().where(_LOG.c.server != ""))))


def is_unchanged(connection: sa.Connection, delivery: Delivery) -> bool:
    return _read(connection, _row_of(delivery)) == [delivery]


def update(connection: sa.Connection, delivery: Delivery, **values: Any) -> Delivery:
    connection.execute(_LOG.update().where(_row_of(delivery)).values(values))
    return _read(connection, _row_of(delivery))[0]


def after_success(delivery: Delivery, receipt: str, digest: str, now: datetime) -> Outcome:
    tried = {"attempts": delivery.attempts + 1, "detail": receipt}
    return tried | {"status": SENT, "next_attempt": None, "sent_at": now, "content": digest}


def after_failure(delivery: Delivery, problem: Undelivered, now: datetime) -> Outcome:
    attempts = delivery.attempts + 1
    tried = {"attempts": attempts, "detail": str(problem)}
    if problem.permanent or attempts >= MAX_ATTEMPTS:
        return tried | {"status": FAILED, "next_attempt": None, "told_at": None}
    return tried | {"next_attempt": now + backoff(attempts)}


def latest(connection: sa.Connection, schedule: str, recipients: Collection[str]) -> list[Delivery]:
    """Each recipient's latest delivery."""
    theirs = (_LOG.c.schedule == schedule) & _LOG.c.recipient.in_(recipients)
    return list({delivery.recipient: delivery for delivery in _read(connection, theirs)}.values())


def reopen(connection: sa.Connection, schedule: str, recipients: Collection[str]) -> int:
    """Make due again each recipient's latest mail, if it failed or is waiting. Says how many."""
    unsent = [d for d in latest(connection, schedule, recipients) if d.status in (FAILED, PENDING)]
    for delivery in unsent:
        update(connection, delivery, status=PENDING, next_attempt=None, told_at=None)
    return len(unsent)


def log(connection: sa.Connection, schedule: str | None = None) -> pd.DataFrame:
    shown = "schedule period recipient status attempts sent_at next_attempt detail message_id"
    query = sa.select(*(_LOG.c[name] for name in shown.split())).order_by(*_ORDER)
    return bulk.read(connection, query if schedule is None else query.filter_by(schedule=schedule))


def _row_of(delivery: Delivery) -> sa.ColumnElement[bool]:
    return sa.and_(*(column == getattr(delivery, column.name) for column in _LOG.primary_key))


def _read(connection: sa.Connection, which: sa.ColumnElement[bool]) -> list[Delivery]:
    query = sa.select(*(_LOG.c[field.name] for field in fields(Delivery))).where(which)
    return [Delivery(*row) for row in connection.execute(query.order_by(*_ORDER))]
