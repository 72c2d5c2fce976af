"""The `schedule` commands that send mail, and tell what became of it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from evsi.cli.common import Format, current_database, show
from evsi.cli.schedule import Name

if TYPE_CHECKING:
    from evsi.unattended.inbox import Inbox
    from evsi.unattended.schedules.events import Event
    from evsi.unattended.service import Service

AnyName = Annotated[str | None, typer.Argument(help="A schedule's name. Default: all.")]


def send(ctx: typer.Context, name: Name) -> None:
    """Send a schedule's report now. Its regular runs are unaffected."""
    raise typer.Exit(0 if _service(ctx).send(name) else 1)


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


def retry(ctx: typer.Context, name: AnyName = None) -> None:
    """Try again now for each reader whose latest mail failed or is waiting."""
    raise typer.Exit(0 if _service(ctx).retry(name) else 1)


def resume(ctx: typer.Context) -> None:
    """Accept the figures that hold the mail. It goes at the next round."""
    from evsi.unattended.schedules import holds
    from registry.store import journal

    with current_database(ctx).writing() as connection:
        lifted = holds.lift(connection, journal.now())
    accepted = [f"Accepted load {hold.load_id} ({hold.file_name})." for hold in lifted]
    typer.echo("\n".join(accepted) or "Mail was not held.")


def log(ctx: typer.Context, name: AnyName = None, format: Format = Format.table) -> None:
    """Show each mail by schedule, period and recipient, oldest first."""
    from evsi.unattended.schedules import deliveries, entries

    with current_database(ctx).reading() as connection:
        rows = deliveries.log(connection, name)
        if name is not None and rows.empty:
            entries.named(connection, name)  # refuses a name that never existed
    show(rows, format)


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

    database = current_database(ctx)
    return Service(database, mail_settings(database), _say, inbox)


def _say(event: "Event") -> None:
    typer.echo(event.text, err=event.trouble or event.warning)
    if event.details:
        typer.echo(event.details)
