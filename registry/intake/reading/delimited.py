"""Delimited text: its delimiter and its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

import numpy as np
import pandas as pd

from registry.domain.errors import Caution, InputError, counted
from registry.intake.mapping import Mapping
from registry.intake.reading import limits, quotes
from registry.intake.reading.content import SAMPLE
from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.sheet import (
    HEAD,
    Sheet,
    column_of,
    column_of_repeats,
    sheet_of,
    trimmed,
)
from registry.intake.reading.stream import Stream, batch_of, header_in
from registry.intake.reading.text import Text
from registry.intake.texts import texts_of

SPACES = r"\s+"
# In order of preference: a comma may be a decimal mark, so it yields to the others.
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_UNCLOSED = "EOF inside string"
_TOO_WIDE = "the row has more cells than those above"
_QUOTE_IT = "Put quotes around text with a delimiter in it"


def read(text: Text, delimiter: str | None) -> Sheet:
    data = quotes.unwrapped(text.whole())
    delimiter = delimiter or _delimiter(_lines(data))
    file, data = text.content.file, quotes.mended(data, delimiter)
    if _has_row_names(_lines(data)[:4], delimiter):
        data = b"row" + (b" " if delimiter == SPACES else delimiter.encode()) + data
    last = data[max(len(data) - SAMPLE, 0) :].decode(errors="ignore").splitlines()[-HEAD:]
    width = max([*_widths(_lines(data), delimiter), *_widths(last, delimiter), 1])
    check_size(file, text.lines, width)
    varied = _varied_columns(data, delimiter)
    try:
        cells = _parsed(data, delimiter, ["O" if i in varied else "category" for i in range(width)])
    except pd.errors.ParserError as error:
        raise _located(file, error, 1) from None
    return sheet_of("", (_column(column) for _, column in cells.items()))


def _has_row_names(lines: list[str], delimiter: str) -> bool:
    """R's `write.table` numbers the rows, in a column that has no header."""
    header, *others = _widths(lines, delimiter) or [0]
    numbered = [line[:3] for line in lines[1:]] == ['"1"', '"2"', '"3"']
    return numbered and set(others) == {header + 1}


def stream(text: Text, mapping: Mapping) -> Stream:
    """A file of records as a stream, which parses only the columns that are wanted."""
    file, first = text.content.file, next(text.blocks(), b"")
    lines = _lines(first)
    delimiter = mapping.delimiter or _delimiter(lines)
    try:
        top = enumerate(_rows(lines, delimiter), 1)
        head = {row: column_of(cells).tolist() for row, cells in top}
    except csv.Error:
        raise refusal(file, "a quote is never closed", "Close or remove it") from None
    header_row, header = header_in(head, mapping.header_rows)
    width = max([len(header), *(len(cells) for row, cells in head.items() if row < header_row)])
    check_size(file, 0, width)

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        types = ["O" if i in positions else "S1" for i in range(width)]  # one byte of the others
        row, joined = 1, 0
        for cells, line_count in _parsed_blocks(text, delimiter, types):
            batch = batch_of(
                positions, (column_of_repeats(cells[i].to_numpy()) for i in positions), row
            )
            if (beyond := np.flatnonzero(cells[width].array != "")).size:
                raise refusal(file, _TOO_WIDE, _QUOTE_IT, row + int(beyond[0]))
            row, joined = row + len(cells), joined + line_count - len(cells)
            yield batch.loc[header_row + 1 :]
        caution = Caution(
            f"quotes join {counted(joined, 'line')} to the line above. If they are records, "
            "they were not counted: look for a quote that is not closed."
        )
        if joined > 0 and caution not in text.decoder.notes:
            text.decoder.notes.append(caution)

    return Stream("", header, batches, header_row=header_row)


def _parsed_blocks(
    text: Text, delimiter: str, types: list[str]
) -> Iterator[tuple[pd.DataFrame, int]]:
    """Each block's cells and number of lines. A block that ends inside quotes joins the next."""
    data, row, unclosed = b"", 1, None
    for block in text.blocks():
        data += block
        try:
            cells = _parsed(data, delimiter, types)
        except pd.errors.ParserError as error:
            unclosed = _located(text.content.file, error, row)
            if _UNCLOSED not in str(error) or len(data) > 2 * limits.MAX_LINE_BYTES:
                break
        else:
            yield cells, max(data.count(b"\n"), data.count(b"\r")) + (data[-1] not in b"\r\n")
            data, row, unclosed = b"", row + len(cells), None
    if unclosed:
        raise unclosed


def _parsed(data: bytes, delimiter: str, types: list[str]) -> pd.DataFrame:
    """The cells, with a spare last column that shows the rows that are too long."""
    cells = pd.read_csv(
        io.BytesIO(data),
        sep=delimiter,
        header=None,
        names=range(len(types) + 1),
        dtype=dict(enumerate([*types, "category"])),
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=delimiter != "\t",
    )
    if not isinstance(cells.index, pd.RangeIndex):  # pandas' answer to a first row that is longer
        raise pd.errors.ParserError("line 1")
    return cells


def _located(file: str, error: Exception, first_row: int) -> InputError:
    line = re.search(r"(line|row) (\d+)", str(error))
    row = first_row - 1 + int(line[2]) + (line[1] == "row") if line else None
    if _UNCLOSED in str(error):
        return refusal(file, "a quote is never closed", "Close or remove it", row)
    return refusal(file, _TOO_WIDE, _QUOTE_IT, row)


def _column(cells: pd.Series) -> pd.Categorical:
    if not isinstance(column := cells.array, pd.Categorical):
        return column_of(cells.tolist())
    texts = texts_of(column)
    if trimmed(texts) == texts and column.codes.min(initial=0) >= 0:
        return column
    # The code of a cell that a short row lacks is -1, which picks the "" added last.
    return column_of([*texts, ""], column.codes)


def _varied_columns(data: bytes, delimiter: str) -> set[int]:
    """The columns whose cells seldom repeat. pandas is slow to make categories of them."""
    lines = data[:SAMPLE].splitlines()[HEAD:-1][:2000]
    columns = zip(*(line.split(delimiter.encode()) for line in lines), strict=False)
    return {i for i, cells in enumerate(columns) if len(set(cells)) > 0.8 * len(cells)}


def _lines(data: bytes) -> list[str]:
    return list(islice(io.StringIO(data[:SAMPLE].decode(errors="ignore"), newline=None), HEAD))


def _rows(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == SPACES:
        return [line.split() for line in lines]
    return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter not in " \t"))


def _widths(lines: list[str], delimiter: str) -> list[int]:
    try:
        return [len(row) for row in _rows(lines, delimiter)]
    except csv.Error:
        return []


def _delimiter(lines: list[str]) -> str:
    """The delimiter that cuts the most rows into the same number of cells."""
    if lines and (declared := re.fullmatch(r'"?sep=([\t -!#-~])"?\n', lines[0])):
        return declared[1]
    scores = np.array([_regularity(lines, delimiter) for delimiter in _DELIMITERS])
    best = scores.max(axis=0)
    return _DELIMITERS[(scores >= 0.8 * best).any(axis=1).argmax()] if best[0] >= 1 else ","


def _regularity(lines: list[str], delimiter: str) -> tuple[float, float]:
    """The most rows of one width: in all, and in a row, since notes have commas here and there."""
    widths = _widths(lines, delimiter)
    in_all = max(Counter(width for width in widths if width > 1).values(), default=0)
    in_a_row = max((len(list(run)) for width, run in groupby(widths) if width > 1), default=0)
    handicap = 3 if delimiter == SPACES else 1
    return in_all / handicap, in_a_row / handicap
