"""What commands share: the registry, KEY=VALUE arguments, and printing tables."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from evsi.cli.tables import Format, rendered
from registry.domain.errors import EvsiError

if TYPE_CHECKING:
    import pandas as pd

    from evsi.api import Registry
    from registry.store.database import Database


def current_database(ctx: typer.Context) -> "Database":
    """The database that --db names, for a quick command that needs none of the API's imports."""
    from evsi.location import locate
    from registry.store import migrate

    database = locate(ctx.find_root().obj)
    migrate.require_current(database)
    return database


def opened(ctx: typer.Context) -> "Registry":
    """The registry that --db names."""
    from evsi import api

    return api.open(ctx.find_root().obj)


@contextmanager
def showing_progress(ctx: typer.Context) -> Iterator["Registry"]:
    """The registry that --db names, for long work: it shows a bar, unless output is piped."""
    registry = opened(ctx)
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


def show(frame: "pd.DataFrame", format: Format = Format.table) -> None:
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    typer.echo(rendered([str(name) for name in frame.columns], cells, format), nl=False)
