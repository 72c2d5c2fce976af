"""The commands that load and inspect files."""

import json
import os
import sys
from collections.abc import Iterable
from glob import glob
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from evsi.cli import reading
from evsi.cli.common import showing_progress
from registry.domain.errors import EvsiError, InputError
from registry.domain.kinds import KINDS


def load(
    ctx: typer.Context,
    kind: Annotated[str, Argument(help=", ".join(KINDS))],
    files: Annotated[list[str], Argument(metavar="FILE...")],
    set: reading.Set = None,
    mapping: reading.MappingFile = None,
    like: Annotated[int | None, Option(metavar="LOAD", help="Reuse that load's mapping.")] = None,
    *_: reading.Options,
    source: Annotated[str | None, Option(help="The publisher, for reports.")] = None,
    replicates: Annotated[
        str | None, Option(metavar="METHOD", help="What made a survey's replicate weights.")
    ] = None,
    ask: Annotated[
        bool, Option("--ask", help="Put the file's questions one at a time, and save the answers.")
    ] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Show what would happen, and store nothing.")
    ] = False,
    no_compute: Annotated[
        bool, Option("--no-compute", help="Leave results stale, for `evsi compute`.")
    ] = False,
) -> None:
    """Check and store files, all or none, and recompute what they make stale."""
    from evsi.inspecting import merged

    files, can_ask = _matching(files), ask and sys.stdin is not None and sys.stdin.isatty()
    with showing_progress(ctx) as registry:
        earlier = None if like is None else registry.mapping_of(like)
        chosen = merged(earlier, mapping, reading.mapping_keys(ctx.params))
        if can_ask:
            from evsi.cli import asking

            answers = asking.settle(registry, files, asking.Answers(kind, chosen))
            kind, chosen = answers.kind, answers.mapping
            typer.echo(f"\nThe answers are saved in {asking.save(chosen, files[0])}.")
        try:
            summary = registry.load(
                kind, *files, mapping=chosen.given(), dry_run=dry_run, compute=not no_compute
            )
        except InputError as error:
            for understood in getattr(error, "__notes__", []):
                typer.echo(f"{understood}\n", err=True)
            if any(fault.answers for fault in error.faults):
                typer.echo("On a terminal, --ask puts these questions one at a time.", err=True)
            raise
    typer.echo(summary)


def _matching(names: Iterable[str]) -> list[str]:
    """The names with wildcards expanded, which Windows leaves to the program."""
    found = []
    for name in names:
        files = [] if os.path.lexists(name) else glob(name, recursive=True)  # noqa: PTH207
        found += sorted(files) or [name]
    return found


def inspect(
    ctx: typer.Context,
    file: Annotated[str, Argument(metavar="FILE")],
    kind: Annotated[str | None, Option(help="By default, what the file seems to hold.")] = None,
    out: Annotated[Path | None, Option(metavar="MAPPING", help="Write the mapping.")] = None,
    format: Literal["text", "json"] = "text",
    set: reading.Set = None,
    mapping: reading.MappingFile = None,
    *_: reading.Options,
) -> None:
    """Show how a file is understood. Needs no registry, and stores nothing."""
    import evsi

    if out and out.exists() and not (mapping and out.samefile(mapping)):
        raise EvsiError(f"{out} exists already. Name another file, or give it as --mapping too.")
    found = evsi.inspect(file, kind=kind, mapping=mapping, **reading.mapping_keys(ctx.params))
    typer.echo(found if format == "text" else json.dumps(found.as_dict(), indent=2))
    if out:
        out.write_text(f"{found.mapping}\n", "utf-8")
        typer.echo(
            f"Wrote {out}. Correct it, and give it to `evsi load {found.kind}` as --mapping.",
            err=format == "json",
        )
