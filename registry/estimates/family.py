"""What a family of indicators declares about itself."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import pandas as pd

from registry.domain.classifications import Classifications
from registry.domain.settings import Settings
from registry.estimates.inputs import Inputs

LIFE_TABLE_SETTINGS = (
    "life_table.method",
    "life_table.a0",
    "life_table.open_age",
    "life_table.min_person_years",
)


@dataclass(frozen=True)
class Indicator:
    code: str
    unit: str
    name: str
    name_fr: str
    meaning: str


@dataclass(frozen=True)
class Family:
    """Indicators that are computed together, for a region and a period at a time.

    `reads`, `settings`, `classifications` and `version` make up a result's fingerprint: whatever
    `compute` uses must be listed there, or a change to it would go unnoticed.
    """

    name: str
    version: int  # raise it whenever the figures change
    indicators: tuple[Indicator, ...]
    compute: Callable[[Inputs], Iterable[pd.DataFrame]]
    needs: tuple[str, ...]  # it has nothing to say without one of these kinds
    reads: tuple[str, ...]
    settings: tuple[str, ...]
    classifications: tuple[str, ...] = ("regions", "causes")
    by_wave: bool = False  # its periods run from wave to wave, not over pooled years
    reads_siblings: Callable[[Classifications, Settings], bool] = lambda *_: False
    life_tables: Callable[[Inputs], Iterable[pd.DataFrame]] | None = None
