"""A sheet in which each cell has a type, as a reader sees it who does not speak the language."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from registry.intake.parsing.ages import is_age
from registry.intake.parsing.numbers import parse_number
from registry.intake.parsing.terms import is_sex, is_unknown, reads_as_total
from registry.intake.parsing.text import attempt
from registry.intake.parsing.times import is_time
from registry.intake.reading.sheet import Sheet
from registry.intake.texts import texts_of
from registry.methods.arrays import Bools, Ints

Texts = NDArray[np.object_]
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d+)?(?:e0)?", re.ASCII)
_YEAR = re.compile(r"(?:1[89]\d\d|20\d\d|2100)(?:\.0)?(?: ?\(?[bepr]\)?|\*+| \d\)?)?")
_LONGEST_LABEL = 60


class Cell(IntEnum):
    EMPTY = 0
    NUMBER = 1
    YEAR = 2  # which may be a count too
    SIGN = 3  # for a figure that is missing or suppressed
    AGE = 4  # other than a bare number
    SEX = 5
    DATE = 6  # or a period
    TOTAL = 7  # or unknown, which likewise fits any dimension
    TEXT = 8


def type_of(text: str) -> Cell:
    if not text:
        return Cell.EMPTY
    if len(text) < 10 and _YEAR.fullmatch(text):
        return Cell.YEAR
    if _PLAIN_NUMBER.fullmatch(text):
        return Cell.NUMBER
    return Cell.TEXT if len(text) > _LONGEST_LABEL else _type_of_label(text)


def is_padded(text: str) -> bool:
    return text[:1] == "0" and text[1:2].isdigit()


@lru_cache(maxsize=2**14)
def _type_of_label(text: str) -> Cell:
    if text.lower() == "f":  # Statistics Canada's sign is the rarer meaning
        return Cell.SEX
    if number := attempt(parse_number, text, "."):
        return Cell.SIGN if np.isnan(number.value) else Cell.NUMBER
    if reads_as_total(text) or is_unknown(text):
        return Cell.TOTAL
    tests = ((Cell.SEX, is_sex), (Cell.DATE, is_time), (Cell.AGE, is_age))
    return next((found for found, test in tests if test(text)), Cell.TEXT)


@dataclass(frozen=True)
class Grid:
    name: str
    numbers: Ints  # of the rows, as a user sees them
    texts: Texts
    types: NDArray[np.uint8]
    first_column: int = 0  # in the sheet

    @classmethod
    def of(cls, sheet: Sheet) -> "Grid":
        shape = sheet.cells.shape
        texts, types = np.empty(shape, object), np.empty(shape, np.uint8)
        for i, column in enumerate(sheet.columns):
            distinct, codes = texts_of(column), column.codes
            texts[:, i] = np.array(distinct, object)[codes]
            types[:, i] = np.array([type_of(text) for text in distinct], np.uint8)[codes]
        return cls(sheet.name, sheet.cells.index.to_numpy(), texts, types)

    def holds(self, where: Any, *types: Cell) -> Bools:
        return np.isin(self.types[where], types)

    def line(self, row: int) -> list[str]:
        """The cells of a row that are not empty."""
        return [text for text in self.texts[row] if text]

    def columns(self, start: int, end: int) -> "Grid":
        texts, types = self.texts[:, start:end], self.types[:, start:end]
        return Grid(self.name, self.numbers, texts, types, self.first_column + start)
