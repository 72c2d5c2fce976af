"""Some records, and what is found in them along the way."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.errors import Caution, Fault, counted
from registry.intake.parsing.text import CellError
from registry.intake.table import Table
from registry.methods.arrays import Bools

_MOST_TEXTS = 500_000  # of one column, remembered as parsed


@dataclass
class Findings:
    """Each sort of fault is told once, with its first row and its count, and never a value."""

    table: Table
    faults: dict[tuple[str, str], Fault] = field(default_factory=dict)
    counts: Counter[Any] = field(default_factory=Counter)
    remarks: Counter[tuple[str, float]] = field(default_factory=Counter)
    parsed: dict[str, dict[str, Any]] = field(default_factory=dict)

    def stop_if_faulty(self) -> None:
        for key, fault in self.faults.items():
            others = self.counts[key] - 1
            more = f" (and in {counted(others, 'more row')})" if others > 0 else ""
            self.table.record(replace(fault, problem=fault.problem + more))
        self.table.stop_if_faulty()

    def notes(self, records: int) -> Iterator[str]:
        for (note, tolerated), count in (+self.remarks).items():
            text = note.replace("{}", counted(count, "record"))
            yield Caution(text[0].lower() + text[1:]) if count > tolerated * records else text


@dataclass(frozen=True)
class Batch:
    cells: pd.DataFrame  # categorical text, by the records' column names and by row number
    sheet: str
    findings: Findings

    @cached_property
    def faulty(self) -> Bools:
        """The records that have been rejected, so that one fault is not told as two."""
        return np.zeros(len(self), bool)

    def __len__(self) -> int:
        return len(self.cells)

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def values(self, name: str, parse: Callable[[str], Any], unknown: Any) -> np.ndarray:
        """Each record's value; `unknown` where its text cannot be parsed, which is `impossible`."""
        if name not in self.cells:
            return np.full((len(self), *np.shape(unknown)), unknown)
        texts, memory = self.cells[name].array, self.findings.parsed.setdefault(name, {})
        if len(memory) > _MOST_TEXTS:
            memory.clear()
        found = []
        errors: dict[tuple[str, str], list[int]] = {}
        for code, text in enumerate(texts.categories.tolist()):
            if text not in memory:
                try:
                    memory[text] = parse(text)
                except CellError as error:
                    memory[text] = error.with_traceback(None)
            if isinstance(value := memory[text], CellError):
                problem = re.sub(r'^".*" ', "the cell ", value.problem)
                errors.setdefault((problem, value.remedy), []).append(code)
            found.append(unknown if isinstance(value, CellError) else value)
        for (problem, remedy), codes in errors.items():
            self.impossible(np.isin(texts.codes, codes), name, problem, remedy)
        return np.array(found)[texts.codes]

    def impossible(self, wrong: Bools, name: str, problem: str, remedy: str) -> None:
        if self.findings.table.mapping.lenient:
            self.remark(wrong, f"In {{}}, {self._header(name)} is taken as unknown: {problem}.", 0)
        else:
            self.reject(wrong, name, problem, f"{remedy}; or give --lenient to take it as unknown")

    def reject(self, wrong: Bools, name: str, problem: str, remedy: str) -> None:
        if count := int(np.count_nonzero(wrong)):
            file = self.findings.table.file_and_sheet(self.sheet)
            row = int(self.cells.index[np.argmax(wrong)])
            fault = Fault(file, problem, remedy, row, self._header(name))
            self.findings.faults.setdefault((name, problem), fault)
            self.findings.counts[name, problem] += count
            self.faulty[wrong] = True

    def remark(self, concerned: Bools, note: str, tolerated: float = np.inf) -> None:
        """A note, with {} for its count. It warns above the tolerated share of the records."""
        self.findings.remarks[note, tolerated] += int(np.count_nonzero(concerned))

    def without(self, unwanted: Bools, note: str) -> "Batch":
        self.remark(unwanted, note)
        return replace(self, cells=self.cells[~unwanted]) if unwanted.any() else self

    def _header(self, name: str) -> str:
        return self.findings.table.headers.get(name, name)
