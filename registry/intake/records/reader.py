"""A table's records, a batch at a time, through the steps of a mapping."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL
from registry.intake.mapping import Extract
from registry.intake.parsing import lexicon
from registry.intake.parsing.terms import without_point
from registry.intake.parsing.text import words
from registry.intake.reading.stream import Stream
from registry.intake.records import columns
from registry.intake.records.batch import Batch, Findings, is_anonymous
from registry.intake.rewriting import extracted, matcher, recoder
from registry.intake.texts import texts_where
from registry.methods.arrays import Bools

_LABELLED = ("year", "sex", "age", "age_unit", "subgroup")  # in SPSS and Stata, by their labels
_MARK, _MOST_MARKS = "record_words.excluded", 9
_EMPTY = re.compile(r"-*|\(\d+ (rows?|lignes?)( affected| affectées?)?\)")


class Reader:
    def __init__(self, findings: Findings, stream: Stream, file_name: str) -> None:
        table, findings.header = findings.table, stream.header
        self.table, self.stream, self.mapping = table, stream, table.mapping
        self.constants = {"file": file_name, "sheet": stream.name}
        table.header_row = stream.header_row
        self.positions = columns.named(findings)
        sources = (rule.source for rule in self.mapping.extract.values())
        filters = {*self.mapping.keep, *self.mapping.exclude} - {*self.mapping.extract}
        for name in (*sorted(filters), *(name for name in sources if name not in self.constants)):
            if name not in self.positions:
                self.positions[name] = columns.position(table, stream.header, name)
        # The values of columns that may mark records which do not count, such as fetal deaths.
        self.marks: dict[int, Counter[str]] = {
            at: Counter()
            for at, text in enumerate(stream.header)
            if columns.suggests(text, _MARK) and at not in self.positions.values()
        }
        self.recodes = {self._column(name): codes for name, codes in self.mapping.recode.items()}
        self.widths = {self._column(name): width for name, width in self.mapping.pad.items()}
        table.region_names |= stream.labels.get(table.headers.get("region", ""), {})

    def _column(self, name: str) -> str:
        """The records' name for a column that the mapping gives by that name, or by its header."""
        made = ("age_unit", "birth_date", "death_date")  # of an age's code, or of their parts
        if name in (*self.positions, *self.mapping.extract, *self.mapping.set, *made):
            return name
        at = columns.position(self.table, self.stream.header, name)
        return next((new for new, position in self.positions.items() if position == at), name)

    def batches(self, findings: Findings) -> Iterator[Batch]:
        for cells in self.stream.batches(sorted({*self.positions.values(), *self.marks}) or [0]):
            for at, values in self.marks.items():
                values.update(cells[at].value_counts().head(_MOST_MARKS + 1).to_dict())
            named = {name: cells[at] for name, at in self.positions.items()}
            batch = Batch(pd.DataFrame(named, cells.index), self.stream.name, findings)
            batch = batch.without(self._is_no_record(cells), "Left out {}: empty, or no record.")
            batch = self._filtered(batch, self.positions)
            for name, rule in self.mapping.extract.items():
                if name not in self.mapping.set:
                    batch.cells[name] = self._extracted(batch, name, rule)
            for name, text in self.mapping.set.items():
                self._set(batch, name, text.strip())
            if self.mapping.age_code_digits and "age" in batch:
                batch.cells["age_unit"] = frames.recode(batch.cells.age, self._unit)
            for name in batch.cells.columns:
                if change := self._change(name):
                    batch.cells[name] = frames.recode(batch.cells[name], change)
            made = [name for name in self.mapping.extract if name not in self.positions]
            if len(batch := self._filtered(batch, made)):
                yield batch

    def offer_filters(self, findings: Findings) -> None:
        """Warns of columns that may mark records to leave out, once every record has been read."""
        marks = lexicon.spellings(_MARK)
        for at, found in self.marks.items():
            column = self.stream.header[at]
            uses = {text: n for text, n in found.items() if n and text != column}
            values = [t for t in uses if t and (is_anonymous(t, uses[t]) or words(t) in marks)]
            if values and 1 < len(uses) <= _MOST_MARKS:
                problem = f"{column} ({', '.join(values)}) may mark stillbirths or non-residents"
                findings.query(problem, "records_excluded", column, column=column, VALUES=values)

    def _unit(self, code: str) -> str:
        """The first digit of a coded age, which may have lost its zeros."""
        digits = without_point(code)
        return digits.zfill(self.mapping.age_code_digits or 0)[0] if digits.isdigit() else ""

    def _is_no_record(self, cells: pd.DataFrame) -> Bools:
        """An empty row, the header again, or the lines that an SQL client adds."""
        header, empty = np.ones((2, len(cells)), bool)
        for at, column in cells.items():
            header &= column.array == self.stream.header[at]
            if empty.any():
                empty &= texts_where(column.array, _EMPTY.fullmatch)
        return header | empty

    def _filtered(self, batch: Batch, names: Iterable[str]) -> Batch:
        for key, rules in (("keep", self.mapping.keep), ("exclude", self.mapping.exclude)):
            for name in (name for name in rules if name in names):
                fits = texts_where(batch.cells[name].array, matcher(rules[name]))
                batch.findings.counts[key, name] += int(fits.sum())
                batch = batch.without(fits == (key == "exclude"), f"Left out {{}}: {key} {name}.")
        return batch

    def _extracted(self, batch: Batch, name: str, rule: Extract) -> pd.Categorical:
        if rule.source in self.constants:
            source = pd.Series(frames.constant(self.constants[rule.source], len(batch)))
        else:
            source = batch.cells[rule.source]
            self.table.headers[name] = self.stream.header[self.positions[rule.source]]
        wrong = texts_where(source.array, lambda text: text and not rule.pattern.search(text))
        problem = f"the cell does not match the pattern {rule.pattern.pattern}"
        batch.impossible(wrong, name, problem, lenient=True)
        return extracted(self.table, name, source)

    def _set(self, batch: Batch, name: str, text: str) -> None:
        if name in batch and text != ALL:
            if name == "year":  # it chooses among the file's years
                return
            remedy = batch.findings.advice("records_other_values", name, value=text)
            differs = ~batch.cells[name].isin(["", text]).to_numpy()
            batch.reject(differs, name, "the file has this column, with other values", remedy)
        batch.cells[name] = frames.constant(text, len(batch))

    def _change(self, name: str) -> Callable[[str], str] | None:
        """What labels, `recode` and `pad` do to a column, if anything."""
        labelled = name in _LABELLED and name not in (*self.mapping.extract, *self.mapping.set)
        labels = self.stream.labels.get(self.table.headers.get(name, ""), {}) if labelled else {}
        codes, width = self.recodes.get(name, {}), self.widths.get(name, 0)
        return recoder(codes, labels, width) if labels or codes or width else None
