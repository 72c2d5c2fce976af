"""CDC WONDER's exports: a Notes column, totals among the rows, and the query in a footer."""

import re

from registry.domain import frames
from registry.intake.layout import body
from registry.intake.parsing.text import words
from registry.intake.publishers.common import (
    header_with,
    let_user_name_region,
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
    "year": "Year/Month",
}
_HARMLESS = re.compile(r"Group By|Show |Calculate|Rate Options|Standard Pop|Title|.*Age|.*Year")


def read(table: Table, document: Document) -> bool:
    sheet = document.sheets[0]
    header = header_with(sheet, "notes", "deaths", "population")
    if header is None or not any(cell.endswith(" Code") for cell in sheet.head[header]):
        return False
    require_kind(table, "CDC WONDER's deaths and population", ["deaths", "population"])
    notes = sheet.cells[0]
    end = next(iter(notes.index[notes == "---"]), len(notes) + 1)
    table.rows = body(table, Sheet("", sheet.cells.loc[: end - 1]), [header])
    table.leave_out(table.rows.Notes == "Total", "totals")
    for name, headers in _COLUMNS.items():
        table.rename({h: name for h in [h for h in headers if h in table.columns][:1]})
    for column, text in _query(table, notes.loc[end:].tolist()).items():
        supply(table, **{column: text})
    defaults = {"region": "US", "sex": "all", "age": "total"}
    supply(table, **{name: text for name, text in defaults.items() if name not in table.rows})
    let_user_name_region(table)
    if table.kind.name == "population":
        _once_for_all_causes(table)
    table.assume(source="CDC WONDER", decimal="point", partial_ages=True, icd="icd10")
    return True


def _query(table: Table, footer: list[str]) -> dict[str, str]:
    """A filter of the query narrows every row, though no column shows it."""
    start = footer.index("Query Parameters:") + 1 if "Query Parameters:" in footer else len(footer)
    lines = footer[start:][: [*footer[start:], "---"].index("---")]
    found = {}
    for name, value in (line.split(": ", 1) for line in lines if ": " in line):
        column = next((c for c, names in _FILTERS.items() if re.fullmatch(names, name)), "subgroup")
        settled = column in table.rows or column in table.mapping.set or words(value) == "all"
        if settled or column not in table.kind.columns or name in table.columns:
            continue
        if column == "subgroup" and _HARMLESS.match(name):
            continue
        if column == "subgroup" or ";" in value:
            problem = f'the query is limited to "{name}: {value}"'
            raise table.refusal(problem, f"Name what that is with --set {column}=NAME")
        code = re.search(r"\((\d+)\)", value) if column == "region" else re.match(r"(\S+)", value)
        found[column] = code[1] if code else value
    return found


def _once_for_all_causes(table: Table) -> None:
    about_deaths = re.compile("cause|ICD|Death|Rate", re.IGNORECASE)
    table.rows = table.rows.drop(columns=list(filter(about_deaths.search, table.columns)))
    group, first = frames.groups(table.rows, [c for c in table.rows.columns if c not in ORIGIN])
    table.leave_out(first[group] != table.rows.index, "the population, repeated for each cause")
