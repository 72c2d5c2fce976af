"""Commands that load data, change settings, and query the registry."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from evsi.cli.common import Format, key_values, opened, rendered, show
from registry.domain.errors import EvsiError
from registry.domain.kinds import KINDS
from reports.saving import save

app = typer.Typer()


@app.command()
def load(
    ctx: typer.Context,
    kind: Annotated[str, Argument(help=", ".join(KINDS))],
    files: Annotated[list[Path], Argument(metavar="FILE...")],
    constants: Annotated[
        list[str] | None,
        Option("--set", metavar="COLUMN=VALUE", help="A column that the file lacks."),
    ] = None,
    mapping: Annotated[Path | None, Option(metavar="FILE", help="A TOML mapping.")] = None,
    like: Annotated[int | None, Option(metavar="LOAD", help="Reuse that load's mapping.")] = None,
    rename: Annotated[
        list[str] | None, Option(metavar="HEADER=COLUMN", help="Name a column.")
    ] = None,
    recode: Annotated[
        list[str] | None, Option(metavar="COLUMN:OLD=NEW", help="Replace a value.")
    ] = None,
    decimal: Annotated[str | None, Option(metavar="point|comma", help="The decimal mark.")] = None,
    percent: Annotated[
        bool | None, Option("--percent/--proportion", help="The unit of prevalences.")
    ] = None,
    multiply: Annotated[float | None, Option(help="1000 for counts in thousands.")] = None,
    encoding: Annotated[str | None, Option(help="The code page of a text file.")] = None,
    sheet: Annotated[list[str] | None, Option(help="A sheet to read; * for all.")] = None,
    source: Annotated[str | None, Option(help="The publisher, for reports.")] = None,
    complete: Annotated[
        bool, Option("--complete", help="Every cause is listed; absent rows are zeros.")
    ] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Show what would happen, and store nothing.")
    ] = False,
    no_compute: Annotated[
        bool, Option("--no-compute", help="Leave results stale, for `evsi compute`.")
    ] = False,
) -> None:
    """Check and store files, all or none, and recompute what they make stale."""
    options: dict[str, Any] = {
        "decimal": decimal,
        "percent": percent,
        "multiply": multiply,
        "rename": key_values(rename) or None,
        "encoding": encoding,
        "sheets": sheet,
        "source": source,
    }
    options = {name: value for name, value in options.items() if value is not None}
    for target, new in key_values(recode).items():
        column, sign, old = target.partition(":")
        if not sign:
            raise EvsiError(f'--recode "{target}={new}" is not of the form COLUMN:OLD=NEW.')
        options.setdefault("recode", {}).setdefault(column, {})[old] = new
    with opened(ctx) as registry:
        summary = registry.load(
            kind,
            *files,
            set=key_values(constants),
            mapping=mapping,
            like=like,
            complete=complete,
            dry_run=dry_run,
            compute=not no_compute,
            **options,
        )
    typer.echo(summary)


@app.command()
def loads(ctx: typer.Context, format: Format = Format.table) -> None:
    """Every file loaded, with its checksum."""
    with opened(ctx) as registry:
        rows = registry.loads()
    if format == Format.table:
        times = {name: rows[name].dt.floor("s") for name in ("loaded_at", "reverted_at")}
        rows = rows[["load_id", "kind", "file_name", "row_count", "source"]].assign(
            sha256=rows.sha256.str[:12], **times
        )
    show(rows, format)


@app.command()
def revert(ctx: typer.Context, load: int) -> None:
    """Go on as if a load had never been made. The history keeps it."""
    with opened(ctx) as registry:
        changes = registry.revert(load)
    typer.echo(f"Reverted load {load}.\n{changes}")


@app.command()
def compute(
    ctx: typer.Context,
    everything: Annotated[bool, Option("--all", help="Even results that are not stale.")] = False,
) -> None:
    """Recompute stale results."""
    with opened(ctx) as registry:
        changes = registry.compute(all=everything)
    typer.echo(changes)


@app.command()
def settings(
    ctx: typer.Context,
    pairs: Annotated[list[str] | None, Argument(metavar="[KEY=VALUE]...")] = None,
    preset: Annotated[str | None, Option(help="default, eurostat or ons.")] = None,
) -> None:
    """Show the method settings, or change them and recompute."""
    with opened(ctx) as registry:
        changes = registry.configure(key_values(pairs), preset=preset) if pairs or preset else ""
        lines = [f"{key} = {value}" for key, value in registry.settings().items()]
    typer.echo("\n".join([*lines, str(changes)]).rstrip())


@app.command()
def release(ctx: typer.Context, name: str) -> None:
    """Freeze the present figures under a name."""
    with opened(ctx) as registry:
        registry.release(name)
    typer.echo(f"Released {name}.")


@app.command()
def indicators(ctx: typer.Context, format: Format = Format.table) -> None:
    """The catalogue of indicators."""
    with opened(ctx) as registry:
        rows = registry.indicators()
    show(rows[["indicator", "unit", "name"]] if format == Format.table else rows, format)


@app.command()
def sql(
    ctx: typer.Context,
    query: str,
    format: Annotated[
        Format | None, Option(help="By default a table, or what --out ends in.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE")] = None,
) -> None:
    """Run one read-only query. Figures are not masked, except in series_public."""
    with opened(ctx) as registry:
        rows = registry.sql(query)
        if out is None:
            show(rows, format or Format.table)
        elif out.resolve() == (registry.database.path or Path()).resolve():
            raise EvsiError(f"{out} is the registry itself. Choose another file.")
        else:
            form = format or (Format.json if out.suffix == ".json" else Format.csv)
            save(out, rendered(rows, form).encode())
