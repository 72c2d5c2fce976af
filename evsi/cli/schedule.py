"""Scheduled mail, and the process that sends it."""

from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option
from typer.core import TyperCommand

from evsi.cli.common import Format, opened, show

if TYPE_CHECKING:
    from evsi.unattended.inbox import Inbox
    from evsi.unattended.schedules.entries import Schedule
    from evsi.unattended.schedules.events import Event
    from evsi.unattended.service import Service

app = typer.Typer(help="Mail reports on a schedule, and load an inbox.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The schedule's name.")]
AnyName = Annotated[str | None, typer.Argument(help="A schedule's name. Default: all.")]


class _SeveralAddresses(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """`--to a@x b@x` means `--to a@x --to b@x`."""
        spelled: list[str] = []
        for word in args:
            in_list = spelled[-2:-1] == ["--to"] or (spelled and spelled[-1].startswith("--to="))
            another = in_list and "@" in word and not word.startswith("-")
            spelled += ["--to", word] if another else [word]
        return super().parse_args(ctx, spelled)


@app.command(cls=_SeveralAddresses)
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
    with opened(ctx) as registry, registry.database.writing() as connection:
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


@app.command("list")
def list_schedules(ctx: typer.Context, format: Format = Format.table) -> None:
    """Show the schedules, their next runs, and whatever holds the mail."""
    import pandas as pd

    from evsi.unattended.schedules import entries, holds

    with opened(ctx) as registry, registry.database.reading() as connection:
        schedules, held = entries.every(connection), holds.standing(connection)
    columns = "schedule cron timezone next_runs region language attachments options recipients"
    rows = [
        [
            *(s.name, s.cron, s.timezone, _next_runs(s, 3), s.region, s.language),
            ",".join(s.attachments),
            ",".join(
                compress(["only-if-changed", "release-only"], [s.only_if_changed, s.release_only])
            ),
            *(", ".join(s.recipients), ",".join(s.indicators), s.site),
        ]
        for s in schedules.values()
    ]
    show(pd.DataFrame(rows, columns=[*columns.split(), "indicators", "site"]), format)
    for hold in held:
        typer.echo(str(hold), err=True)


@app.command()
def remove(ctx: typer.Context, name: Name) -> None:
    """Remove a schedule. Its deliveries stay in the log."""
    from evsi.unattended.schedules import entries

    with opened(ctx) as registry, registry.database.writing() as connection:
        entries.remove(connection, name)
    typer.echo(f"Removed {name}.")


@app.command()
def send(ctx: typer.Context, name: Name) -> None:
    """Send a schedule's report now. Its regular runs are unaffected."""
    raise typer.Exit(0 if _service(ctx).send(name) else 1)


@app.command(cls=_SeveralAddresses)
def test_mail(
    ctx: typer.Context,
    to: Annotated[
        list[str] | None, Option(metavar="ADDRESS...", help="Default: EVSI_OPERATOR.")
    ] = None,
) -> None:
    """Send a short mail through the server, to check the settings. Nothing is recorded."""
    from evsi.location import locate
    from evsi.unattended.trial import trial_mails

    events = list(trial_mails(locate(ctx.find_root().obj), to or []))
    for event in events:
        _say(event)
    raise typer.Exit(1 if any(event.trouble for event in events) else 0)


@app.command()
def retry(ctx: typer.Context, name: AnyName = None) -> None:
    """Try again now for each reader whose latest mail failed or is waiting."""
    raise typer.Exit(0 if _service(ctx).retry(name) else 1)


@app.command()
def resume(ctx: typer.Context) -> None:
    """Accept the figures that hold the mail. It goes at the next round."""
    from evsi.unattended.schedules import holds
    from registry.store import journal

    with opened(ctx) as registry, registry.database.writing() as connection:
        lifted = holds.lift(connection, journal.now())
    accepted = [f"Accepted load {hold.load_id} ({hold.file_name})." for hold in lifted]
    typer.echo("\n".join(accepted) or "Mail was not held.")


@app.command()
def log(ctx: typer.Context, name: AnyName = None, format: Format = Format.table) -> None:
    """Show each mail by schedule, period and recipient, oldest first."""
    from evsi.unattended.schedules import deliveries, entries

    with opened(ctx) as registry, registry.database.reading() as connection:
        rows = deliveries.log(connection, name)
        if name is not None and rows.empty:
            entries.named(connection, name)  # refuses a name that never existed
    show(rows, format)


@app.command()
def run(
    ctx: typer.Context,
    once: Annotated[bool, Option("--once", help="Do what is due, then exit.")] = False,
    inbox: Annotated[Path | None, Option(metavar="DIR", help="Load the files put here.")] = None,
    settle: Annotated[
        float, Option(min=0, max=600, help="Seconds for which a file must not change.")
    ] = 2,
    every: Annotated[float, Option(min=0.1, max=86400, help="Seconds between rounds.")] = 15,
) -> None:
    """Load the inbox and send what is due, until stopped."""
    from evsi.unattended.inbox import Inbox
    from evsi.unattended.process import run_forever

    service = _service(ctx, Inbox(inbox, settle) if inbox else None)
    if once:
        raise typer.Exit(0 if service.run_once() else 1)
    run_forever(service, every)


def _service(ctx: typer.Context, inbox: "Inbox | None" = None) -> "Service":
    from evsi.unattended.environment import mail_settings
    from evsi.unattended.service import Service

    with opened(ctx) as registry:
        return Service(registry.database, mail_settings(registry.database), _say, inbox)


def _say(event: "Event") -> None:
    typer.echo(event.text, err=event.trouble or event.warning)
    if event.details:
        typer.echo(event.details)


def _next_runs(schedule: "Schedule", count: int) -> str:
    from registry.store import journal

    now = journal.now()
    due = schedule.due(now)
    periods = [run.period for run in schedule.next_runs(now, count)]
    return ", ".join([f"{due.period} (due now)", *periods] if due else periods)
