"""The running counts. Nothing else of a record outlives its batch."""

from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL, MAX_AGE, UNKNOWN
from registry.intake.parsing import terms
from registry.intake.parsing.text import CellError, fold
from registry.intake.reading.limits import check_limit
from registry.intake.records.batch import Batch
from registry.intake.records.causes import AlikeCodes
from registry.intake.records.columns import CODES
from registry.intake.records.events import Shares
from registry.intake.table import ROW, Table

AMOUNT = "amount"
KEY = [*CODES, "year", "age"]
MAX_COUNTS = 20_000_000
_PARSERS: dict[str, Callable[[str], str]] = {
    "region": terms.parse_region,
    "sex": terms.parse_sex,
    "subgroup": terms.parse_part,
    "cause": terms.parse_part,
}
_COMMON = 20  # records in a batch: a text that so many share identifies nobody


class Tally:
    def __init__(self, table: Table) -> None:
        self.table, self.records = table, 0
        self.codes: dict[str, dict[str, int]] = {name: {} for name in CODES}
        self.read_as: dict[str, dict[str, int | CellError]] = {name: {} for name in CODES}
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
        texts = batch.cells[name].array
        uses = np.bincount(texts.codes, minlength=len(texts.categories))
        numbers, wrong = np.zeros(len(uses), np.int32), []
        for at, text in zip(np.flatnonzero(uses), texts.categories[uses > 0].tolist(), strict=True):
            number = self._number(name, text)
            if not isinstance(number, CellError):
                numbers[at] = number
            elif len(text) <= 2 or (uses[at] >= _COMMON and not any(map(str.isdigit, text))):
                batch.reject(texts.codes == at, name, number.problem, _remedy(name, text, number))
            else:
                wrong.append(at)
        remedy = f"Correct it, or give --recode {name}:OLD=NEW"
        batch.reject(np.isin(texts.codes, wrong), name, f"the cell is not a {name}", remedy)
        return numbers.astype(np.min_scalar_type(-len(self.codes[name])))[texts.codes]

    def _number(self, name: str, text: str) -> int | CellError:
        read_as, codes = self.read_as[name], self.codes[name]
        if text not in read_as:
            try:
                # NA is Namibia, or Naples.
                stated = terms.is_stated(text) or (name == "region" and text.isalpha())
                code = _PARSERS[name](text) if stated else UNKNOWN
                code = self._causes.standing_for(code) if name == "cause" else code
                read_as[text] = codes.setdefault(code, len(codes))
            except CellError as error:
                read_as[text] = error.with_traceback(None)
        return read_as[text]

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

    def spellings(self, name: str, code: str) -> set[str]:
        number = self.codes[name].get(code)
        return {fold(text) for text, found in self.read_as[name].items() if found == number}


def added_up(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    ids = frames.identities(rows, key)
    order = np.argsort(ids, kind="stable")
    ids = ids[order]
    starts = np.flatnonzero(np.append(True, ids[1:] != ids[:-1])[: len(ids)])
    del ids
    amounts = np.add.reduceat(rows[AMOUNT].to_numpy()[order], starts)
    return rows.take(order[starts]).reset_index(drop=True).assign(**{AMOUNT: amounts})


def _remedy(name: str, text: str, error: CellError) -> str:
    if name == "sex":
        return f'Say what it is, as in --recode "sex:{text}=female", or male, or unknown'
    return error.remedy
