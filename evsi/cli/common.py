"""What commands share: the registry, KEY=VALUE arguments, and printing tables."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from registry.domain.errors import EvsiError

if TYPE_CHECKING:
    import pandas as pd

    from evsi.api import Registry


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


AsOf = Annotated[str | None, typer.Option("--as-of", metavar="DATE|RELEASE", help="As known then.")]


@contextmanager
def opened(ctx: typer.Context) -> Iterator["Registry"]:
    """The registry that --db names. Long work shows a progress bar, unless output is piped."""
    from evsi import api

    with api.open(ctx.find_root().obj) as registry:
        if not (sys.stderr.isatty() and sys.stdout.isatty()):
            yield registry
            return
        from rich.console import Console
        from rich.progress import Progress

        bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=True)
        task = bar.add_task("")

        def advance(doing: str, done: int, total: int) -> None:
            bar.start()
            bar.update(task, description=doing, completed=done, total=total)

        registry.progress = advance
        try:
            yield registry
        finally:
            bar.stop()


def key_values(pairs: Iterable[str] | None) -> dict[str, str]:
    found = {}
    for pair in pairs or []:
        key, sign, value = pair.partition("=")
        if not sign or not key.strip():
            raise EvsiError(f'"{pair}" is not of the form KEY=VALUE.')
        found[key.strip()] = value.strip()
    return found


def rendered(frame: "pd.DataFrame", form: Format) -> str:
    """CSV and JSON keep every digit; a table is for reading."""
    if form == Format.csv:
        return str(frame.to_csv(index=False, lineterminator="\n"))
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    names = [str(name) for name in frame.columns]
    if form == Format.json:
        import json

        rows = [
            json.dumps(dict(zip(names, row, strict=True)), ensure_ascii=False, default=_plain)
            for row in cells
        ]
        return "[" + ",\n ".join(rows) + "]\n"
    texts = [names, *([_readable(cell) for cell in row] for row in cells)]
    widths = [max(len(row[i]) for row in texts) for i in range(len(names))]
    texts.insert(1, ["-" * width for width in widths])
    justify = [str.rjust if dtype.kind in "iuf" else str.ljust for dtype in frame.dtypes]
    return "".join(
        "  ".join(
            align(text, width) for align, text, width in zip(justify, row, widths, strict=True)
        ).rstrip()
        + "\n"
        for row in texts
    )


def _plain(cell: object) -> object:
    from decimal import Decimal

    return float(cell) if isinstance(cell, Decimal) else str(cell)


def _readable(cell: object) -> str:
    if isinstance(cell, float):
        return (
            f"{cell:.0f}"
            if cell.is_integer()
            else f"{cell:.4g}"
            if abs(cell) < 0.1
            else f"{cell:.3f}"
        )
    return "" if cell is None else "".join(c if c.isprintable() else " " for c in str(cell))


def show(frame: "pd.DataFrame", format: Format = Format.table) -> None:
    typer.echo(rendered(frame, format), nl=False)
