"""The `schedule` commands that say who gets which report when."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from evsi.cli.common import Format, current_database
from evsi.cli.tables import rendered

if TYPE_CHECKING:
    from evsi.unattended.schedules.entries import Schedule

Name = Annotated[str, typer.Argument(help="The schedule's name.")]


def add(
    ctx: typer.Context,
    name: Name,
    cron: Annotated[str, Option(help='Unix cron: "0 8 * * 1" is Mondays at 08:00.')],
    to: Annotated[list[str] | None, Option(metavar="ADDRESS...", help="The recipients.")] = None,
    region: Annotated[str, Option(help="The region to report on.")] = "",
    timezone: Annotated[str, Option(help="Such as Europe/Paris.")] = "UTC",
    start: Annotated[
        str | None, Option(metavar="DATE", help="Count runs from then. Default: from now.")
    ] = None,
    lang: Annotated[str, Option(help="en or fr.")] = "en",
    subject: Annotated[str, Option(help="Default: the report's title.")] = "",
    attach: Annotated[str, Option(help="Any of pdf,csv,xlsx,html; or none.")] = "pdf,csv",
    indicator: Annotated[
        list[str] | None, Option(metavar="CODE", help="In the csv or xlsx. May be repeated.")
    ] = None,
    site: Annotated[Path | None, Option(metavar="DIR", help="Rebuild the site there.")] = None,
    only_if_changed: Annotated[
        bool, Option("--only-if-changed", help="Skip readers who already have these figures.")
    ] = False,
    release_only: Annotated[
        bool, Option("--release-only", help="Report the latest release, not the current figures.")
    ] = False,
    replace: Annotated[bool, Option("--replace", help="Redefine an existing schedule.")] = False,
) -> None:
    """Add a schedule, and show its next runs."""
    from evsi.unattended.schedules import entries
    from evsi.unattended.schedules.cron import Cron
    from registry.store import journal

    times = Cron(cron, timezone)
    with current_database(ctx).writing() as connection:
        old = entries.every(connection).get(name)
        owed = old and (old.cron, old.timezone) == (cron, timezone)  # a due run survives --replace
        covered = old.covered_until if old and owed else journal.now()
        schedule = entries.Schedule(
            name=name,
            cron=cron,
            region=region,
            recipients=tuple(to or ()),
            covered_until=entries.just_before(start, times) if start else covered,
            timezone=timezone,
            language=lang,
            subject=subject,
            attachments=() if attach == "none" else tuple(attach.lower().replace(",", " ").split()),
            only_if_changed=only_if_changed,
            release_only=release_only,
            indicators=tuple(indicator or ()),
            site=str(site.expanduser().absolute()) if site else "",
        )
        entries.add(connection, schedule, replace=replace)
        stored = entries.named(connection, name)
    tasks = [f"{region} to {', '.join(stored.recipients)}"] if to else []
    if site:
        tasks.append(f"the site in {stored.site}")
    typer.echo(f"Schedule {name}: {'; '.join(tasks)}.")
    typer.echo(f"Next runs ({timezone}): {_next_runs(stored, 5)}.")


def list_schedules(ctx: typer.Context, format: Format = Format.table) -> None:
    """Show the schedules, their next runs, and whatever holds the mail."""
    from evsi.unattended.schedules import entries, holds

    with current_database(ctx).reading() as connection:
        schedules, held = entries.every(connection), holds.standing(connection)
    columns = "schedule cron timezone next_runs region language attachments options recipients"
    rows = [_row(schedule) for schedule in schedules.values()]
    typer.echo(rendered([*columns.split(), "indicators", "site"], rows, format), nl=False)
    for hold in held:
        typer.echo(str(hold), err=True)


def _row(schedule: "Schedule") -> list[str]:
    options = {"only-if-changed": schedule.only_if_changed, "release-only": schedule.release_only}
    return [
        *(schedule.name, schedule.cron, schedule.timezone, _next_runs(schedule, 3)),
        *(schedule.region, schedule.language, ",".join(schedule.attachments)),
        ",".join(name for name, is_on in options.items() if is_on),
        *(", ".join(schedule.recipients), ",".join(schedule.indicators), schedule.site),
    ]


def remove(ctx: typer.Context, name: Name) -> None:
    """Remove a schedule. Its deliveries stay in the log."""
    from evsi.unattended.schedules import entries

    with current_database(ctx).writing() as connection:
        entries.remove(connection, name)
    typer.echo(f"Removed {name}.")


def _next_runs(schedule: "Schedule", count: int) -> str:
    from registry.store import journal

    now = journal.now()
    due = schedule.due(now)
    periods = [run.period for run in schedule.next_runs(now, count)]
    return ", ".join([f"{due.period} (due now)", *periods] if due else periods)
