"""Columns that the kind needs and the file lacks, and those that the file has to spare."""

import re

from registry.domain.advice import Advice
from registry.domain.errors import Fault, listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.grid import Cell, is_padded, type_of
from registry.intake.layout.headers import LABEL, WITNESSES, figure_named
from registry.intake.layout.subject import check_unused
from registry.intake.parsing.text import words
from registry.intake.table import SUMMED, Table

WEIGHT = re.compile(r"\b(\w*(weight|wgt|wt)\d?|poids|pond\w*|pesos?|\w*gewicht|fexp)\b")


def require_columns(table: Table) -> None:
    others = table.spare_columns
    found = f"; the file also has {listed(others, 12)}" if others else ""
    lacking = [name for name in table.kind.required if name not in table.rows]
    # With no figures, the labels above them are not yet known, and may be all that is lacking.
    first = [name for name in (table.kind.value, "age") if name in lacking and table.by_content]
    for name in first[:1] or lacking:
        problem = f"nothing was recognised as the {name}{found}"
        remedy = _for_figures(table) if name == table.kind.value else _for_key(table, name)
        table.record(Fault(table.file, problem, remedy, table.header_row, name))
    table.stop_if_faulty()
    used = {*WITNESSES, *(name.removeprefix(SUMMED) for name in table.rows if SUMMED in name)}
    if unused := [name for name in others if name not in used and not name.endswith(LABEL)]:
        check_unused(table, unused)
        table.note(f"Columns not used: {listed([_shown(table, n) for n in unused], 12)}.")


def _for_key(table: Table, name: str) -> Advice:
    """Columns of labels are offered before those of numbers."""
    return advice(
        f"missing_{name}" if name in ("region", "year", "sex", "age") else "missing_column",
        name=name,
        HEADER=sorted(table.spare_columns, key=lambda column: _is_numeric(table, column)),
        value=table.kind.value,
        pointed=bool(table.mapping.cells),
        adds=table.kind.additive,
    )


def _for_figures(table: Table) -> Advice:
    kind, others = table.kind, table.spare_columns
    numeric = [name for name in others if _is_numeric(table, name)]
    free = [name for name in numeric if figure_named(table, name) in ("", kind.value)]
    return advice(
        "missing_figures",
        name=kind.value,
        only=free[0] if len(free) == 1 else "",
        HEADER=[*free, *(name for name in numeric if name not in free)],
        several=len(free) > 1,
        causes=len(free) > 1 and kind.additive and "cause" in kind.parts,
        states=len(free) > 1 and "state" in kind.columns,
        events=kind.additive and "cause" in kind.parts,
        weighted=any(WEIGHT.search(words(name)) for name in numeric),
    )


def _is_numeric(table: Table, name: str) -> bool:
    """Whether most of a column is numbers, and none a code such as 01."""
    texts = table.texts(name)[:50]
    numbers = [text for text in texts if type_of(text) in (Cell.NUMBER, Cell.YEAR)]
    return 2 * len(numbers) >= len(texts) and not any(map(is_padded, numbers))


def _shown(table: Table, column: str) -> str:
    """A column's name, with its value if it has only one, which may narrow the whole file."""
    first, *others = table.texts(column)[:2]
    personal = table.mapping.sum or table.kind.value in table.mapping.set
    return f"{column} (always {first})" if first and not others and not personal else column
