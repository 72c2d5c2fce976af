"""Commands that undo loads, change settings, and query the registry."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from evsi.cli.common import Format, current_database, key_values, opened, show, showing_progress
from evsi.cli.tables import rendered
from registry.domain.errors import EvsiError


def loads(ctx: typer.Context, format: Format = Format.table) -> None:
    """Every file loaded, with its checksum."""
    rows = opened(ctx).loads()
    if format == Format.table:
        times = {name: rows[name].dt.floor("s") for name in ("loaded_at", "reverted_at")}
        rows = rows[["load_id", "kind", "file_name", "row_count", "source"]].assign(
            sha256=rows.sha256.str[:12], **times
        )
    show(rows, format)


def revert(ctx: typer.Context, load: int) -> None:
    """Go on as if a load had never been made. The history keeps it."""
    with showing_progress(ctx) as registry:
        changes = registry.revert(load)
    typer.echo(f"Reverted load {load}.\n{changes}")


def compute(
    ctx: typer.Context,
    everything: Annotated[bool, Option("--all", help="Even results that are not stale.")] = False,
) -> None:
    """Recompute stale results."""
    with showing_progress(ctx) as registry:
        changes = registry.compute(all=everything)
    typer.echo(changes)


def settings(
    ctx: typer.Context,
    pairs: Annotated[list[str] | None, Argument(metavar="[KEY=VALUE]...")] = None,
    preset: Annotated[str | None, Option(help="default, eurostat or ons.")] = None,
) -> None:
    """Show the method settings, or change them and recompute."""
    with showing_progress(ctx) as registry:
        changes = registry.configure(key_values(pairs), preset=preset) if pairs or preset else ""
        lines = [f"{key} = {value}" for key, value in registry.settings().items()]
    typer.echo("\n".join([*lines, str(changes)]).rstrip())


def release(ctx: typer.Context, name: str) -> None:
    """Freeze the present figures under a name."""
    warnings = opened(ctx).release(name)
    typer.echo("\nWarning: ".join([f"Released {name}.", *warnings]))


def indicators(ctx: typer.Context, format: Format = Format.table) -> None:
    """The catalogue of indicators."""
    rows = opened(ctx).indicators()
    show(rows[["indicator", "unit", "name"]] if format == Format.table else rows, format)


def sql(
    ctx: typer.Context,
    query: str,
    format: Annotated[
        Format | None, Option(help="By default a table, or what --out ends in.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE")] = None,
) -> None:
    """Run one read-only query. Figures are not masked, except in series_public."""
    from registry.store import readonly

    database = current_database(ctx)
    names, rows = readonly.query(database, query)
    if out is None:
        typer.echo(rendered(names, rows, format or Format.table), nl=False)
    elif out.resolve() == (database.path or Path()).resolve():
        raise EvsiError(f"{out} is the registry itself. Choose another file.")
    else:
        from reports.saving import save

        form = format or (Format.json if out.suffix == ".json" else Format.csv)
        save(out, rendered(names, rows, form).encode())
