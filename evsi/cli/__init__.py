"""The `evsi` command. Its modules import the registry inside commands, to keep `--help` quick."""

import atexit
import gc
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from evsi.cli import admin, data, load, mailing, publishing, questions, schedule
from evsi.cli.options import with_groups
from registry import VERSION
from registry.domain.errors import EvsiError


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """--db may stand before the command or after it."""
        for i, word in enumerate(args):
            if word.partition("=")[0] == "--db":
                end = i + 1 + (word == "--db")
                args = [*args[i:end], *args[:i], *args[end:]]
                break
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        """A refusal is its reason on standard error and a status of 1, without a traceback."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # as with `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(0) from None
        except (EvsiError, OSError) as error:
            typer.echo(str(error), err=True)
            raise typer.Exit(1) from None
        except MemoryError:
            typer.echo("There is not enough memory. If this is a load, split it by year.", err=True)
            raise typer.Exit(1) from None


class _SeveralAddresses(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """`--to a@x b@x` means `--to a@x --to b@x`."""
        spelled: list[str] = []
        for word in args:
            in_list = spelled[-2:-1] == ["--to"] or (spelled and spelled[-1].startswith("--to="))
            another = in_list and "@" in word and not word.startswith("-")
            spelled += ["--to", word] if another else [word]
        return super().parse_args(ctx, spelled)


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)
for command in (
    *(admin.demo, admin.init, admin.upgrade, admin.backup, admin.copy, admin.status),
    *(load.load, load.inspect),
    *(data.loads, data.revert, data.compute, data.settings, data.release, data.indicators),
    *(data.sql, questions.series, questions.explain, questions.diff, questions.trend),
    *(questions.decompose, questions.gaps, publishing.export, questions.gain),
    *(publishing.report, publishing.site),
):
    app.command()(with_groups(command))

schedules = typer.Typer(help="Mail reports on a schedule, and load an inbox.", no_args_is_help=True)
schedules.command(cls=_SeveralAddresses)(schedule.add)
schedules.command("list")(schedule.list_schedules)
for command in (
    *(schedule.remove, mailing.send, mailing.test_mail, mailing.retry, mailing.resume),
    *(mailing.log, mailing.run),
):
    schedules.command(cls=_SeveralAddresses)(command)
app.add_typer(schedules, name="schedule")


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"evsi-registry {VERSION}")
        raise typer.Exit


@app.callback()
def choose_registry(
    ctx: typer.Context,
    db: Annotated[
        str | None, typer.Option(help="A path or a URL. Default: EVSI_DB, else evsi.db.")
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Life expectancy and disability-free life expectancy, kept up to date in a SQL registry."""
    ctx.obj = db


def main() -> None:
    gc.set_threshold(50_000, 20, 100)  # pandas makes many short-lived objects: a fifth of the time
    atexit.register(gc.freeze)  # or the last collection would walk through every module
    for stream in (sys.stdout, sys.stderr):
        # Windows would write a file or a pipe in its code page, and a console's lacks some letters.
        encoding = None if stream.isatty() else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace")  # type: ignore[union-attr]
    app(arguments(sys.argv[1:], windows=os.name == "nt"), prog_name="evsi")


def arguments(words: list[str], *, windows: bool) -> list[str]:
    """What a Unix shell would have expanded, but for wildcards: `--sheet *` means every sheet."""
    if not windows:
        return words
    return [os.path.expandvars(os.path.expanduser(word)) for word in words]  # noqa: PTH111
