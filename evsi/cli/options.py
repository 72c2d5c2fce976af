"""The options that several commands have, each declared once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Annotated, Any

from typer import Context, Option

AsOf = Annotated[str | None, Option("--as-of", metavar="DATE|RELEASE", help="As known then.")]
Codes = Annotated[list[str] | None, Option(metavar="CODE", help="May be repeated.")]
Numbers = Annotated[list[int] | None, Option(metavar="N", help="May be repeated.")]
Sexes = Annotated[list[str] | None, Option(metavar="female|male|all", help="May be repeated.")]
Age = Annotated[int | None, Option(help="By default, the first age.")]
Pooled = Annotated[int | None, Option(help="Years in a period; by default, the fewest.")]
Public = Annotated[bool, Option("--public/--unmasked", help="Withhold confidential figures.")]
YearFrom = Annotated[int | None, Option(help="The first year of a pooled period.")]


@dataclass
class Filters:
    """The columns of `series` that choose figures within a region and a year."""

    sex: Sexes = None
    subgroup: Codes = None
    age: Numbers = None
    measure: Codes = None
    state: Codes = None
    cause: Codes = None


@dataclass
class Comparison:
    """Whose figures `trend` and `decompose` compare, and between which years."""

    region: Codes = None
    sex: Sexes = None
    subgroup: str = "all"
    measure: Codes = None
    age: Age = None
    start: Annotated[
        int | None, Option("--from", "--start", help="By default, after the last break.")
    ] = None
    end: Annotated[int | None, Option("--to", "--end", help="By default, the latest year.")] = None
    pooled: Pooled = None
    as_of: AsOf = None
    public: Public = True


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with the fields of `Group` as options in place of a parameter `*_: Group`.

    The command finds their values in its context, as `given` does.
    """
    declared = signature(command).parameters
    spelled: list[Parameter] = []
    for each in declared.values():
        is_group = each.kind is Parameter.VAR_POSITIONAL
        spelled += signature(each.annotation).parameters.values() if is_group else [each]

    @wraps(command)
    def run(**values: Any) -> None:
        command(**{name: value for name, value in values.items() if name in declared})

    keywords = [each.replace(kind=Parameter.KEYWORD_ONLY) for each in spelled]
    run.__signature__ = Signature(keywords)  # type: ignore[attr-defined]
    return run


def given(ctx: Context, *, but: tuple[str, ...] = ()) -> dict[str, Any]:
    """The command's parameters, for the API's arguments of the same names; None if not given."""
    values = {name: value for name, value in ctx.params.items() if name not in (*but, "format")}
    return {name: None if value in ((), []) else value for name, value in values.items()}
