"""A grid of text cells, and the limits on its size."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from registry.domain.errors import Fault, InputError
from registry.methods.arrays import Ints

MAX_FILE_BYTES = 2 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_ROWS = 50_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 1_000_000_000
MAX_WORKBOOK_CELLS = 100_000_000
HEAD = 200  # rows in which the header and the layout are looked for
_BLANKS = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"


@dataclass(frozen=True)
class Sheet:
    """Columns are categorical and trimmed. The index is the row number that a user sees."""

    name: str
    cells: pd.DataFrame
    labels: dict[str, dict[str, str]] = field(default_factory=dict)  # of SPSS and Stata
    descriptions: dict[str, str] = field(default_factory=dict)  # their variable labels, by header
    percent_rows: dict[int, Ints] = field(default_factory=dict)  # by column: 0.12 shown as 12%
    hidden: bool = False

    @cached_property
    def head(self) -> dict[int, list[str]]:
        top = self.cells.iloc[:HEAD]
        columns = (c.cat.categories.take(c.array.codes).tolist() for _, c in top.items())
        return dict(zip(top.index, map(list, zip(*columns, strict=True)), strict=False))

    def row(self, number: int) -> list[str]:
        return self.head.get(number) or self.cells.loc[number].tolist()


def sheet_of(name: str, columns: Iterable[pd.Categorical]) -> Sheet:
    cells = pd.DataFrame(dict(enumerate(columns)), copy=False)
    return Sheet(name, cells.set_axis(pd.RangeIndex(1, len(cells) + 1)))


def column_of(values: Iterable[object], codes: Ints | slice = slice(None)) -> pd.Categorical:
    """The trimmed text of each value, or of those that `codes` picks."""
    texts = [(v if isinstance(v, str) else as_text(v)).strip(_BLANKS) for v in values]
    texts = [text if text.isascii() and text[:1] != "=" else _plain(text) for text in texts]
    merged, distinct = pd.factorize(np.array(texts, object))
    small = merged.astype(np.min_scalar_type(-len(distinct) - 1))
    return pd.Categorical.from_codes(small[codes], pd.Index(distinct, dtype=str), validate=False)


def _plain(text: str) -> str:
    """Without Excel's wrapping of ="01", and with accents joined to their letters."""
    return unicodedata.normalize("NFC", re.sub(r'^="(.*)"$', r"\1", text))


def as_text(value: object) -> str:
    """A typed cell as text that cannot be misread."""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value == value:
        text = str(int(value)) if value.is_integer() else repr(float(value))
        return f"{text}e0" if text[-4:-3] == "." else text  # 1.234 alone could be a thousand
    return "" if pd.isna(value) is True else str(value)


def refusal(file: str, problem: str, remedy: str, row: int | None = None) -> InputError:
    return InputError([Fault(file, problem, remedy, row)])


def check_size(file: str, rows: int, columns: int) -> None:
    for found, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise refusal(file, f"it has over {limit:,} {what}, the limit", "Split it by year")
