"""Reports that should have gone by now, and have not."""

from collections.abc import Iterator
from datetime import datetime

import sqlalchemy as sa

from evsi.unattended.schedules import deliveries, entries
from evsi.unattended.schedules.deliveries import GRACE
from registry.domain.errors import counted


def missed_reports(connection: sa.Connection, now: datetime) -> Iterator[str]:
    """A line for each run that is late. It names no reader: `evsi schedule log` does."""
    for schedule in entries.every(connection).values():
        if run := schedule.due(now - GRACE):
            yield (
                f"{schedule.name}: the run of {run.period} has not taken place. "
                "Check that `evsi schedule run` is running."
            )
        latest = deliveries.latest(connection, schedule.name, schedule.targets)
        if stuck := [each for each in latest if deliveries.is_overdue(connection, each, now)]:
            yield (
                f"{schedule.name}: the run of {stuck[-1].period} has not reached {len(stuck)} of "
                f"its {counted(len(schedule.targets), 'recipient')}. `evsi schedule log` says why."
            )
