"""A table with one header, which can be read a batch of rows and a few columns at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.sheet import Sheet, column_of, column_of_repeats, sheet_of

BATCH_ROWS = 200_000
_DATE = re.compile(r"(\d\d?\D{3,20}|\D{3,10} \d\d?, )\d{4}")  # with its month in words


@dataclass(frozen=True)
class Stream:
    """A batch has the cells of a `Sheet`: columns by position, and the index of row numbers."""

    name: str
    header: list[str]
    batches: Callable[[Sequence[int]], Iterator[pd.DataFrame]]  # of the columns at these positions
    rows: int = 0  # if known without reading them
    labels: dict[str, dict[str, str]] = field(default_factory=dict)
    descriptions: dict[str, str] = field(default_factory=dict)
    header_row: int = 1  # 0 if the first line is already a row
    close: Callable[[], None] = lambda: None

    def whole(self, file: str) -> Sheet:
        check_size(file, self.rows, len(self.header))
        columns, rows = [[column_of([name])] for name in self.header], 0
        for batch in self.batches(range(len(columns))):
            check_size(file, rows := rows + len(batch), len(columns))
            for parts, (_, cells) in zip(columns, batch.items(), strict=True):
                parts.append(cells.array)
        sheet = sheet_of(self.name, map(pd.api.types.union_categoricals, columns))
        cells = sheet.cells.set_axis(sheet.cells.index + (self.header_row - 1))
        return replace(sheet, cells=cells, labels=self.labels, descriptions=self.descriptions)


def batch_of(positions: Sequence[int], columns: Iterable[pd.Categorical], row: int) -> pd.DataFrame:
    cells = pd.DataFrame(dict(zip(positions, columns, strict=True)), copy=False)
    return cells.set_axis(pd.RangeIndex(row, row + len(cells)))


def typed_batches(
    file: str, positions: Sequence[int], frames: Iterable[pd.DataFrame]
) -> Iterator[pd.DataFrame]:
    """Typed values as text. Rows are numbered as they would be in a CSV file."""
    row = 2
    for frame in frames:
        yield batch_of(positions, (_as_text(file, column) for _, column in frame.items()), row)
        row += len(frame)
        check_size(file, row - 2)


def _as_text(file: str, column: pd.Series) -> pd.Categorical:
    try:
        return column_of_repeats(column)
    except TypeError:
        raise refusal(file, f"column {column.name} holds lists", "Give one value a cell") from None


def from_frame(file: str, frame: pd.DataFrame) -> Stream:
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        size, wanted = 5 * BATCH_ROWS, frame.iloc[:, list(positions)]
        parts = (wanted.iloc[start : start + size] for start in range(0, len(frame), size))
        return typed_batches(file, positions, parts)

    return Stream("", [str(header) for header in frame.columns], batches, len(frame))


def header_in(head: dict[int, list[str]], header_rows: list[int]) -> tuple[int, list[str]]:
    """The first full row, unless it has figures: a record must not be shown as a header."""
    if header_rows:
        return header_rows[-1], head.get(header_rows[-1], [])
    used = {row: [cell for cell in cells if cell] for row, cells in head.items()}
    fullest = max(map(len, used.values()), default=0)
    row = next((row for row, cells in used.items() if len(cells) >= 0.7 * fullest), 1)
    cells = head.get(row, [])
    if any(sum(map(str.isdigit, cell)) > len(cell) / 2 or _DATE.fullmatch(cell) for cell in cells):
        width = max(i + 1 for cells in head.values() for i, cell in enumerate(cells) if cell)
        return row - 1, [f"column {i + 1}" for i in range(width)]
    return row, cells


def from_sheet(sheet: Sheet, header_rows: list[int]) -> Stream:
    row, header = header_in(sheet.head, header_rows)

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        yield sheet.cells.loc[row + 1 :, list(positions)]

    return Stream(sheet.name, header, batches, header_row=row)
