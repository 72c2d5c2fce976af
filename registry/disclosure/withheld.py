"""The keys of withheld figures, kept by indicator."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from registry.domain import frames
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.methods.arrays import Bools


@dataclass
class Withheld:
    """Among small areas they are millions, and each question is about one indicator."""

    _keys: dict[str, list[Rows]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self._keys)

    def add(self, rows: Rows) -> None:
        for code, keys in frames.by(rows[RESULT], "indicator").items():
            self._keys.setdefault(code, []).append(keys)

    def of(self, code: str) -> Rows | None:
        if len(parts := self._keys.get(code, [])) > 1:
            parts[:] = [Rows.concat(parts)]
        return parts[0] if parts else None

    def add_from(self, other: "Withheld", codes: Collection[str], years: Collection[int]) -> None:
        """Another's keys of those indicators, for the periods that end in those years."""
        for code in codes:
            if (keys := other.of(code)) is not None:
                self.add(keys[np.isin(keys.year, [*years])])

    def copy(self) -> "Withheld":
        return Withheld({code: [*parts] for code, parts in self._keys.items()})

    def holds(self, table: Rows) -> Bools:
        """Which of one indicator's figures it holds."""
        keys = self.of(table.indicator[0])
        return np.zeros(len(table), bool) if keys is None else frames.isin(table, keys, RESULT)
