"""Some records, and what is found in them along the way."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, filterfalse
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.advice import Advice
from registry.domain.errors import Caution, Fault, counted
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.text import CellError
from registry.intake.table import Table
from registry.intake.texts import texts_of
from registry.methods.arrays import Bools

CODES = ("region", "sex", "subgroup", "cause")
_STRICT = (*CODES, "age_unit")  # `lenient` would lose a whole sex, or every infant
_QUESTIONS = {"sex": "records_sex", "age": "records_age", "age_unit": "records_age_unit"}
_MOST_TEXTS = 500_000  # of one column, remembered as parsed
_COMMON = 20  # records in a batch: a label that so many share identifies nobody


@dataclass
class Findings:
    """Each sort of fault is told once, with its first row and its count."""

    table: Table
    header: list[str] = field(default_factory=list)  # the file's
    faults: dict[tuple[str, str], Fault] = field(default_factory=dict)
    counts: Counter[Any] = field(default_factory=Counter)
    remarks: Counter[tuple[str, float]] = field(default_factory=Counter)
    parsed: dict[str, dict[str, Any]] = field(default_factory=dict)
    histograms: dict[str, np.ndarray] = field(default_factory=dict)  # of dates, and of lengths
    longest: tuple[float, int] = (0, 0)  # the days and the row of the longest stay

    def advice(self, code: str, name: str, /, **facts: Any) -> Advice:
        """The answers to a question about a column. The file's other columns are the choices."""
        header = self.table.headers.get(name)
        others = [text for text in self.header if text and text != header]
        about = {"name": name, "what": name.replace("_", " "), "header": header, "HEADER": others}
        return advice(code, facts.pop("hint", ""), **about | facts)

    def query(self, problem: str, code: str, name: str, about: object = "", **facts: Any) -> None:
        """Warns with answers, unless the user has said that the file is right `about` this."""
        token = f"{code}:{name}:{about}".rstrip(":")
        if token not in self.table.mapping.confirm:
            self.table.warn(problem, self.advice(code, name, token=token, **facts))

    def report(self, records: int) -> None:
        """Refuses the file for its faults, or else notes the remarks."""
        for key, fault in self.faults.items():
            others = self.counts[key] - 1
            more = f" (and in {counted(others, 'more row')})" if others > 0 else ""
            self.table.record(replace(fault, problem=fault.problem + more))
        self.table.stop_if_faulty()
        for (note, tolerated), count in (+self.remarks).items():
            text = note.replace("{}", counted(count, "record"))
            warns = count > tolerated * records
            self.table.note(Caution(text[0].lower() + text[1:]) if warns else text)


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
        distinct = texts_of(texts)
        uses = np.bincount(texts.codes, minlength=len(distinct)).tolist()
        for text in filterfalse(memory.__contains__, compress(distinct, uses)):
            try:
                memory[text] = parse(text)
            except CellError as error:
                memory[text] = error.with_traceback(None)
        found = [memory.get(text, unknown) for text in distinct]
        errors: dict[tuple[str, str], list[int]] = {}
        for code in [code for code, value in enumerate(found) if isinstance(value, CellError)]:
            fault, found[code] = found[code], unknown
            shown = name in _STRICT and is_anonymous(distinct[code], uses[code])
            problem = fault.problem if shown else re.sub(r'^".*" ', "the cell ", fault.problem)
            errors.setdefault((problem, "" if name == "sex" else fault.remedy), []).append(code)
        for (problem, hint), codes in errors.items():
            wrong = np.isin(texts.codes, codes)
            unordered = name.endswith("_date") and not self.findings.table.mapping.dates
            self.impossible(wrong, name, problem, hint=hint, unordered=unordered)
        return np.array(found)[texts.codes]

    def impossible(self, wrong: Bools, name: str, problem: str, **facts: Any) -> None:
        """Asks about wrong cells. With `lenient` it only warns, as the caller blanks them."""
        table, lenient = self.findings.table, facts.setdefault("lenient", name not in _STRICT)
        if lenient and table.mapping.lenient:
            header = table.headers.get(name, name)
            self.remark(wrong, f"In {{}}, {header} is taken as unknown: {problem}.", 0)
        elif wrong.any():
            texts = self.cells[name][wrong] if name in self else pd.Series([""])
            shown = is_anonymous(first := texts.iloc[0], (texts == first).sum())
            facts |= {"text": shown and first, "hidden": not shown}
            code = _QUESTIONS.get(name, "records_value")
            self.reject(wrong, name, problem, self.findings.advice(code, name, **facts))

    def reject(self, wrong: Bools, name: str, problem: str, remedy: Advice) -> None:
        if count := int(np.count_nonzero(wrong)):
            table, row = self.findings.table, int(self.cells.index[np.argmax(wrong)])
            file, header = table.file_and_sheet(self.sheet), table.headers.get(name, name)
            fault = Fault(file, problem, remedy, row, header)
            self.findings.faults.setdefault((name, problem), fault)
            self.findings.counts[name, problem] += count
            self.faulty[wrong] = True

    def remark(self, concerned: Bools, note: str, tolerated: float = np.inf) -> None:
        """A note, with {} for its count. It warns above the tolerated share of the records."""
        self.findings.remarks[note, tolerated] += int(np.count_nonzero(concerned))

    def without(self, unwanted: Bools, note: str) -> "Batch":
        self.remark(unwanted, note)
        return replace(self, cells=self.cells[~unwanted]) if unwanted.any() else self


def is_anonymous(text: str, uses: int) -> bool:
    """Whether a text may be shown: a short code, one such as 999, or a label of many records."""
    is_code = re.fullmatch(r"(.{0,2}|-?\d?9+[89])(\.0)?", text)
    return bool(is_code) or (uses >= _COMMON and sum(map(str.isdigit, text)) <= 4)
