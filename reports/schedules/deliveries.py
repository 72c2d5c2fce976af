"""The delivery log: a row for each schedule, period and recipient, written before the mail goes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from datetime import datetime, timedelta
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry.store import bulk, schema

PENDING, SENT, FAILED, SKIPPED, SUPERSEDED = "pending", "sent", "failed", "skipped", "superseded"
MAX_ATTEMPTS = 100  # about four days, as RFC 5321 asks of a mail server
WORRYING_ATTEMPTS = 6  # about a quarter of an hour
_LOG = schema.delivery_log
_ORDER = (_LOG.c.made_at, *_LOG.primary_key)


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

    def __str__(self) -> str:
        return f"{self.schedule}, {self.period}, {self.recipient}: {self.status}, {self.detail}"


def backoff(attempts: int) -> timedelta:
    """The next round; then 1, 2, 4 ... minutes, up to an hour."""
    return timedelta(minutes=min(2**attempts // 4, 60))


def queue(
    connection: sa.Connection,
    schedule: str,
    period: str,
    message_ids: Mapping[str, str],
    now: datetime,
) -> None:
    """Mail still waiting from an earlier period gives way: it would carry the same figures."""
    same = (_LOG.c.schedule == schedule, _LOG.c.period == period, _LOG.c.status != SUPERSEDED)
    served = set(connection.scalars(sa.select(_LOG.c.recipient).where(*same)))
    supersede(connection, schedule, f"replaced by {period}", sparing=served)
    for recipient in message_ids.keys() - served:
        key = {"schedule": schedule, "period": period, "recipient": recipient}
        connection.execute(_LOG.delete().filter_by(**key))  # left by a removed namesake
        fresh = {"status": PENDING, "attempts": 0, "content": "", "detail": "queued"}
        row = key | fresh | {"message_id": message_ids[recipient], "made_at": now}
        connection.execute(_LOG.insert().values(row))


def supersede(
    connection: sa.Connection, schedule: str, why: str, sparing: Collection[str] = ()
) -> None:
    waiting = _LOG.update().filter_by(schedule=schedule, status=PENDING)
    others = waiting.where(_LOG.c.recipient.not_in(sparing))
    connection.execute(others.values(status=SUPERSEDED, detail=why, next_attempt=None))


def pending(connection: sa.Connection) -> list[Delivery]:
    return _read(connection, _LOG.c.status == PENDING)


def untold(connection: sa.Connection) -> list[Delivery]:
    """Failures and long delays that the operator has not heard of."""
    late = (_LOG.c.status == PENDING) & (_LOG.c.attempts >= WORRYING_ATTEMPTS)
    return _read(connection, _LOG.c.told_at.is_(None) & ((_LOG.c.status == FAILED) | late))


def last_sent(connection: sa.Connection, schedule: str) -> dict[str, str]:
    """The hash of the figures that each recipient last got."""
    sent = sa.select(_LOG.c.recipient, _LOG.c.content).filter_by(schedule=schedule, status=SENT)
    return {row.recipient: row.content for row in connection.execute(sent.order_by(*_ORDER))}


def update(connection: sa.Connection, delivery: Delivery, **values: Any) -> Delivery:
    this = sa.and_(*(column == getattr(delivery, column.name) for column in _LOG.primary_key))
    connection.execute(_LOG.update().where(this).values(values))
    return _read(connection, this)[0]


def after_failure(
    delivery: Delivery, reason: str, now: datetime, *, permanent: bool
) -> dict[str, Any]:
    """The columns that a failed attempt changes."""
    attempts = delivery.attempts + 1
    tried = {"attempts": attempts, "detail": reason}
    if permanent or attempts >= MAX_ATTEMPTS:
        return tried | {"status": FAILED, "next_attempt": None, "told_at": None}
    return tried | {"next_attempt": now + backoff(attempts)}


def reopen(connection: sa.Connection, schedule: str, recipients: Collection[str]) -> None:
    """Make due again each recipient's latest mail, if it failed or is waiting."""
    own = (_LOG.c.schedule == schedule) & _LOG.c.recipient.in_(recipients)
    for delivery in {d.recipient: d for d in _read(connection, own)}.values():
        if delivery.status in (FAILED, PENDING):
            update(connection, delivery, status=PENDING, next_attempt=None, told_at=None)


def log(connection: sa.Connection, schedule: str | None = None) -> pd.DataFrame:
    shown = "schedule period recipient status attempts sent_at next_attempt detail message_id"
    query = sa.select(*(_LOG.c[name] for name in shown.split())).order_by(*_ORDER)
    return bulk.read(connection, query if schedule is None else query.filter_by(schedule=schedule))


def _read(connection: sa.Connection, which: sa.ColumnElement[bool]) -> list[Delivery]:
    query = sa.select(*(_LOG.c[field.name] for field in fields(Delivery))).where(which)
    return [Delivery(*row) for row in connection.execute(query.order_by(*_ORDER))]
