"""Loads that moved published figures so far that no mail goes until someone has looked."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from registry.store import schema

_HOLDS, _LOADS = schema.holds, schema.load_log


@dataclass(frozen=True)
class Hold:
    load_id: int
    reason: str
    told_at: datetime | None
    file_name: str
    reverted_in: int | None

    def __str__(self) -> str:
        held = f"Mail is held because of load {self.load_id} ({self.file_name})."
        if self.reverted_in is not None:
            return (
                f"{held} It is reverted, but later loads were checked against its figures. "
                "If theirs are right, run `evsi schedule resume`; if not, revert them too."
            )
        return (
            f"{held}\n{self.reason}\nIf the figures are right, run `evsi schedule resume`; "
            f"if not, `evsi revert {self.load_id}`. If another load is at fault, revert that one "
            "and then resume."
        )


def standing(connection: sa.Connection, as_of: int | None = None) -> list[Hold]:
    """The holds on the present figures, or on those of a revision."""
    of_load = _LOADS.c.file_name, _LOADS.c.reverted_in
    query = sa.select(_HOLDS.c.load_id, _HOLDS.c.reason, _HOLDS.c.told_at, *of_load)
    query = query.join_from(_HOLDS, _LOADS).where(_HOLDS.c.lifted_at.is_(None))
    if as_of is not None:
        query = query.where(_LOADS.c.revision <= as_of)
    return [Hold(**row._asdict()) for row in connection.execute(query.order_by(_HOLDS.c.load_id))]


def disowned(connection: sa.Connection, as_of: int) -> list[int]:
    """The loads in a revision's figures that held the mail, and have been reverted since."""
    query = sa.select(_HOLDS.c.load_id).join_from(_HOLDS, _LOADS).order_by(_HOLDS.c.load_id)
    within = query.where(_LOADS.c.revision <= as_of, _LOADS.c.reverted_in > as_of)
    return list(connection.scalars(within))


def mark_told(connection: sa.Connection, hold: Hold, now: datetime) -> None:
    connection.execute(_HOLDS.update().filter_by(load_id=hold.load_id).values(told_at=now))


def lift(connection: sa.Connection, now: datetime) -> list[Hold]:
    lifted = standing(connection)
    connection.execute(_HOLDS.update().where(_HOLDS.c.lifted_at.is_(None)).values(lifted_at=now))
    return lifted
