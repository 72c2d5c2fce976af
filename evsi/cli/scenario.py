"""The command that asks what if some causes fell."""

from typing import Annotated

import typer
from typer import Argument, Option

from evsi.cli.common import AsOf, Format, key_values, opened, show
from registry.domain.errors import EvsiError

app = typer.Typer()


@app.command()
def gain(
    ctx: typer.Context,
    causes: Annotated[
        list[str], Argument(metavar="CAUSE[=SHARE]...", help="cancer=0.2 is a fifth less.")
    ],
    region: Annotated[str, Option(metavar="CODE")],
    year: Annotated[int, Option()],
    year_from: Annotated[int | None, Option(help="The first year of a pooled period.")] = None,
    as_of: AsOf = None,
    format: Format = Format.table,
) -> None:
    """Years gained if several causes went at once, wholly or in part."""
    given = key_values(cause if "=" in cause else f"{cause}=1" for cause in causes)
    try:
        shares = {cause: float(share) for cause, share in given.items()}
    except ValueError:
        raise EvsiError("A share is a number from 0 to 1, as in cancer=0.2.") from None
    with opened(ctx) as registry:
        rows = registry.gain(shares, region=region, year=year, year_from=year_from, as_of=as_of)
    show(rows, format)
