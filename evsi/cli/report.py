"""The command that writes reports."""

from pathlib import Path
from typing import Annotated

import typer

from evsi.cli.common import AsOf, opened
from registry.domain.errors import EvsiError

app = typer.Typer()


@app.command()
def report(
    ctx: typer.Context,
    out: Annotated[
        Path,
        typer.Option(metavar="FILE", help="An .html or .pdf file; with --all, a folder."),
    ],
    region: Annotated[str | None, typer.Option(metavar="CODE", help="The region.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Every region that has results.")] = False,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="html|pdf", help="With --all. Default: both."),
    ] = None,
    lang: Annotated[str, typer.Option(metavar="en|fr", help="The report's language.")] = "en",
    as_of: AsOf = None,
    theme: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your templates, logo and colours.")
    ] = None,
) -> None:
    """Write a region's report, or every region's, as HTML or PDF."""
    if every == (region is not None):
        raise EvsiError("Give either --region CODE or --all.")
    if formats and not every:
        raise EvsiError("--format goes with --all. For one region, end --out in .html or .pdf.")
    with opened(ctx) as registry:
        if region is not None:
            registry.report(region, out, language=lang, as_of=as_of, theme=theme)
            typer.echo(f"Wrote {out}.")
        else:
            endings = formats or ("html", "pdf")
            files = registry.reports(out, formats=endings, language=lang, as_of=as_of, theme=theme)
            typer.echo(f"Wrote {len(files)} files in {out}.")
