"""CDC WONDER's exports: a Notes column, totals among the rows, and the query in a footer."""

import re
from itertools import dropwhile, takewhile

from registry.domain import frames
from registry.intake.layout.ordinary import body
from registry.intake.parsing.text import words
from registry.intake.publishers.common import (
    header_with,
    let_user_name_region,
    recognise,
    require_kind,
    supply,
)
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ORIGIN, Table

_COLUMNS = {  # in order of preference. An age's label is used, since its code for "< 1 year" is 1
    "year": ("Year Code", "Year"),
    "sex": ("Sex", "Gender"),
    "age": ("Single-Year Ages", "Five-Year Age Groups", "Ten-Year Age Groups", "Age Group"),
    "region": ("County Code", "State Code"),
    "cause": ("Cause of death Code", "ICD Sub-Chapter Code", "ICD Chapter Code"),
}
_FILTERS = {
    "sex": "Sex|Gender",
    "region": "States",
    "cause": "(UCD - )?ICD-10 Codes",
    "year": "Year(/Month)?",
    "age": ".*Ages?( Groups?)?",
}
_HARMLESS = re.compile(r"Group By|Show |Calculate|Rate Options|Standard Pop|Title")


def read(table: Table, document: Document) -> bool:
    sheet = document.sheets[0]
    header = header_with(sheet, "notes", "deaths", "population")
    if header is None or not any(cell.endswith(" Code") for cell in sheet.head[header]):
        return False
    require_kind(table, "CDC WONDER's deaths and population", ["deaths", "population"])
    notes = sheet.cells[0]
    end = next(iter(notes.index[notes == "---"]), len(notes) + 1)
    # Its totals include the rows that it suppresses, so they cannot be checked.
    cells = sheet.cells[(notes.index < end) & (notes != "Total")]
    table.rows = body(table, Sheet("", cells), [header])
    for name, headers in _COLUMNS.items():
        present = [header for header in headers if header in table.columns]
        table.drop(present[1:])
        table.rename(dict.fromkeys(present[:1], name))
    supply(table, **_query(table, notes.loc[end:].tolist()))
    defaults = {"region": "US", "sex": "all", "age": "total"}
    supply(table, **{name: text for name, text in defaults.items() if name not in table.rows})
    let_user_name_region(table)
    if table.kind.name == "population":
        _once_for_all_causes(table)
    recognise(table, "CDC WONDER", decimal="point", partial_ages=True, icd="icd10")
    return True


def _query(table: Table, footer: list[str]) -> dict[str, str]:
    """A filter of the query narrows every row, though no column shows it."""
    after = list(dropwhile("Query Parameters:".__ne__, footer))
    lines = (line for line in takewhile("---".__ne__, after) if ": " in line)
    found = {}
    for name, value in (line.split(": ", 1) for line in lines if not _HARMLESS.match(line)):
        column = next((c for c, names in _FILTERS.items() if re.fullmatch(names, name)), "subgroup")
        if words(value) == "all" or _is_settled(table, column, name):
            continue
        if column in ("subgroup", "age") or ";" in value:
            remedy = "Group by age" if column == "age" else f"Name it with --set {column}=NAME"
            raise table.refusal(f'the query is limited to "{name}: {value}"', remedy)
        code = re.search(r"\((\d+)\)", value) if column == "region" else re.match(r"(\S+)", value)
        found[column] = code[1] if code else value
    return found


def _is_settled(table: Table, column: str, name: str) -> bool:
    """Whether a column of the file, or the user, already says what a filter does."""
    if column in table.rows or column in table.mapping.set or column not in table.kind.columns:
        return True
    return name in table.columns and (
        name in table.mapping.rename or table.rows[name].nunique() > 1
    )


def _once_for_all_causes(table: Table) -> None:
    about_deaths = re.compile("cause|ICD|Death|Rate", re.IGNORECASE)
    table.drop(filter(about_deaths.search, table.columns))
    group, first = frames.groups(table.rows, [c for c in table.rows.columns if c not in ORIGIN])
    table.leave_out(first[group] != table.rows.index, "the population, repeated for each cause")
