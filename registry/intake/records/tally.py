"""The running counts. Nothing else of a record outlives its batch."""

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL, MAX_AGE, UNKNOWN
from registry.intake.parsing import terms
from registry.intake.reading.limits import check_limit
from registry.intake.records.batch import CODES, Batch
from registry.intake.records.causes import AlikeCodes
from registry.intake.records.events import Shares
from registry.intake.table import ROW, Table

AMOUNT = "amount"
KEY = [*CODES, "year", "age"]
MAX_COUNTS = 20_000_000
_PARSERS = {"region": terms.parse_region, "sex": terms.parse_sex}


class Tally:
    def __init__(self, table: Table) -> None:
        self.table, self.records = table, 0
        self.codes: dict[str, dict[str, int]] = {name: {} for name in CODES}
        self.months: Counter[tuple[int, int]] = Counter()  # shares, by year and month
        self.bands: set[tuple[int, int]] = set()  # the first and last ages that records state
        self._causes = AlikeCodes(table.classifications)
        self._parts: list[pd.DataFrame] = []

    def coded(self, batch: Batch) -> dict[str, np.ndarray]:
        self.records += len(batch)
        return {name: self._coded(batch, name) for name in CODES}

    def _coded(self, batch: Batch, name: str) -> np.ndarray:
        if name not in batch:
            return np.full(len(batch), self.codes[name].setdefault(ALL, 0), np.int8)
        numbers = batch.values(name, partial(self._number, name), 0)
        return numbers.astype(np.min_scalar_type(-len(self.codes[name]) - 1))

    def _number(self, name: str, text: str) -> int:
        stated = terms.is_stated(text) or (name == "region" and text.isalpha())  # NA is Namibia
        code = _PARSERS.get(name, terms.parse_part)(text) if stated else UNKNOWN
        code = self._causes.standing_for(code) if name == "cause" else code
        return self.codes[name].setdefault(code, len(self.codes[name]))

    def add(self, batch: Batch, codes: dict[str, np.ndarray], shares: Shares) -> None:
        if not len(shares.record):
            return
        months = np.unique(shares.year * 13 + shares.month, return_counts=True)
        for pair, count in zip(*months, strict=True):
            self.months[divmod(int(pair), 13)] += int(count)
        bands = np.unique((shares.age * 256 + shares.last_age)[shares.last_age > shares.age])
        self.bands |= {divmod(int(band), 256) for band in bands}
        part = pd.DataFrame({name: numbers[shares.record] for name, numbers in codes.items()})
        part["year"] = shares.year.astype(np.int16)
        part["age"] = shares.age.clip(max=MAX_AGE).astype(np.int16)
        part[AMOUNT], part[ROW] = shares.amount, batch.cells.index.to_numpy(np.int32)[shares.record]
        self._parts.append(added_up(part, KEY))
        # Merging only once the new parts rival the merged one keeps the whole work linear.
        if sum(map(len, self._parts[1:])) > max(len(self._parts[0]) // 2, 100_000):
            self._merge()

    def _merge(self) -> None:
        rows = pd.concat(self._parts, ignore_index=True)
        self._parts.clear()
        self._parts.append(added_up(rows, KEY))
        remedy = "Split it by year, or count wider regions"
        check_limit(self.table.file, len(self._parts[0]), MAX_COUNTS, "different counts", remedy)

    def counts(self) -> pd.DataFrame:
        """A row for each key: its amount, and the row of its first record."""
        if not self._parts:
            return pd.DataFrame(columns=[*KEY, AMOUNT, ROW])
        self._merge()
        rows = self._parts.pop()
        for name, codes in self.codes.items():
            texts = pd.Series(frames.coded(rows[name].to_numpy(), codes))
            rows[name] = frames.recode(texts, str)  # in sorted order
        return rows


def added_up(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    ids = frames.identities(rows, key)
    order = np.argsort(ids, kind="stable")
    ids = ids[order]
    starts = np.flatnonzero(np.append(True, ids[1:] != ids[:-1])[: len(ids)])
    del ids
    amounts = np.add.reduceat(rows[AMOUNT].to_numpy()[order], starts)
    return rows.take(order[starts]).reset_index(drop=True).assign(**{AMOUNT: amounts})
