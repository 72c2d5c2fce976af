"""The command that loads files."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from evsi.cli.common import key_values, matching, opened
from registry.domain.errors import EvsiError
from registry.domain.kinds import KINDS

app = typer.Typer()


@app.command()
def load(
    ctx: typer.Context,
    kind: Annotated[str, Argument(help=", ".join(KINDS))],
    files: Annotated[list[str], Argument(metavar="FILE...")],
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
    encoding: Annotated[str | None, Option(help="The code page of the text.")] = None,
    sheet: Annotated[list[str] | None, Option(help="A sheet to read; * for all.")] = None,
    source: Annotated[str | None, Option(help="The publisher, for reports.")] = None,
    complete: Annotated[
        bool, Option("--complete", help="Every cause is listed; absent rows are zeros.")
    ] = False,
    records: Annotated[
        bool, Option("--records", help="Each row is one death or one hospital stay.")
    ] = False,
    dates: Annotated[
        str | None, Option(metavar="dmy|mdy|ymd", help="The order of the records' dates.")
    ] = None,
    years: Annotated[
        str | None, Option(metavar="FIRST[-LAST]", help="The years that the records cover.")
    ] = None,
    year_of: Annotated[
        str | None, Option(metavar="night|admission|discharge", help="Where a stay's days go.")
    ] = None,
    lenient: Annotated[
        bool, Option("--lenient", help="Take the records' impossible values as unknown.")
    ] = False,
    query: Annotated[
        str | None, Option(metavar="SQL", help="Read from a database: FILE is then its URL.")
    ] = None,
    replicates: Annotated[
        str | None, Option(metavar="METHOD", help="What made a survey's replicate weights.")
    ] = None,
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
        "replicates": replicates,
        "records": records or None,
        "dates": dates,
        "years": years,
        "year_of": year_of,
        "lenient": lenient or None,
        "query": query,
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
            *matching(files),
            set=key_values(constants),
            mapping=mapping,
            like=like,
            complete=complete,
            dry_run=dry_run,
            compute=not no_compute,
            **options,
        )
    typer.echo(summary)
