"""How a file is understood, as one value: what `inspect`, `--ask` and each refusal show."""

import hashlib
import re
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.advice import Answer
from registry.domain.errors import Caution, Fault, InputError, counted
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.answers.options import as_lines, as_options
from registry.intake.asking import cells
from registry.intake.layout.grid import Cell, type_of
from registry.intake.parsing.ages import label_of
from registry.intake.parsing.text import words
from registry.intake.table import ROW, Refusal, Table


@dataclass(frozen=True)
class Reading:
    file: str
    kind: str
    rows: pd.DataFrame = field(default_factory=pd.DataFrame)  # as far as they are understood
    notes: tuple[str, ...] = ()
    questions: tuple[Fault, ...] = ()  # none, if the file can be loaded
    mapping: str = ""  # TOML, with the answers to the questions as comments
    totals: pd.DataFrame = field(default_factory=pd.DataFrame)
    roles: tuple[cells.Role, ...] = ()
    evidence: tuple[str, ...] = ()  # the checks of its meaning that found nothing amiss
    doubts: tuple[Fault, ...] = ()  # warnings and suppositions, which do not stop a load
    corrections: tuple[Answer, ...] = ()  # the answers that fit any question
    labels: dict[str, list[str]] = field(default_factory=dict)  # each column's values
    sheet: pd.DataFrame = field(default_factory=pd.DataFrame)  # its top, and the rows in question
    layout: str = ""  # a digest of its headings, which next year's file will share

    @classmethod
    def of(cls, table: Table, questions: tuple[Fault, ...] = ()) -> "Reading":
        rows, kind = _understood(table), table.kind
        warned = (note.question for note in table.notes if isinstance(note, Caution))
        doubts = (*filter(None, warned), *table.suppositions)
        public = _may_be_shown(table, questions)
        corrections = advice(
            "anything",
            name=public and kind.value,
            COLUMN=list(table.labels),
            ROLE=[name for name in kind.columns if name != "flags"],
            SHEETS=[sheet.name for sheet in table.sheets if len(table.sheets) > 1],
            adds=kind.additive,
            shares=kind.name == "prevalence",
            events=kind.additive and "cause" in kind.parts,
            pointed=bool(table.mapping.cells),
        )
        return cls(
            table.file,
            kind.name,
            rows,
            tuple(table.notes),
            questions,
            _mapping(table, questions),
            pd.DataFrame() if questions else _totals(table, rows),
            tuple(cells.roles(table)),
            tuple(table.evidence),
            tuple(each for each in doubts if each.code not in table.mapping.confirm),
            corrections.answers,
            table.labels if public else {header: [] for header in table.labels},
            cells.view(table, questions) if public else pd.DataFrame(),
            _layout(table),
        )

    @classmethod
    def of_refusal(cls, error: InputError, kind: str) -> "Reading":
        if isinstance(error, Refusal):
            return cls.of(error.table, error.faults)
        answers = "\n".join(_answers(error.faults))
        return cls(error.faults[0].file, kind, questions=error.faults, mapping=answers)

    def as_dict(self) -> dict[str, Any]:
        """The reading in JSON's types."""
        totals = self.totals.astype(object).where(self.totals.notna(), None)
        plain = ("file", "kind", "notes", "evidence", "mapping")
        return {name: getattr(self, name) for name in plain} | {
            "questions": list(map(_as_dict, self.questions)),
            "doubts": list(map(_as_dict, self.doubts)),
            "totals": totals.to_dict("records"),
            "roles": list(map(asdict, self.roles)),
        }

    def display(self, rows: int = 6, *, mapping: bool = True) -> str:
        """The reading as text, without its questions, which a refusal gives itself."""
        so_far = ", so far" if self.questions else ""
        lines = [f"{self.file}, read as {self.kind}{so_far}:"]
        lines += [f"  {note}".replace("\n", " ") for note in self.notes]
        lines += [f"  Checked: {text[0].lower()}{text[1:]}" for text in self.evidence]
        for title, frame in (("row", self.rows), ("total", self.totals)):
            if len(frame):
                top = frame.head(rows).drop(columns="flags", errors="ignore")
                shown = top.to_string(index=False, float_format="{:.10g}".format)
                lines += ["", f"{counted(len(frame), title)}:", *_indented(shown)]
                if len(frame) > rows:
                    lines.append("  ...")
        if self.mapping and mapping:
            lines += ["", "Mapping:", *_indented(self.mapping)]
        return "\n".join(lines)

    def __str__(self) -> str:
        verdict = ["To settle before loading:", *(f"  {fault}" for fault in self.questions)]
        return "\n".join(
            [self.display(), "", *(verdict if self.questions else ["It can be loaded."])]
        )


def _as_dict(question: Fault) -> dict[str, Any]:
    answers = [
        {"text": a.text, "option": as_options(a.edit()), "mapping": a.edit(), "blanks": a.blanks}
        | ({"kind": a.kind} if a.kind else {})
        for a in question.answers
    ]
    return asdict(question) | {"code": question.code, "text": question.text, "answers": answers}


def _may_be_shown(table: Table, questions: tuple[Fault, ...]) -> bool:
    """Whether its rows are figures, as against people."""
    kind, mapping = table.kind, table.mapping
    people = (
        mapping.records or kind.value in mapping.set or not (kind.value or kind.is_classification)
    )
    return not people and all(question.code != "other_kind" for question in questions)


def _layout(table: Table) -> str:
    """A digest of the words in the first sheet's full rows, down to its first figures."""
    found = [] if table.sheets else list(table.labels)
    for row in table.sheets[0].head.values() if table.sheets else []:
        if Cell.NUMBER in map(type_of, row[1:]) and found:
            break
        found += row if sum(map(bool, row)) > 1 else []
    spelt = sorted(set(re.findall(r"[^\W\d]+", words(" ".join(found)))))
    return hashlib.sha256(" ".join(spelt).encode()).hexdigest()[:12] if spelt else ""


def _indented(text: str) -> list[str]:
    return [f"  {line}".rstrip() for line in text.splitlines()]


def _understood(table: Table) -> pd.DataFrame:
    """The rows to show, in the kind's columns; empty if they may be individual people."""
    kind, rows = table.kind, table.rows
    counts = kind.value in rows and kind.value not in table.mapping.set
    if rows.empty or not (counts or kind.is_classification):
        return pd.DataFrame()
    shown = rows[[name for name in (ROW, *kind.columns) if name in rows]]
    if "age_to" in rows and pd.api.types.is_integer_dtype(rows.get("age")):
        bands = rows[["age", "age_to"]].drop_duplicates()
        bands["label"] = list(map(label_of, bands.age, bands.age_to))
        shown = shown.assign(age=rows[["age", "age_to"]].merge(bands, how="left").label.to_numpy())
    if "year_from" in rows and (pooled := rows.year_from != rows.year).any():
        shown["year"] = (rows.year_from.astype(str) + "-").where(pooled, "") + rows.year.astype(str)
    idle = [n for n in kind.optional if n in shown and shown[n].isin([ALL, 0, "", None]).all()]
    idle += [n for n in shown if n != kind.value and shown[n].isna().all()]
    return shown.drop(columns=idle).rename(columns={ROW: "row"})


def _totals(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Sums over all ages, latest year and all causes first, to compare with the publisher's."""
    if not table.kind.additive or rows.empty:
        return pd.DataFrame()
    keys = [name for name in ("region", "year", "sex", "subgroup", "cause") if name in rows]
    totals = rows.groupby(keys, as_index=False)[table.kind.value].sum(skipna=False)
    by_cause = totals.get("cause", pd.Series(ALL, totals.index)) != ALL
    return totals.take(np.lexsort([by_cause, -totals.year])).reset_index(drop=True)


def _mapping(table: Table, questions: tuple[Fault, ...]) -> str:
    """TOML of the options given, with the column names found and the answers as comments."""
    given = table.asked.given()
    given.pop("query", None)
    lines = as_lines(given)
    renamed = {*table.asked.rename.values(), *table.asked.set, *table.asked.extract}
    for name, header in table.headers.items():
        if name in table.kind.columns and name not in renamed and header != name:
            lines += [f"# {line}  # as found" for line in as_lines({"rename": {header: name}})]
    return "\n".join([*lines, *_answers(questions)])


def _answers(questions: tuple[Fault, ...]) -> list[str]:
    edits = (answer.edit() for fault in questions[:3] for answer in fault.answers)
    lines = dict.fromkeys(f"# {line}" for edit in edits for line in as_lines(edit))
    return ["# Answers: remove the # before those that hold.", *lines] if lines else []
