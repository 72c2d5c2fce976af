"""The unit of a file's figures: counts or thousands, proportions or percentages."""

import re

import numpy as np

from registry.intake.parsing.terms import PER_MANY, PERCENT, RATE
from registry.intake.parsing.text import fold
from registry.intake.table import Table
from registry.methods.arrays import Bools, Floats

_ENOUGH_TO_TELL = 3  # values, before their size says anything of their unit
_SCALED = (
    r"\b(milliers|thousands|000s|[ei]n millions)|\(millions|^thousand\b|['(]000\b|\bx ?1[ ,.]?000\b"
)


def check_scale(table: Table) -> None:
    """Thousands or rates, taken for counts, would give a plausible file and absurd results."""
    kind = table.kind
    if "multiply" in table.mapping.model_fields_set:
        return
    units = [name for name in table.columns if fold(name) in ("unit", "units", "unite")]
    labels = [*table.headings(kind.value), *(u for n in units for u in table.rows[n].unique())]
    if kind.additive:
        signs = [(_SCALED, [*labels, *table.titles]), (RATE, labels)]
        wanted, example = "counts", "1000"
    else:
        signs = [(PER_MANY, [*labels, *table.titles])] if kind.name == "prevalence" else []
        wanted, example = "proportions or percentages", "0.001"
    for sign, texts in signs:
        if said := next((text for text in texts if re.search(sign, fold(text))), None):
            raise table.refusal(
                f'"{said}" suggests that the figures are not plain {wanted}',
                f"Give the factor that makes them so, as in --multiply {example}, "
                "or --multiply 1 if they are",
                table.headers.get(kind.value, kind.value),
            )


def are_percent(table: Table, column: str, values: Floats, signed: Bools, others_are: bool) -> bool:
    """Whether a column's values that have no % sign are percentages."""
    if table.mapping.percent is not None:
        return table.mapping.percent
    if column == table.kind.value and table.mapping.multiply != 1:
        return False
    unsigned = ~signed & (values > 0)
    above = unsigned & (values > 1)
    telling = column == "prevalence" and unsigned.sum() >= _ENOUGH_TO_TELL
    if said := [text for text in table.headings(column) if re.search(PERCENT, fold(text))]:
        # A spreadsheet shows 0.12 as 12%, and its user may well have headed the column so.
        if telling and not above.any():
            problem = "the header says percent, yet no value is above 1"
            raise table.refusal(problem, "Give --percent or --proportion", said[0])
        return True
    if telling and (above == unsigned).all():
        table.notes.append("Read the prevalences as percentages, since all are above 1.")
        return True
    if others_are or signed.any() or above.any():
        table.reject(
            above if above.any() else unsigned,
            column,
            lambda row: (
                f'"{row[column]}" has no unit, and the file mixes values that look like '
                "percentages with values that could be proportions"
            ),
            "Correct it to a proportion from 0 to 1, or give --percent if the file is in percent",
        )
        values[above] = np.nan
    return False
