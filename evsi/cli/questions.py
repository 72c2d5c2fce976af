"""Commands that question the figures."""

from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from evsi.cli import options
from evsi.cli.common import Format, current_database, key_values, opened, show
from evsi.cli.options import AsOf, Codes, Comparison, Filters, Numbers, Public, YearFrom, given
from registry.domain.errors import EvsiError

if TYPE_CHECKING:
    import pandas as pd

Code = Annotated[str, Argument(metavar="CODE", help="An indicator; see `evsi indicators`.")]
OneCode = Annotated[str | None, Option(metavar="CODE")]
Region = Annotated[str | None, Option(metavar="CODE", help="By default, the top region.")]


def _show(rows: "pd.DataFrame", format: Format) -> None:
    """Print the rows; as a table for reading, without the columns that are empty throughout."""
    if format == Format.table and len(rows):
        filled = (rows.notna() & (rows.astype(object) != "")).any()
        rows = rows.loc[:, filled | (rows.columns == "value")]
    show(rows, format)


def series(
    ctx: typer.Context,
    code: Code,
    region: Codes = None,
    year: Numbers = None,
    year_from: Numbers = None,
    *_: Filters,
    as_of: AsOf = None,
    public: Public = False,
    format: Format = Format.table,
) -> None:
    """An indicator's figures, now or as they were known earlier."""
    from registry.analysis.selection import NoFigures, select
    from registry.analysis.snapshot import snapshot

    with snapshot(current_database(ctx), as_of) as snap:
        try:
            rows = select(snap, indicator=code, **given(ctx, but=("code", "as_of")))
        except NoFigures as reason:  # an empty answer is still an answer, for a script
            typer.echo(str(reason), err=True)
            rows = snap.series(indicator=[])
    _show(rows, format)


def explain(
    ctx: typer.Context,
    code: Code,
    region: Region = None,
    year: Annotated[int | None, Option(help="By default, the latest.")] = None,
    year_from: YearFrom = None,
    sex: OneCode = None,
    subgroup: OneCode = None,
    age: options.Age = None,
    measure: OneCode = None,
    state: OneCode = None,
    cause: OneCode = None,
    as_of: AsOf = None,
) -> None:
    """Trace one figure to its files, checksums, settings, method and working table."""
    typer.echo(opened(ctx).explain(**given(ctx)))


def diff(
    ctx: typer.Context,
    start: Annotated[str, Argument(metavar="FROM", help="A release or a date.")],
    end: Annotated[str | None, Argument(metavar="[TO]", help="By default, now.")] = None,
    indicator: Codes = None,
    region: Codes = None,
    year: Numbers = None,
    *_: Filters,
    public: Public = False,
    format: Format = Format.table,
) -> None:
    """The figures that are new, revised or withdrawn, and the load or setting behind each."""
    rows = opened(ctx).diff(**given(ctx))
    if len(rows) or format != Format.table:
        _show(rows, format)
    counts = [f"{n:,} {change}" for change, n in sorted(rows.change.value_counts().items())]
    summary = f"Figures: {', '.join(counts)}." if counts else "No figure changed."
    typer.echo(summary, err=format != Format.table)


def trend(
    ctx: typer.Context,
    code: Annotated[
        str | None, Argument(metavar="[CODE]", help="A rate, for its annual percentage change.")
    ] = None,
    method: Annotated[
        str,
        Option(
            metavar="endpoints|regression|auto",
            help="Compare two periods, or fit a line through five or more; auto does if it can.",
        ),
    ] = "endpoints",
    cause: Codes = None,
    *_: Comparison,
    format: Format = Format.table,
) -> None:
    """Whether the years gained are healthy: Robine's verdict, by sex and measure."""
    rows = opened(ctx).trend(**given(ctx))
    if format == Format.table:
        rows = rows.drop(columns=[*rows.filter(regex="_(start|end)$|(?<!ci)_(low|high)$"), "flags"])
    _show(rows, format)


def decompose(
    ctx: typer.Context,
    by: Annotated[str, Option(metavar="age|cause|effect|effect-age")] = "age",
    *_: Comparison,
    format: Format = Format.table,
) -> None:
    """Split a change in life expectancy by age or cause, or in EVSI by effect."""
    rows = opened(ctx).decompose(**given(ctx))
    if format == Format.table and by == "cause":
        rows["cause"] = rows.cause.replace("", "(the rest)")
    _show(rows, format)
    for note in rows.attrs["notes"]:
        typer.echo(note, err=True)


def gaps(
    ctx: typer.Context,
    code: Code,
    between: Annotated[str, Option(metavar="sex|subgroup|region|GROUPING")] = "sex",
    region: Region = None,
    year: Numbers = None,
    *_: Filters,
    pooled: options.Pooled = None,
    as_of: AsOf = None,
    public: Public = True,
    format: Format = Format.table,
) -> None:
    """Gaps between the sexes, between subgroups, or from regions to their parent, with tests."""
    _show(opened(ctx).gaps(**given(ctx)), format)


def gain(
    ctx: typer.Context,
    causes: Annotated[
        list[str], Argument(metavar="CAUSE[=SHARE]...", help="cancer=0.2 is a fifth less.")
    ],
    region: Annotated[str, Option(metavar="CODE")],
    year: Annotated[int, Option()],
    year_from: YearFrom = None,
    as_of: AsOf = None,
    format: Format = Format.table,
) -> None:
    """Years gained if several causes went at once, wholly or in part."""
    typed = key_values(cause if "=" in cause else f"{cause}=1" for cause in causes)
    try:
        shares = {cause: float(share) for cause, share in typed.items()}
    except ValueError:
        raise EvsiError("A share is a number from 0 to 1, as in cancer=0.2.") from None
    show(opened(ctx).gain(shares, **given(ctx, but=("causes",))), format)
