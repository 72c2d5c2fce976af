"""Schedules, as rows of the registry."""

from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice

import sqlalchemy as sa

from evsi.unattended.mail.headers import addresses, is_one_line
from evsi.unattended.mail.message import MEDIA_TYPES
from evsi.unattended.schedules import deliveries
from evsi.unattended.schedules.cron import Cron, Run, in_utc
from registry.analysis.snapshot import Snapshot
from registry.domain.errors import EvsiError, listed
from registry.indicators.catalogue import family_of
from registry.store import schema

SITE = "site"  # as a recipient in the log: the rebuilding of the site
_ENTRIES, _RECIPIENTS = schema.schedule_entries, schema.schedule_recipients
_LISTS = ("attachments", "indicators")


@dataclass(frozen=True)
class Schedule:
    name: str
    cron: str
    region: str
    recipients: tuple[str, ...]
    covered_until: datetime  # runs up to this time have been queued
    timezone: str = "UTC"
    language: str = "en"
    subject: str = ""
    attachments: tuple[str, ...] = ("pdf", "csv")
    only_if_changed: bool = False
    release_only: bool = False
    indicators: tuple[str, ...] = ()  # in the attached figures; by default, the main expectancies
    site: str = ""  # the folder of a site to rebuild

    @property
    def targets(self) -> tuple[str, ...]:
        return (*self.recipients, SITE) if self.site else self.recipients

    @cached_property
    def times(self) -> Cron:
        return Cron(self.cron, self.timezone)

    def due(self, now: datetime) -> Run | None:
        """The run that is due, if any: only the latest, however many were missed."""
        run = self.times.last_run(now)
        return run if run.at > self.covered_until else None

    def next_runs(self, now: datetime, count: int) -> list[Run]:
        return list(islice(self.times.runs_after(max(now, self.covered_until)), count))


def just_before(start: str, times: Cron) -> datetime:
    """The `covered_until` of a schedule that starts on a local date, or date and time."""
    try:
        moment = datetime.fromisoformat(start)
        if 1900 < moment.year < 9000:
            return in_utc(moment.replace(tzinfo=moment.tzinfo or times.zone)) - timedelta(seconds=1)
    except ValueError:
        pass
    raise EvsiError(f"{start!r} is not a start date. Give one such as 2025-01-31.")


def add(connection: sa.Connection, schedule: Schedule, *, replace: bool = False) -> None:
    _check(connection, schedule)
    recipients = addresses(*schedule.recipients)
    if not (recipients or schedule.site):
        raise EvsiError("A schedule needs a recipient or a site. Give --to, or --site.")
    if schedule.name in every(connection) and not replace:
        raise EvsiError(f'The schedule "{schedule.name}" exists. Give --replace to change it.')
    _delete(connection, schedule.name)
    row = asdict(schedule) | {"schedule": schedule.name}
    row |= {name: ",".join(dict.fromkeys(row[name])) for name in _LISTS}
    connection.execute(_ENTRIES.insert(), {column.name: row[column.name] for column in _ENTRIES.c})
    for recipient in recipients:
        connection.execute(_RECIPIENTS.insert().values(schedule=schedule.name, recipient=recipient))
    kept = named(connection, schedule.name).targets
    deliveries.supersede(connection, schedule.name, "no longer a recipient", sparing=kept)


def remove(connection: sa.Connection, name: str) -> None:
    """Remove a schedule. Its deliveries stay in the log."""
    _delete(connection, named(connection, name).name)
    deliveries.supersede(connection, name, "the schedule was removed")


def every(connection: sa.Connection) -> dict[str, Schedule]:
    recipients: dict[str, list[str]] = {}
    for name, recipient in connection.execute(sa.select(_RECIPIENTS).order_by("recipient")):
        recipients.setdefault(name, []).append(recipient)
    found = {}
    for row in connection.execute(sa.select(_ENTRIES).order_by("schedule")):
        columns = row._asdict()
        columns |= {name: tuple(columns[name].replace(",", " ").split()) for name in _LISTS}
        name = columns.pop("schedule")
        found[name] = Schedule(name, recipients=tuple(recipients.get(name, ())), **columns)
    return found


def named(connection: sa.Connection, name: str) -> Schedule:
    schedules = every(connection)
    if name not in schedules:
        names = listed(list(schedules)) or "none yet"
        raise EvsiError(f"{name!r} is not a schedule. Schedules: {names}.")
    return schedules[name]


def mark_covered(connection: sa.Connection, name: str, until: datetime) -> None:
    connection.execute(_ENTRIES.update().filter_by(schedule=name).values(covered_until=until))


def _delete(connection: sa.Connection, name: str) -> None:
    for table in (_RECIPIENTS, _ENTRIES):
        connection.execute(table.delete().where(table.c.schedule == name))


def _check(connection: sa.Connection, schedule: Schedule) -> None:
    from reports.language import Language  # `status` reads schedules, and needs no reports

    if not schedule.name.strip() or not is_one_line(schedule.name):
        raise EvsiError("A schedule needs a name on one line, such as monthly.")
    if not is_one_line(schedule.subject):
        raise EvsiError("The subject has a line break or a control character. Give one line.")
    for name in schedule.attachments:
        if name not in MEDIA_TYPES:
            raise EvsiError(f"{name!r} cannot be attached. Use {', '.join(MEDIA_TYPES)} or none.")
    for code in schedule.indicators:
        family_of(code)
    if schedule.indicators and not {"csv", "xlsx"} & {*schedule.attachments}:
        raise EvsiError("--indicator chooses what the csv or xlsx holds. Add one to --attach.")
    if schedule.recipients and not schedule.region:
        raise EvsiError("A report is about a region. Give --region.")
    Cron(schedule.cron, schedule.timezone)
    Language(schedule.language)
    snap = Snapshot(connection)
    if schedule.region and snap.classifications.regions:  # an empty registry may await its inbox
        snap.require_region(schedule.region)
