"""Commands that write for publication: figures, reports and the site."""

import warnings
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from evsi.cli.common import opened, showing_progress
from evsi.cli.options import AsOf, Codes, Filters, Numbers, given
from registry.domain.errors import EvsiError

Theme = Annotated[Path | None, Option(metavar="DIR", help="Your templates, logo and colours.")]


def export(
    ctx: typer.Context,
    file: Annotated[Path, Argument(metavar="FILE.csv|FILE.xlsx")],
    indicator: Codes = None,
    region: Codes = None,
    year: Numbers = None,
    *_: Filters,
    lang: Annotated[str, Option(metavar="en|fr", help="The language of labels and notes.")] = "en",
    as_of: AsOf = None,
) -> None:
    """Write masked figures with their labels, for publication."""
    opened(ctx).export(language=lang, **given(ctx, but=("lang",)))
    typer.echo(f"Wrote {file}.")


def report(
    ctx: typer.Context,
    out: Annotated[
        Path, Option(metavar="FILE", help="An .html or .pdf file; with --all, a folder.")
    ],
    region: Annotated[str | None, Option(metavar="CODE", help="The region.")] = None,
    every: Annotated[bool, Option("--all", help="Every region that has results.")] = False,
    formats: Annotated[
        list[str] | None, Option("--format", metavar="html|pdf", help="With --all. Default: both.")
    ] = None,
    lang: Annotated[str, Option(metavar="en|fr", help="The report's language.")] = "en",
    as_of: AsOf = None,
    theme: Theme = None,
    sections: Annotated[
        list[str] | None,
        Option(metavar="NAMES", help="Only these, such as trends,regions. Default: all."),
    ] = None,
    without: Annotated[
        list[str] | None,
        Option(metavar="NAMES", help="Sections to leave out, such as panel,annex."),
    ] = None,
    accessible: Annotated[
        bool, Option("--accessible", help="Tag the PDF for screen readers (PDF/UA).")
    ] = False,
) -> None:
    """Write a region's report, or every region's, as HTML or PDF."""
    if every == (region is not None):
        raise EvsiError("Give either --region CODE or --all.")
    if formats and not every:
        raise EvsiError("--format goes with --all. For one region, end --out in .html or .pdf.")
    options: dict[str, Any] = {"language": lang, "as_of": as_of, "theme": theme}
    options |= {"sections": sections or None, "without": without or (), "accessible": accessible}
    registry = opened(ctx)
    with warnings.catch_warnings(record=True) as caught:
        if region is not None:
            registry.report(region, out, **options)
            typer.echo(f"Wrote {out}.")
        else:
            files = registry.reports(out, formats=formats or ("html", "pdf"), **options)
            typer.echo(f"Wrote {len(files)} files in {out}.")
    for text in dict.fromkeys(str(each.message) for each in caught):
        typer.echo(f"Warning: {text}", err=True)


def site(
    ctx: typer.Context,
    out: Annotated[Path, Option(metavar="DIR", help="A new folder, or that of an earlier site.")],
    lang: Annotated[
        list[str] | None,
        Option(metavar="en|fr", help="Default: both. The first is at the site's root."),
    ] = None,
    as_of: AsOf = None,
    theme: Theme = None,
) -> None:
    """Write a static site: a page for each area and indicator, with maps and downloads."""
    with showing_progress(ctx) as registry:
        home = registry.site(out, language=lang, as_of=as_of, theme=theme)
    typer.echo(f"Wrote the site. Open {home}.")
