"""A cube, which has a value for each combination of its dimensions, as one long sheet."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from registry.intake.parsing import lexicon
from registry.intake.parsing.text import words
from registry.intake.reading import limits
from registry.intake.reading.limits import check_limit
from registry.intake.reading.sheet import Sheet, column_of, sheet_of

# Regions and causes are best known by their codes; sexes and ages, by their labels.
_BY_CODE = ("region", "cause")
_CODED = re.compile(
    r"geo|r[eé]gi[oó]|area|count(r?y|ies)|municip|provin|d[eé]part|[ck]omm?un|alue|omr[aå]de"
    r"|caus|icd|diagnos|orsak|[aå]rsa[kg]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Dimension:
    name: str
    labels: list[str]
    codes: list[str] = field(default_factory=list)
    is_place: bool = False

    def columns(self, renames: dict[str, str]) -> list[tuple[str, list[str]]]:
        """The headers and texts of its labels and, for a region or a cause, of its codes."""
        name, labels, codes = self.name, self.labels, self.codes
        # Codes that only number distinct labels would change from one extract to the next.
        numbers = [[str(i + first) for i in range(len(codes))] for first in (0, 1)]
        idle = codes == labels or (codes in numbers and len(set(labels)) == len(labels))
        if idle or len(codes) != len(labels):
            return [(name, labels)]
        if any(words(old) == words(name) and new in _BY_CODE for old, new in renames.items()):
            return [(name, codes), (f"{name} label", labels)]
        hinted = lexicon.mentions(name, *(f"columns.{column}" for column in _BY_CODE))
        if self.is_place or hinted or _CODED.search(name):
            return [(f"{name} code", codes), (name, labels)]
        return [(name, labels)]


def cell_count(file: str, sizes: Sequence[int]) -> int:
    check_limit(file, len(sizes), 50, "dimensions", "Check the download")
    cells = math.prod(sizes)
    check_limit(file, cells, limits.MAX_CUBE_CELLS, "cells", "Download fewer years or regions")
    return cells


def long_sheet(
    name: str,
    dimensions: Sequence[Dimension],
    figures: dict[str, pd.Categorical],
    titles: Sequence[str],
    renames: dict[str, str],
) -> Sheet:
    """Titles, a header, then a row for each cell. The last dimension changes fastest."""
    cells = run = math.prod(len(each.labels) for each in dimensions)
    titles = [text for text in dict.fromkeys(titles) if text]
    columns: list[pd.Categorical] = []

    def add(header: str, texts: list[str], codes: np.ndarray) -> None:
        top = [*([""] * len(titles) if columns else titles), header]
        order = np.concatenate([np.arange(len(top), dtype=np.int32) + len(texts), codes])
        columns.append(column_of([*texts, *top], order))

    for dimension in dimensions:
        size = len(dimension.labels)
        run //= size
        codes = np.tile(np.arange(size, dtype=np.int32).repeat(run), cells // (run * size))
        for header, texts in dimension.columns(renames):
            add(header, texts, codes)
    for header, column in figures.items():
        add(header, column.categories.tolist(), column.codes)
    return sheet_of(name, columns)
