"""A table's records, a batch at a time, through the steps of a mapping."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL
from registry.intake.mapping import Extract
from registry.intake.reading.stream import Stream
from registry.intake.records import columns
from registry.intake.records.batch import Batch, Findings
from registry.intake.rewriting import extracted, matcher, recoder
from registry.intake.table import Table
from registry.intake.texts import texts_where
from registry.methods.arrays import Bools

_LABELLED = ("year", "sex", "age", "age_unit", "subgroup")  # in SPSS and Stata, by their labels
_TRAILER = re.compile(r"-+|\(\d+ (rows?|lignes?)( affected| affectées?)?\)")  # of SQL clients


class Reader:
    def __init__(self, table: Table, stream: Stream, file_name: str) -> None:
        self.table, self.stream, self.mapping = table, stream, table.mapping
        self.constants = {"file": file_name, "sheet": stream.name}
        table.header_row = stream.header_row
        self.positions = columns.named(table, stream.header)
        sources = (rule.source for rule in self.mapping.extract.values())
        filters = (
            n for n in (*self.mapping.keep, *self.mapping.exclude) if n not in self.mapping.extract
        )
        for name in (*filters, *(name for name in sources if name not in self.constants)):
            if name not in self.positions:
                self.positions[name] = columns.position(table, stream.header, name)
        self.recodes = {self._column(name): codes for name, codes in self.mapping.recode.items()}
        self.widths = {self._column(name): width for name, width in self.mapping.pad.items()}
        table.region_names |= stream.labels.get(table.headers.get("region", ""), {})

    def _column(self, name: str) -> str:
        """The records' name for a column that the mapping gives by that name, or by its header."""
        if name in (*self.positions, *self.mapping.extract, *self.mapping.set):
            return name
        at = columns.position(self.table, self.stream.header, name)
        return next((new for new, position in self.positions.items() if position == at), name)

    def batches(self, findings: Findings) -> Iterator[Batch]:
        for cells in self.stream.batches(sorted(set(self.positions.values())) or [0]):
            named = pd.DataFrame(
                {name: cells[at] for name, at in self.positions.items()}, cells.index
            )
            batch = Batch(named, self.stream.name, findings)
            batch = batch.without(self._is_no_record(cells), "Left out {}: empty, or no record.")
            batch = self._filtered(batch, self.positions)
            for name, rule in self.mapping.extract.items():
                if name not in self.mapping.set:
                    batch.cells[name] = self._extracted(batch, name, rule)
            for name, text in self.mapping.set.items():
                self._set(batch, name, text.strip())
            for name in batch.cells.columns:
                if change := self._change(name):
                    batch.cells[name] = frames.recode(batch.cells[name], change)
            made = [name for name in self.mapping.extract if name not in self.positions]
            if len(batch := self._filtered(batch, made)):
                yield batch

    def _is_no_record(self, cells: pd.DataFrame) -> Bools:
        """An empty row, the header again, or the lines that an SQL client adds."""
        empty, header, trailer = np.ones((3, len(cells)), bool)
        for at, column in cells.items():
            empty &= column.array == ""
            header &= column.array == self.stream.header[at]
            if trailer.any():
                trailer &= texts_where(
                    column.array, lambda text: not text or _TRAILER.fullmatch(text)
                )
        return empty | header | trailer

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
        batch.impossible(
            texts_where(source.array, lambda text: text and not rule.pattern.search(text)),
            name,
            f"the cell does not match the pattern {rule.pattern.pattern}",
            f"Correct [extract.{name}] in the mapping",
        )
        return extracted(self.table, name, source)

    def _set(self, batch: Batch, name: str, text: str) -> None:
        if name in batch and text != ALL:
            if name == "year":  # it chooses among the file's years
                return
            header = self.table.headers[name]
            remedy = f'Drop --set {name}, or count all its values together with --sum "{header}"'
            differs = ~batch.cells[name].isin(["", text]).to_numpy()
            batch.reject(differs, name, "the file has this column, with other values", remedy)
        batch.cells[name] = frames.constant(text, len(batch))

    def _change(self, name: str) -> Callable[[str], str] | None:
        """What labels, `recode` and `pad` do to a column, if anything."""
        labelled = name in _LABELLED and name not in (*self.mapping.extract, *self.mapping.set)
        labels = self.stream.labels.get(self.table.headers.get(name, ""), {}) if labelled else {}
        codes, width = self.recodes.get(name, {}), self.widths.get(name, 0)
        return recoder(codes, labels, width) if labels or codes or width else None
