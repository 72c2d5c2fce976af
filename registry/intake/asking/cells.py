"""The role of each cell of a sheet, and a view of the sheet for a user who must point at some."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby

import pandas as pd

from registry.domain.errors import Fault
from registry.intake.table import Table


@dataclass(frozen=True)
class Role:
    sheet: str
    cells: str  # as a spreadsheet names them
    role: str  # a column of the kind, `heading` or `unused`
    evidence: str


def roles(table: Table) -> Iterator[Role]:
    """Neighbouring columns of one role are given together."""
    now = {old: new for new, old in table.headers.items() if new in table.kind.columns}
    renamed = {*table.asked.rename.values()}
    for area in table.areas:
        if area.header:
            cells = f"{area.header[0]}:{area.header[-1]}"
            yield Role(area.sheet, cells, "heading", "it stands above the figures")
        meant = ((at, now.get(name, name)) for at, name in sorted(area.columns.items()))
        runs = (
            (at - i, n if n in table.kind.columns else "unused") for i, (at, n) in enumerate(meant)
        )
        columns = sorted(area.columns)
        for (_, role), run in groupby(runs):
            width = len(list(run))
            first, last, columns = columns[0], columns[width - 1], columns[width:]
            cells = f"{letters(first)}{area.first_row}:{letters(last)}{area.last_row}"
            evidence = "named in the mapping" if role in renamed else area.evidence
            yield Role(area.sheet, cells, role, "" if role == "unused" else evidence)


def letters(position: int) -> str:
    return (letters(position // 26 - 1) if position > 25 else "") + chr(65 + position % 26)


def view(table: Table, questions: Sequence[Fault]) -> pd.DataFrame:
    """The sheet's first rows and those around the first question, under its columns' letters."""
    if not table.sheets:
        return pd.DataFrame()
    named = (s for s in table.sheets for q in questions[:1] if q.file.endswith(f"sheet {s.name}"))
    read = (s for s in table.sheets for area in table.areas[:1] if s.name == area.sheet)
    cells = next(chain(named, read, table.sheets)).cells
    top = table.areas[0].first_row + 2 if table.areas else 12
    around = [q.row + step for q in questions[:1] if q.row for step in (-1, 0, 1)]
    rows = cells[cells.index.isin([*range(max(top - 14, 0), top + 1), *around])].astype(str)
    rows = rows.replace(r"(?<=\d)e0$", "", regex=True)  # the mark of a typed number
    rows.columns = list(map(letters, range(rows.shape[1])))
    return rows[(rows != "").any(axis=1)]
