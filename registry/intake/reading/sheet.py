"""A grid of text cells, and the limits on its size."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property

import pandas as pd

from registry.domain import frames
from registry.domain.errors import Fault, InputError

MAX_FILE_BYTES = 2 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_ROWS = 50_000_000
MAX_COLUMNS = 5_000
MAX_WORKBOOK_CELLS = 100_000_000
HEAD = 200  # rows in which the header and the layout are looked for


@dataclass(frozen=True)
class Sheet:
    """Columns are categorical and trimmed. The index is the row number that a user sees."""

    name: str
    cells: pd.DataFrame
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # of SPSS and Stata

    @cached_property
    def head(self) -> dict[int, list[str]]:
        top = self.cells.iloc[:HEAD]
        return dict(zip(top.index, top.to_numpy(object).tolist(), strict=True))


def sheet_of(name: str, cells: pd.DataFrame) -> Sheet:
    """From categorical columns of text."""
    trimmed = {i: frames.recode(cells[column], _trim) for i, column in enumerate(cells.columns)}
    return Sheet(name, pd.DataFrame(trimmed, index=pd.RangeIndex(1, len(cells) + 1), copy=False))


def _trim(text: str) -> str:
    text = text.strip().strip("\ufeff\u200b")
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text  # Excel's ="01"


def as_text(value: object) -> str:
    """A typed cell as text that cannot be misread."""
    if isinstance(value, str | date | time | timedelta | bool):
        return "" if value is pd.NaT else str(value)
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(float(value))
        return f"{text}e0" if text[-4:-3] == "." else text  # 1.234 alone could be a thousand
    return str(value)


def refusal(file: str, problem: str, remedy: str, row: int | None = None) -> InputError:
    return InputError([Fault(file, problem, remedy, row)])


def check_size(file: str, rows: int, columns: int) -> None:
    for found, limit, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if found > limit:
            raise refusal(file, f"it has over {limit:,} {what}, the limit", "Split it by year")
