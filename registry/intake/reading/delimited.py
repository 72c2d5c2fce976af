"""Text files: their encoding, their delimiter and their cells."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import groupby, islice

import numpy as np
import pandas as pd

from registry.intake.reading.sheet import HEAD, Sheet, check_size, column_of, refusal, sheet_of

SPACES = r"\s+"
_SAMPLE = 2**19  # bytes, from which the layout is judged
# In order of preference: a comma may be a decimal mark, so it yields to the others.
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = set("àâäáãåæçéèêëíîïñóôöõøœùúûüÿß\xa0’‘“”«»–—…°ºª€©§·")


def read(
    file: str, data: bytes, encoding: str | None, delimiter: str | None, notes: list[str]
) -> Sheet:
    data = _as_utf8(file, data, encoding, notes)
    lines = list(islice(io.StringIO(data[:_SAMPLE].decode(errors="ignore"), newline=None), HEAD))
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\n', lines[0])):
        delimiter = delimiter or declared[1]
    delimiter = delimiter or _delimiter(lines)
    width = max(_widths(lines, delimiter), default=1)
    check_size(file, data.count(b"\n"), width)
    varied = _varied_columns(data, delimiter)
    try:
        cells = pd.read_csv(
            io.BytesIO(data),
            sep=delimiter,
            header=None,
            names=range(width + 1),
            dtype={i: object if i in varied else "category" for i in range(width + 1)},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=delimiter != "\t",
        )
    except pd.errors.ParserError as error:
        line = re.search(r"(line|row) (\d+)", str(error))
        row = int(line[2]) + (line[1] == "row") if line else None
        if "EOF inside string" in str(error):
            raise refusal(file, "a quote is never closed", "Close or remove it", row) from None
        problem = "the row has more cells than those above"
        raise refusal(file, problem, "Put quotes around text with a delimiter in it", row) from None
    return sheet_of("", (_column(cells.pop(i)) for i in range(width + 1)))


def _column(cells: pd.Series) -> pd.Categorical:
    if cells.dtype == object:
        return column_of(cells.tolist())
    # The code of a cell that a short row lacks is -1, which picks the "" added last.
    return column_of([*cells.cat.categories.tolist(), ""], cells.array.codes)


def _varied_columns(data: bytes, delimiter: str) -> set[int]:
    """Those whose cells seldom repeat. pandas is slow to make categories of them."""
    lines = data[:_SAMPLE].splitlines()[HEAD:-1][:2000]
    columns = zip(*(line.split(delimiter.encode()) for line in lines), strict=False)
    return {i for i, cells in enumerate(columns) if len(set(cells)) > 0.8 * len(cells)}


def _as_utf8(file: str, data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
    encoding = next(marked, encoding)
    if encoding is None and data[:400].count(0) > len(data[:400]) // 3:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    if encoding or not data.isascii():
        try:
            data = data.decode(encoding or "utf-8").encode()
        except (UnicodeError, LookupError):
            if encoding:
                raise refusal(file, f"it is not {encoding} text", "Check --encoding") from None
            data = _legacy(file, data).encode()
            notes.append("Read as Windows-1252 text; --encoding names another code page.")
    if b"\0" in data:
        raise refusal(file, "it is not a table in a known format", "Save it as CSV or xlsx")
    return data.rstrip(b"\x1a")


def _legacy(file: str, data: bytes) -> str:
    """Windows-1252 if that gives Western European text. Others are for the user to name."""
    text = data.decode("cp1252", errors="replace")
    odd = [char for char in set(text) if not char.isascii() and char.lower() not in _WESTERN]
    mixed = re.search("[ÃÂ][\xa0-\xbf]", text)  # UTF-8 read as a code page
    if b"\0" in data or not (odd or mixed):
        return text
    from charset_normalizer import from_bytes

    guess = from_bytes(data[:_SAMPLE]).best()
    first = mixed.start() if mixed else min(map(text.index, odd))
    raise refusal(
        file,
        "the encoding is ambiguous: it is neither UTF-8 nor Western European Windows text",
        f"Save it as UTF-8, or name it, as in --encoding {guess.encoding if guess else 'cp1250'}",
        text.count("\n", 0, first) + 1,
    )


def _widths(lines: list[str], delimiter: str) -> list[int]:
    if delimiter == SPACES:
        return [len(line.split()) for line in lines]
    try:
        return [len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]
    except csv.Error:
        return []


def _delimiter(lines: list[str]) -> str:
    """The one that cuts the most rows into the same number of cells."""
    scores = np.array([_regularity(lines, delimiter) for delimiter in _DELIMITERS])
    best = scores.max(axis=0)
    return _DELIMITERS[(scores >= 0.8 * best).any(axis=1).argmax()] if best[0] >= 1 else ","


def _regularity(lines: list[str], delimiter: str) -> tuple[float, float]:
    """Rows of one width: in all, and in a row, since long notes have commas here and there."""
    widths = _widths(lines, delimiter)
    in_all = max(Counter(width for width in widths if width > 1).values(), default=0)
    in_a_row = max((len(list(run)) for width, run in groupby(widths) if width > 1), default=0)
    handicap = 3 if delimiter == SPACES else 1
    return in_all / handicap, in_a_row / handicap
