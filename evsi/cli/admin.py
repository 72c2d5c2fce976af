"""Commands that make, keep and move a registry."""

from pathlib import Path
from typing import Annotated

import typer

from evsi.cli.common import opened, showing_progress


def demo(folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("demo")) -> None:
    """A full run on a fictional country: files, a registry and reports."""
    from evsi.demo.run import run

    run(folder, typer.echo)


def init(ctx: typer.Context) -> None:
    """Create an empty registry."""
    from evsi.location import locate
    from registry import operations

    database = locate(ctx.obj)
    created = operations.create(database)
    typer.echo(f"Created {database}." if created else f"{database} is already a registry.")


def upgrade(ctx: typer.Context) -> None:
    """Back up, then bring the registry's format and results up to this release."""
    from evsi.location import locate
    from registry.store import copies

    saved = copies.upgrade(locate(ctx.obj))
    typer.echo(f"Upgraded. The backup is {saved}." if saved else "The format is up to date.")
    with showing_progress(ctx) as registry:
        if (changes := registry.compute()).recomputed:
            typer.echo(changes)


def backup(ctx: typer.Context, file: Path) -> None:
    """Write one consistent state to an SQLite file, even during a load."""
    opened(ctx).backup(file)
    typer.echo(f"Wrote {file}.")


def copy(
    ctx: typer.Context, target: Annotated[str, typer.Argument(help="A path or a URL.")]
) -> None:
    """Copy the registry and its history to an empty database. This also restores a backup."""
    opened(ctx).copy(target)
    typer.echo("Copied.")


def status(ctx: typer.Context) -> None:
    """What is loaded, what cannot be computed yet, and which input is missing."""
    registry = opened(ctx)
    typer.echo(f"Registry: {registry.database}\n{registry.status()}")
