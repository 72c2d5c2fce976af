"""A grid of text cells."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fnmatch import fnmatch
from functools import cached_property

import numpy as np
import pandas as pd

from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.reading.limits import refusal
from registry.intake.texts import categorical
from registry.methods.arrays import Ints

HEAD = 200  # rows in which the header and the layout are looked for
_BLANKS = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"


@dataclass(frozen=True)
class Sheet:
    """Columns are categorical and trimmed. The index is the row number that a user sees."""

    name: str
    cells: pd.DataFrame
    labels: dict[str, dict[str, str]] = field(default_factory=dict)  # of SPSS and Stata
    descriptions: dict[str, str] = field(default_factory=dict)  # their variable labels, by header

    @cached_property
    def columns(self) -> list[pd.Categorical]:
        return [column.array for _, column in self.cells.items()]

    @cached_property
    def head(self) -> dict[int, list[str]]:
        """The cells of the first rows, by row number."""
        columns = (np.asarray(each.categories)[each.codes[:HEAD]] for each in self.columns)
        return dict(zip(self.cells.index, map(list, zip(*columns, strict=True)), strict=False))

    def row(self, number: int) -> list[str]:
        return self.head.get(number) or self.cells.loc[number].tolist()


def sheet_of(name: str, columns: Iterable[pd.Categorical]) -> Sheet:
    cells = pd.DataFrame(dict(enumerate(columns)), copy=False)
    cells.index = pd.RangeIndex(1, len(cells) + 1)
    return Sheet(name, cells)


def column_of(values: Iterable[object], codes: Ints | slice = slice(None)) -> pd.Categorical:
    """The trimmed text of each value, or of those that `codes` picks."""
    return categorical(np.array(trimmed(values), object), codes)


def column_of_repeats(values: np.ndarray | pd.Series) -> pd.Categorical:
    """As `column_of`, but each distinct value is turned into text once."""
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    return column_of(distinct.tolist(), np.asarray(codes))


def trimmed(values: Iterable[object]) -> list[str]:
    texts = [(v if isinstance(v, str) else as_text(v)).strip(_BLANKS) for v in values]
    return [text if text.isascii() and text[:1] != "=" else _plain(text) for text in texts]


def _plain(text: str) -> str:
    """The text without Excel's wrapping of ="01", and with accents joined to their letters."""
    text = text.encode(errors="replace").decode()  # JSON can spell half a character
    return unicodedata.normalize("NFC", re.sub(r'^="(.*)"$', r"\1", text))


def as_text(value: object) -> str:
    """A typed cell as text that cannot be misread."""
    if isinstance(value, str):
        return value
    if isinstance(value, Decimal):
        value = float(value)
    if isinstance(value, float) and value == value:
        text = str(int(value)) if value.is_integer() else repr(float(value))
        return f"{text}e0" if text[-4:-3] == "." else text  # 1.234 alone could be a thousand
    return "" if pd.isna(value) is True else str(value)


def chosen_names(file: str, names: list[str], patterns: list[str]) -> list[str]:
    """The tables that `--sheet` picks, in a file that holds tables by name."""
    if not names:
        raise refusal(file, "it holds no table", "Check how it was made")
    if not patterns and len(names) > 1:
        problem = f"it holds several tables ({listed(names, 20)})"
        raise refusal(file, problem, advice("several_sheets", SHEETS=names))
    if found := [name for name in names if is_named(name, patterns or ["*"])]:
        return found
    raise refusal(file, "it has no such sheet", f"Choose among its sheets: {listed(names, 20)}")


def is_named(name: str, patterns: list[str]) -> bool:
    return any(name == pattern or fnmatch(name, pattern) for pattern in patterns)
