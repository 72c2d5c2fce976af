"""The keys of withheld figures, kept by indicator."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import RESULT
from registry.methods.arrays import Bools


@dataclass
class Withheld:
    """Among small areas they are millions, and each question is about one indicator."""

    _keys: dict[str, list[pd.DataFrame]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self._keys)

    def add(self, rows: pd.DataFrame) -> None:
        if len(rows):
            keys = rows[RESULT]
            for code in (codes := frames.distinct(keys.indicator)):
                alike = keys[keys.indicator == code] if len(codes) > 1 else keys
                self._keys.setdefault(code, []).append(alike)

    def of(self, code: str) -> pd.DataFrame | None:
        if len(parts := self._keys.get(code, [])) > 1:
            parts[:] = [frames.concat(parts)]
        return parts[0] if parts else None

    def add_from(self, other: "Withheld", codes: Collection[str], years: Collection[int]) -> None:
        """Another's keys of those indicators, for the periods that end in those years."""
        for code in codes:
            if (keys := other.of(code)) is not None:
                self.add(keys[keys.year.isin(years)])

    def copy(self) -> "Withheld":
        return Withheld({code: [*parts] for code, parts in self._keys.items()})

    def holds(self, table: pd.DataFrame) -> Bools:
        """For each of one indicator's figures."""
        keys = self.of(table.indicator.iloc[0])
        return np.zeros(len(table), bool) if keys is None else frames.find(table, keys, RESULT) >= 0
