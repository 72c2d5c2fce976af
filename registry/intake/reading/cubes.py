"""A cube, which has a value for each combination of its dimensions, as one long sheet."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from registry.intake.reading import limits
from registry.intake.reading.limits import check_limit
from registry.intake.reading.sheet import Sheet, column_of, sheet_of

# Regions and causes are best known by their codes; sexes and ages, by their labels.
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

    def columns(self) -> list[tuple[str, list[str]]]:
        wanted = self.is_place or _CODED.search(self.name)
        # Codes that only number the labels would change from one extract to the next.
        numbers = ([str(i + first) for i in range(len(self.codes))] for first in (0, 1))
        telling = len(self.codes) == len(self.labels) and self.codes not in (self.labels, *numbers)
        if wanted and telling:
            return [(f"{self.name} code", self.codes), (self.name, self.labels)]
        return [(self.name, self.labels)]


def cell_count(file: str, sizes: Sequence[int]) -> int:
    check_limit(file, len(sizes), 50, "dimensions", "Check the download")
    cells = math.prod(sizes)
    check_limit(file, cells, limits.MAX_CUBE_CELLS, "cells", "Download fewer years or regions")
    return cells


def long_sheet(
    name: str,
    dimensions: Sequence[Dimension],
    figures: dict[str, pd.Categorical],
    titles: Sequence[str] = (),
    footnotes: Sequence[str] = (),
) -> Sheet:
    """Titles, a header, a row for each cell, then notes. The last dimension changes fastest."""
    cells = run = math.prod(len(each.labels) for each in dimensions)
    titles = [text for text in dict.fromkeys(titles) if text]
    footnotes = ["", *footnotes] if footnotes else []
    columns: list[pd.Categorical] = []

    def add(header: str, texts: list[str], codes: np.ndarray) -> None:
        above, below = ([""] * len(each) if columns else each for each in (titles, footnotes))
        margins = np.arange(len(above) + 1 + len(below), dtype=np.int32) + len(texts)
        order = np.concatenate([margins[: len(above) + 1], codes, margins[len(above) + 1 :]])
        columns.append(column_of([*texts, *above, header, *below], order))

    for dimension in dimensions:
        size = len(dimension.labels)
        run //= size
        codes = np.tile(np.arange(size, dtype=np.int32).repeat(run), cells // (run * size))
        for header, texts in dimension.columns():
            add(header, texts, codes)
    for header, column in figures.items():
        add(header, column.categories.tolist(), column.codes)
    return sheet_of(name, columns)
