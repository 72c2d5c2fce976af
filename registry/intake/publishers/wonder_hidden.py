"""The rows that CDC WONDER leaves out of a download, unless asked to show them."""

import pandas as pd

from registry.domain import frames
from registry.domain.errors import counted
from registry.intake.table import Table

_KEYS = ("region", "year", "sex", "age", "cause")
_MOST_ROWS = 5_000_000
_SHOW = "Export it again with Show Zero Values and Show Suppressed Values"


def restore_hidden_rows(table: Table, query: list[str], groupings: list[str]) -> None:
    """Give each sum all its terms. One that is hidden may be 1 to 9 deaths, and is no zero."""
    if "Show Suppressed: True" in query:
        return
    if table.mapping.complete and query:
        problem = "the download hides its suppressed rows, so absent rows are not zeros"
        raise table.refusal(problem, f"{_SHOW}, or leave out --complete")
    summed = [table.column(name).removesuffix(" Code") for name in table.mapping.sum]
    coded = "cause" in table.rows and "Chapter" not in table.headers.get("cause", "Chapter")
    terms = list(dict.fromkeys([*summed, "cause"] if coded else summed))  # codes add up to causes
    if not terms or table.mapping.complete:
        return
    keys = [name for name in dict.fromkeys([*_KEYS, *groupings, *terms]) if name in table.rows]
    hidden = _absent(table, keys, terms)
    suppressed = "Show Zero Values: True" in query
    hidden[table.column(table.kind.value)] = frames.constant("x" if suppressed else "", len(hidden))
    table.rows = frames.concat([table.rows, hidden])
    if len(hidden):
        what = "suppressed" if suppressed else "missing, since each may be zero or suppressed"
        rows = counted(len(hidden), "row")
        table.warn(f"the download hides {rows}, taken as {what}. {_SHOW}.")


def _absent(table: Table, keys: list[str], terms: list[str]) -> pd.DataFrame:
    """Each row's cell with each other value of the `terms`, where the file has no such row."""
    rows = table.rows
    for term in terms:
        columns = [name for name in (term, f"{term} Code") if name in rows]
        cells = rows.drop_duplicates([key for key in keys if key != term]).drop(columns=columns)
        within = ["year"] if term in ("Month", "MMWR Week") else []  # their labels name the year
        values = rows[[*within, *columns]].drop_duplicates([*within, term])
        if len(cells) * len(values) > _MOST_ROWS:
            raise table.refusal("the download hides most of its rows", _SHOW)
        rows = cells.merge(values, on=within) if within else cells.merge(values, how="cross")
    return rows[frames.find(rows, table.rows, keys) < 0].reset_index(drop=True)
