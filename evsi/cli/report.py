"""The command that writes reports."""

import warnings
from pathlib import Path
from typing import Annotated, Any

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
    sections: Annotated[
        list[str] | None,
        typer.Option(metavar="NAMES", help="Only these, such as trends,regions. Default: all."),
    ] = None,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="NAMES", help="Sections to leave out, such as panel,annex."),
    ] = None,
    accessible: Annotated[
        bool, typer.Option("--accessible", help="Tag the PDF for screen readers (PDF/UA).")
    ] = False,
) -> None:
    """Write a region's report, or every region's, as HTML or PDF."""
    if every == (region is not None):
        raise EvsiError("Give either --region CODE or --all.")
    if formats and not every:
        raise EvsiError("--format goes with --all. For one region, end --out in .html or .pdf.")
    options: dict[str, Any] = {"language": lang, "as_of": as_of, "theme": theme}
    options |= {"sections": sections or None, "without": without or (), "accessible": accessible}
    with opened(ctx) as registry, warnings.catch_warnings(record=True) as caught:
        if region is not None:
            registry.report(region, out, **options)
            typer.echo(f"Wrote {out}.")
        else:
            files = registry.reports(out, formats=formats or ("html", "pdf"), **options)
            typer.echo(f"Wrote {len(files)} files in {out}.")
    for text in dict.fromkeys(str(each.message) for each in caught):
        typer.echo(f"Warning: {text}", err=True)
