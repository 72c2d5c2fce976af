"""What commands share: the registry, KEY=VALUE arguments, and printing tables."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from glob import glob
from typing import TYPE_CHECKING, Annotated

import typer

from evsi.cli.tables import Format, rendered
from registry.domain.errors import EvsiError

if TYPE_CHECKING:
    import pandas as pd

    from evsi.api import Registry
    from registry.store.database import Database


AsOf = Annotated[str | None, typer.Option("--as-of", metavar="DATE|RELEASE", help="As known then.")]


def current_database(ctx: typer.Context) -> "Database":
    """The registry that --db names, for a quick command that needs none of the API's imports."""
    from evsi.location import locate
    from registry.store import migrate

    database = locate(ctx.find_root().obj)
    migrate.require_current(database)
    return database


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


def show(frame: "pd.DataFrame", format: Format = Format.table) -> None:
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    typer.echo(rendered([str(name) for name in frame.columns], cells, format), nl=False)


def matching(names: Iterable[str]) -> list[str]:
    """Windows leaves wildcards to the program. A name that matches no file stays as it is."""
    found = []
    for name in names:
        files = [] if os.path.lexists(name) else glob(name, recursive=True)  # noqa: PTH207
        found += sorted(files) or [name]
    return found
