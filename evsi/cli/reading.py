"""The options that say how a file is read, which `load` and `inspect` share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from evsi.cli.common import key_values
from registry.domain.errors import EvsiError

Many = list[str] | None
Set = Annotated[Many, Option("--set", metavar="COLUMN=VALUE", help="A column that the file lacks.")]
MappingFile = Annotated[Path | None, Option(metavar="FILE", help="A TOML mapping.")]
Rename = Annotated[Many, Option(metavar="HEADER=COLUMN", help="Name a column.")]
Recode = Annotated[Many, Option(metavar="COLUMN:OLD=NEW", help="Replace a value.")]
Keep = Annotated[Many, Option(metavar="COLUMN=VALUE", help="Take only these rows.")]
Exclude = Annotated[Many, Option(metavar="COLUMN=VALUE", help="Leave out these rows.")]
Sum = Annotated[Many, Option("--sum", metavar="COLUMN", help="Add up counts over a column.")]
AddRepeats = Annotated[bool, Option("--add-repeats", help="Add up rows that have the same key.")]
Prefix = Annotated[Many, Option(metavar="COLUMN=TEXT", help="Put a text before each code.")]
Decimal = Annotated[str | None, Option(metavar="point|comma", help="The decimal mark.")]
Percent = Annotated[bool | None, Option("--percent/--proportion", help="The unit of prevalences.")]
Multiply = Annotated[float | None, Option(help="1000 for counts in thousands.")]
Encoding = Annotated[str | None, Option(help="The code page of the text.")]
Sheets = Annotated[Many, Option("--sheet", metavar="NAME", help="A sheet to read; * for all.")]
Complete = Annotated[
    bool, Option("--complete", help="Every cause is listed; absent rows are zeros.")
]
FirstAge = Annotated[
    int | None, Option(metavar="AGE", help="With --complete, the age from which rows are zeros.")
]
Records = Annotated[bool, Option("--records", help="Each row is one death or one hospital stay.")]
Query = Annotated[
    str | None, Option(metavar="SQL", help="Read from a database: FILE is then its URL.")
]


def mapping_keys(params: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's parameters that are keys of a mapping, and were given."""
    from registry.intake.mapping import Mapping

    keys: dict[str, Any] = {}
    for name, value in params.items():
        given = value is not None if name in ("percent", "multiply", "first_age") else value
        if name in Mapping.model_fields and given:
            keys[name] = _PARSERS.get(name, _as_given)(value)
    return keys


def _as_given(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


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


_PARSERS: dict[str, Any] = {
    **dict.fromkeys(("set", "rename", "prefix"), key_values),
    **dict.fromkeys(("keep", "exclude"), _values_by_column),
    "recode": _recodes,
}
