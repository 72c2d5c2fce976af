"""What the publishers' readers share."""

from collections.abc import Collection
from typing import Any

from registry.intake.answers.catalogue import advice
from registry.intake.layout.ordinary import body
from registry.intake.parsing.text import words
from registry.intake.reading.sheet import Sheet
from registry.intake.table import Table


def header_with(sheet: Sheet, *names: str) -> int | None:
    """The number of the first row that has all these cells."""
    return next((n for n, row in sheet.head.items() if set(names) <= set(map(words, row))), None)


def take_body(table: Table, sheet: Sheet, *names: str) -> bool:
    header = header_with(sheet, *names)
    if header is not None:
        table.rows = body(table, sheet, [header])
    return header is not None


def require_kind(table: Table, what: str, kinds: Collection[str]) -> None:
    if not kinds:
        raise table.refusal(
            f"it holds {what}, which is none of the registry's kinds",
            "Load counts of population, deaths or hospital days, prevalences or survivors, by age",
        )
    if table.kind.name not in kinds:
        remedy = advice("other_kind", holds=next(iter(kinds)))
        raise table.refusal(f"it holds {what}, not {table.kind.name}", remedy)


def recognise(table: Table, publisher: str, decimal: str | None = ".", **options: Any) -> None:
    table.notes.insert(0, f"Recognised the layout of {publisher}.")
    table.usual_decimal = decimal
    table.assume(source=publisher, **options)


def supply(table: Table, **texts: str | None) -> None:
    """Columns that the layout implies. What the user sets comes first."""
    for column, text in texts.items():
        if text is not None and column not in table.mapping.set:
            table.fill(column, text)


def let_user_name_region(table: Table) -> None:
    """`--set region=` replaces the publisher's code, where the file has one region."""
    regions = table.distinct("region") if "region" in table.rows else []
    if "region" in table.mapping.set and len(regions) == 1:
        table.drop(["region"])


def keep_only(table: Table, column: str, wanted: Collection[str], why: str) -> None:
    table.leave_out(~table.where(column, lambda text: words(text) in wanted), why)
