"""Commands that question the figures, and export them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from evsi.cli.common import AsOf, Format, current_database, opened, show
from registry.domain.kinds import RESULT

if TYPE_CHECKING:
    import pandas as pd

app = typer.Typer()

Code = Annotated[str, Argument(metavar="CODE", help="An indicator; see `evsi indicators`.")]
Codes = Annotated[list[str] | None, Option(metavar="CODE", help="May be repeated.")]
Numbers = Annotated[list[int] | None, Option(metavar="N", help="May be repeated.")]
Sexes = Annotated[list[str] | None, Option(metavar="female|male|all", help="May be repeated.")]
OneCode = Annotated[str | None, Option(metavar="CODE")]
Region = Annotated[str | None, Option(metavar="CODE", help="By default, the top region.")]
Age = Annotated[int | None, Option(help="By default, the first age.")]
Start = Annotated[int | None, Option("--from", "--start", help="By default, after the last break.")]
End = Annotated[int | None, Option("--to", "--end", help="By default, the latest year.")]
Pooled = Annotated[int | None, Option(help="Years in a period; by default, the fewest.")]
Public = Annotated[bool, Option("--public/--unmasked", help="Withhold confidential figures.")]


def _filters(ctx: typer.Context) -> dict[str, Any]:
    """The command's options that are columns of `series`. One not given allows any value."""
    return {name: None if v in ((), []) else v for name, v in ctx.params.items() if name in RESULT}


def _show(rows: "pd.DataFrame", format: Format) -> None:
    """A table for reading drops the columns that are empty throughout."""
    if format == Format.table and len(rows):
        filled = (rows.notna() & (rows.astype(object) != "")).any()
        rows = rows.loc[:, filled | (rows.columns == "value")]
    show(rows, format)


@app.command()
def series(
    ctx: typer.Context,
    code: Code,
    region: Codes = None,
    year: Numbers = None,
    year_from: Numbers = None,
    sex: Sexes = None,
    subgroup: Codes = None,
    age: Numbers = None,
    measure: Codes = None,
    state: Codes = None,
    cause: Codes = None,
    as_of: AsOf = None,
    public: Public = False,
    format: Format = Format.table,
) -> None:
    """An indicator's figures, now or as they were known earlier."""
    from registry.analysis.selection import NoFigures, select
    from registry.analysis.snapshot import snapshot

    with snapshot(current_database(ctx), as_of) as snap:
        try:
            rows = select(snap, indicator=code, public=public, **_filters(ctx))
        except NoFigures as reason:  # an empty answer is still an answer, for a script
            typer.echo(str(reason), err=True)
            rows = snap.series(indicator=[])
    _show(rows, format)


@app.command()
def explain(
    ctx: typer.Context,
    code: Code,
    region: Region = None,
    year: Annotated[int | None, Option(help="By default, the latest.")] = None,
    year_from: Annotated[int | None, Option(help="The first year of a pooled period.")] = None,
    sex: OneCode = None,
    subgroup: OneCode = None,
    age: Age = None,
    measure: OneCode = None,
    state: OneCode = None,
    cause: OneCode = None,
    as_of: AsOf = None,
) -> None:
    """Trace one figure to its files, checksums, settings, method and working table."""
    with opened(ctx) as registry:
        typer.echo(str(registry.explain(code, as_of=as_of, **_filters(ctx))))


@app.command()
def diff(
    ctx: typer.Context,
    start: Annotated[str, Argument(metavar="FROM", help="A release or a date.")],
    end: Annotated[str | None, Argument(metavar="[TO]", help="By default, now.")] = None,
    indicator: Codes = None,
    region: Codes = None,
    year: Numbers = None,
    sex: Sexes = None,
    subgroup: Codes = None,
    age: Numbers = None,
    measure: Codes = None,
    state: Codes = None,
    cause: Codes = None,
    public: Public = False,
    format: Format = Format.table,
) -> None:
    """The figures that are new, revised or withdrawn, and the load or setting behind each."""
    with opened(ctx) as registry:
        rows = registry.diff(start, end, public=public, **_filters(ctx))
    if len(rows) or format != Format.table:
        _show(rows, format)
    counts = [f"{n:,} {change}" for change, n in sorted(rows.change.value_counts().items())]
    summary = f"Figures: {', '.join(counts)}." if counts else "No figure changed."
    typer.echo(summary, err=format != Format.table)


@app.command()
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
    region: Codes = None,
    sex: Sexes = None,
    subgroup: str = "all",
    measure: Codes = None,
    age: Age = None,
    start: Start = None,
    end: End = None,
    pooled: Pooled = None,
    as_of: AsOf = None,
    public: Public = True,
    format: Format = Format.table,
) -> None:
    """Whether the years gained are healthy: Robine's verdict, by sex and measure."""
    span = {"start": start, "end": end, "pooled": pooled}
    with opened(ctx) as registry:
        rows = registry.trend(
            code, method=method, as_of=as_of, public=public, **span, **_filters(ctx)
        )
    if format == Format.table:
        rows = rows.drop(columns=[*rows.filter(regex="_(start|end)$|(?<!ci)_(low|high)$"), "flags"])
    _show(rows, format)


@app.command()
def decompose(
    ctx: typer.Context,
    by: Annotated[str, Option(metavar="age|cause|effect|effect-age")] = "age",
    region: Codes = None,
    sex: Sexes = None,
    subgroup: str = "all",
    measure: Codes = None,
    age: Age = None,
    start: Start = None,
    end: End = None,
    pooled: Pooled = None,
    as_of: AsOf = None,
    public: Public = True,
    format: Format = Format.table,
) -> None:
    """Split a change in life expectancy by age or cause, or in EVSI by effect."""
    span = {"start": start, "end": end, "pooled": pooled}
    with opened(ctx) as registry:
        rows = registry.decompose(by=by, as_of=as_of, public=public, **span, **_filters(ctx))
    if format == Format.table and by == "cause":
        rows["cause"] = rows.cause.replace("", "(the rest)")
    _show(rows, format)
    for note in rows.attrs["notes"]:
        typer.echo(note, err=True)


@app.command()
def gaps(
    ctx: typer.Context,
    code: Code,
    between: Annotated[str, Option(metavar="sex|subgroup|region|GROUPING")] = "sex",
    region: Region = None,
    year: Numbers = None,
    sex: Sexes = None,
    subgroup: Codes = None,
    age: Numbers = None,
    measure: Codes = None,
    state: Codes = None,
    cause: Codes = None,
    pooled: Pooled = None,
    as_of: AsOf = None,
    public: Public = True,
    format: Format = Format.table,
) -> None:
    """Gaps between the sexes, between subgroups, or from regions to their parent, with tests."""
    with opened(ctx) as registry:
        rows = registry.gaps(
            code, between=between, pooled=pooled, as_of=as_of, public=public, **_filters(ctx)
        )
    _show(rows, format)


@app.command()
def export(
    ctx: typer.Context,
    file: Annotated[Path, Argument(metavar="FILE.csv|FILE.xlsx")],
    indicator: Codes = None,
    region: Codes = None,
    year: Numbers = None,
    sex: Sexes = None,
    subgroup: Codes = None,
    age: Numbers = None,
    measure: Codes = None,
    state: Codes = None,
    cause: Codes = None,
    lang: Annotated[str, Option(metavar="en|fr", help="The language of labels and notes.")] = "en",
    as_of: AsOf = None,
) -> None:
    """Write masked figures with their labels, for publication."""
    with opened(ctx) as registry:
        registry.export(file, as_of=as_of, language=lang, **_filters(ctx))
    typer.echo(f"Wrote {file}.")
