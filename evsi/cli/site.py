"""The command that writes a site."""

from pathlib import Path
from typing import Annotated

import typer

from evsi.cli.common import AsOf, opened

app = typer.Typer()


@app.command()
def site(
    ctx: typer.Context,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="A new folder, or that of an earlier site.")
    ],
    lang: Annotated[
        list[str] | None,
        typer.Option(metavar="en|fr", help="Default: both. The first is at the site's root."),
    ] = None,
    as_of: AsOf = None,
    theme: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your templates, logo and colours.")
    ] = None,
) -> None:
    """Write a static site: a page for each area and indicator, with maps and downloads."""
    with opened(ctx) as registry:
        home = registry.site(out, language=lang, as_of=as_of, theme=theme)
    typer.echo(f"Wrote the site. Open {home}.")
