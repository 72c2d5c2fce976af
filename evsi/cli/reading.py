"""The options that say how a file is read, which `load` and `inspect` share."""

import tomllib
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from evsi.cli.common import key_values
from registry.domain.advice import joined
from registry.domain.errors import EvsiError

Many = list[str] | None
Set = Annotated[Many, Option("--set", metavar="COLUMN=VALUE", help="A column that the file lacks.")]
MappingFile = Annotated[Path | None, Option(metavar="FILE", help="A TOML mapping.")]


@dataclass
class Options:
    rename: Annotated[Many, Option(metavar="HEADER=COLUMN", help="Name a column.")] = None
    recode: Annotated[Many, Option(metavar="COLUMN:OLD=NEW", help="Replace a value.")] = None
    keep: Annotated[Many, Option(metavar="COLUMN=VALUE", help="Take only these rows.")] = None
    exclude: Annotated[Many, Option(metavar="COLUMN=VALUE", help="Leave out these rows.")] = None
    sum: Annotated[Many, Option("--sum", metavar="COLUMN", help="Add up counts over a column.")] = (
        None
    )
    add_repeats: Annotated[
        bool, Option("--add-repeats", help="Add up rows that have the same key.")
    ] = False
    prefix: Annotated[Many, Option(metavar="COLUMN=TEXT", help="Put a text before each code.")] = (
        None
    )
    decimal: Annotated[str | None, Option(metavar="point|comma", help="The decimal mark.")] = None
    percent: Annotated[
        bool | None, Option("--percent/--proportion", help="The unit of prevalences.")
    ] = None
    multiply: Annotated[float | None, Option(help="1000 for counts in thousands.")] = None
    encoding: Annotated[str | None, Option(help="The code page of the text.")] = None
    sheets: Annotated[
        Many, Option("--sheet", metavar="NAME", help="A sheet to read; * for all.")
    ] = None
    complete: Annotated[
        bool, Option("--complete", help="Every cause is listed; absent rows are zeros.")
    ] = False
    first_age: Annotated[
        int | None,
        Option(metavar="AGE", help="With --complete, the age from which rows are zeros."),
    ] = None
    records: Annotated[
        bool, Option("--records", help="Each row is one death or one hospital stay.")
    ] = False
    dates: Annotated[
        str | None, Option(metavar="dmy|mdy|ymd", help="The order of the records' dates.")
    ] = None
    years: Annotated[
        str | None, Option(metavar="FIRST[-LAST]", help="The years that the records cover.")
    ] = None
    year_of: Annotated[
        str | None, Option(metavar="night|admission|discharge", help="Where a stay's days go.")
    ] = None
    lenient: Annotated[
        bool, Option("--lenient", help="Take the records' impossible values as unknown.")
    ] = False
    cells: Annotated[
        Many, Option(metavar="COLUMN=CELLS", help="Name cells outright, as in deaths=B4:F21.")
    ] = None
    confirm: Annotated[
        Many, Option(metavar="QUESTION", help="Answer that the file is right as it is.")
    ] = None
    keys: Annotated[
        Many, Option("--with", metavar="KEY=VALUE", help="Any key of a mapping, in TOML.")
    ] = None
    query: Annotated[
        str | None, Option(metavar="SQL", help="Read from a database: FILE is then its URL.")
    ] = None


def mapping_keys(params: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's parameters that are keys of a mapping, and were given."""
    from registry.intake.mapping import Mapping

    given = {
        name: _PARSERS[name](value) if name in _PARSERS else value
        for name, value in params.items()
        if name in Mapping.model_fields and (value or (name in _MAY_BE_ZERO and value is not None))
    }
    return reduce(joined, map(_toml_line, params.get("keys") or []), given)


def _toml_line(line: str) -> dict[str, Any]:
    """A text needs no quotes, which a shell would take away."""
    key, _, value = line.partition("=")
    for spelling in (line, f"{key}='{value}'"):
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(spelling)
    raise EvsiError(f'--with "{line}" is not of the form KEY=VALUE.')


def _values_by_column(pairs: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for pair in pairs:
        ((column, value),) = key_values([pair]).items()
        found.setdefault(column, []).append(value)
    return found


def _recodes(pairs: list[str]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for target, new in key_values(pairs).items():
        column, sign, old = target.partition(":")
        if not sign:
            raise EvsiError(f'--recode "{target}={new}" is not of the form COLUMN:OLD=NEW.')
        found.setdefault(column, {})[old] = new
    return found


_MAY_BE_ZERO = ("percent", "multiply", "first_age")
_PARSERS: dict[str, Any] = {
    **dict.fromkeys(("set", "rename", "prefix", "cells"), key_values),
    **dict.fromkeys(("keep", "exclude"), _values_by_column),
    **dict.fromkeys(("sum", "sheets", "confirm"), list),
    "recode": _recodes,
}
