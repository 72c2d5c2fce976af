"""CDC WONDER's exports: a Notes column, totals among the rows, and the query in a footer."""

import re
from itertools import dropwhile, takewhile

from registry.domain import frames, icd
from registry.intake.answers.catalogue import advice
from registry.intake.layout.ordinary import body
from registry.intake.layout.subject import require_totals
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import words
from registry.intake.publishers.common import (
    header_with,
    let_user_name_region,
    recognise,
    require_kind,
    supply,
)
from registry.intake.publishers.wonder_hidden import restore_hidden_rows
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ORIGIN, Table
from registry.intake.texts import texts_where

_CAUSES = ("Cause of death", "ICD Sub-Chapter", "ICD Chapter")
_COLUMNS = {  # in order of preference. An age's label is used, since its code for "< 1 year" is 1
    "year": ("Year Code", "Year"),
    "sex": ("Sex", "Gender"),
    "age": ("Single-Year Ages", "Five-Year Age Groups", "Ten-Year Age Groups", "Age Group"),
    "region": ("County Code", "Residence County Code", "State Code", "Residence State Code"),
    "cause": (
        "Underlying Cause of death Code",
        *(f"{prefix}{name} Code" for name in _CAUSES for prefix in ("", "UCD - ")),
    ),
}
_FILTERS = {
    "sex": "Sex|Gender",
    "region": "(Residence )?States",
    "cause": "(UCD - )?(ICD-10 (Codes|1[13][03] Cause List)|Injury (Intent|Mechanism.*))"
    "|.*Cancer Sites?",
    "year": "Year(/Month)?",
    "age": ".*Ages?( Groups?)?",
}
_HARMLESS = re.compile(r"Group By|Show |Calculate|Rate Options|Standard Pop|Title")
_ABOUT_DEATHS = re.compile("cause|ICD|Death|Rate", re.IGNORECASE)


def read(table: Table, document: Document) -> bool:
    sheet = document.sheets[0]
    header = header_with(sheet, "notes", "deaths", "population")
    if header is None or not any(cell.endswith(" Code") for cell in sheet.head[header]):
        return False
    require_kind(table, "CDC WONDER's deaths and population", ["deaths", "population"])
    query = _take_rows(table, sheet, header)
    _provisional_years(table)
    other_groups = _name_columns(table)
    if query:
        supply(table, **_limits(table, query))
    else:
        table.warn(
            "the notes under the table are gone. If the query was limited to some "
            "causes, places or people, name them with --set."
        )
    defaults = {"region": "US", "sex": "all", "age": "total"}
    supply(table, **{name: text for name, text in defaults.items() if name not in table.rows})
    let_user_name_region(table)
    if table.kind.name == "population":
        _once_for_all_causes(table)
    require_totals(table, [name for name in other_groups if name in table.columns])
    restore_hidden_rows(table, query, other_groups)
    recognise(table, "CDC WONDER", partial_ages=True, icd="icd10")
    return True


def _take_rows(table: Table, sheet: Sheet, header: int) -> list[str]:
    """Returns the lines of the footer's query, in whichever column they stand."""
    cells = sheet.cells
    notes = cells[list(map(words, sheet.head[header])).index("notes")]
    lines = next((column for _, column in cells.items() if (column == "---").any()), notes)
    end = next(iter(cells.index[lines == "---"]), len(cells) + 1)
    # Its totals include the rows that it suppresses, so they cannot be checked.
    wanted = (cells.index < end) & ~texts_where(notes.array, is_total)
    table.rows = body(table, Sheet("", cells[wanted]), [header])
    query = dropwhile("Query Parameters:".__ne__, lines.loc[end:])
    return list(takewhile("---".__ne__, query))[1:]


def _provisional_years(table: Table) -> None:
    """Only a year's label says that it is provisional, or not over: its code does not."""
    if "Year" not in table.columns:
        return
    table.leave_out(table.where("Year", lambda year: "partial" in year), "an unfinished year")
    table.rows["flags"] = table.rows.Year
    table.recode("flags", lambda year: "provisional" if "provisional" in year else "")
    table.recode("Year", lambda year: year.partition(" (")[0])


def _name_columns(table: Table) -> list[str]:
    """Returns the labels of the other groupings, such as race."""
    taken = {header.removesuffix(" Code") for headers in _COLUMNS.values() for header in headers}
    others = [c for c in table.columns if f"{c} Code" in table.columns and c not in taken]
    for name, headers in _COLUMNS.items():
        present = [header for header in headers if header in table.columns]
        table.drop(present[1:])
        table.rename(dict.fromkeys(present[:1], name))
    return others


def _filters(query: list[str]) -> dict[str, str]:
    """A long one runs over several lines."""
    lines = (" ".join(line.split()) for line in re.split(r"\n(?=[^:;()\n]+: )", "\n".join(query)))
    return dict(line.split(": ", 1) for line in lines if ": " in line and not _HARMLESS.match(line))


def _limits(table: Table, query: list[str]) -> dict[str, str]:
    """A filter of the query narrows every row, though no column shows it."""
    found = {}
    for name, value in _filters(query).items():
        column = next((c for c, names in _FILTERS.items() if re.fullmatch(names, name)), "subgroup")
        problem = f'the query is limited to "{name}: {value}"'
        if words(value) == "all":
            continue
        if _cuts_rows(table, column, value):
            remedy = "Export whole years, with causes and places grouped as finely as the limit"
            raise table.refusal(f"{problem}, so a row holds only part of its {column}", remedy)
        if _is_settled(table, column, name):
            continue
        by_name = column == "cause" and not name.endswith("Codes")
        if column in ("subgroup", "age") or ";" in value or by_name:
            remedy = advice("missing_column", name=column, HEADER=[])
            raise table.refusal(problem, "Group by age" if column == "age" else remedy)
        code = re.search(r"\((\d+)\)", value) if column == "region" else re.match(r"(\S+)", value)
        found[column] = code[1] if code else value
        if column == "year" and "provisional" in value:
            found["flags"] = "provisional"
    return found


def _cuts_rows(table: Table, column: str, value: str) -> bool:
    """Whether a filter is finer than the rows: months of a year, or some codes of a chapter."""
    if column == "year":
        unfinished = "partial" in value and column not in table.rows
        return unfinished or bool(re.search(r"\b[A-Z][a-z]{2}\.?, \d{4}", value))
    if column not in table.rows or column not in table.kind.columns:
        return False
    codes = table.distinct(column)
    if column == "region":
        return "State" in table.headers[column] and bool(re.search(r"\(\d{5}\)", value))
    if column == "cause":
        ranges = re.findall(r"(?:^|; )\*?([A-Z][-A-Z\d.]+) \(", value)
        kept = icd.parse(" ".join(ranges), "icd10")
        return bool(kept and any((icd.parse(code, "icd10") or kept) - kept for code in codes))
    return False


def _is_settled(table: Table, column: str, name: str) -> bool:
    """Whether a column of the file, or the user, already says what a filter does."""
    if column in table.rows or column in table.mapping.set or column not in table.kind.columns:
        return True
    return name in table.columns and (
        name in table.mapping.rename or table.rows[name].nunique() > 1
    )


def _once_for_all_causes(table: Table) -> None:
    table.drop(filter(_ABOUT_DEATHS.search, table.columns))
    group, first = frames.groups(table.rows, [c for c in table.rows.columns if c not in ORIGIN])
    table.leave_out(first[group] != table.rows.index, "the population, repeated for each cause")
