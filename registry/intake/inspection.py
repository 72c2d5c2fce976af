"""How a file is understood, without a registry: what `evsi inspect` and each refusal show."""

import re
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import tomli_w

from registry.domain.errors import Fault, InputError, counted
from registry.domain.kinds import ALL, band_label
from registry.intake.parsing.ages import ALL_AGES, OLDER_AGES, UNKNOWN_AGE
from registry.intake.table import ROW, Refusal, Table

_NO_BAND = {ALL_AGES: "total", UNKNOWN_AGE: "unknown", OLDER_AGES: "older"}
_SHOWN = 6  # rows
_OPTION = re.compile(
    r'--(set|rename|keep|exclude|recode|sum|sheet|multiply|decimal|encoding) ("[^"]+"|[^\s,;]+)'
    r"|--(percent|proportion|complete|add-repeats|records)\b"
)


@dataclass(frozen=True)
class Reading:
    file: str
    kind: str
    rows: pd.DataFrame = field(default_factory=pd.DataFrame)  # as far as they are understood
    notes: tuple[str, ...] = ()
    questions: tuple[Fault, ...] = ()  # none, if the file can be loaded
    mapping: str = ""  # TOML, with the answers to the questions as comments
    totals: pd.DataFrame = field(default_factory=pd.DataFrame)

    @classmethod
    def of(cls, table: Table, questions: tuple[Fault, ...] = ()) -> "Reading":
        rows = _understood(table)
        totals = pd.DataFrame() if questions else _totals(table, rows)
        mapping = _mapping(table, questions)
        return cls(
            table.file, table.kind.name, rows, tuple(table.notes), questions, mapping, totals
        )

    @classmethod
    def of_refusal(cls, error: InputError, kind: str) -> "Reading":
        if isinstance(error, Refusal):
            return cls.of(error.table, error.faults)
        return cls(
            error.faults[0].file, kind, questions=error.faults, mapping=_answers(error.faults)
        )

    def display(self) -> str:
        """The reading as text, without its questions, which a refusal gives itself."""
        so_far = ", so far" if self.questions else ""
        lines = [f"{self.file}, read as {self.kind}{so_far}:", *(f"  {n}" for n in self.notes)]
        for title, frame in (("row", self.rows), ("total", self.totals)):
            if len(frame):
                shown = frame.head(_SHOWN).to_string(index=False, float_format="{:.10g}".format)
                lines += ["", f"{counted(len(frame), title)}:", *_indented(shown)]
                if len(frame) > _SHOWN:
                    lines.append("  ...")
        if self.mapping:
            lines += ["", "Mapping:", *_indented(self.mapping)]
        return "\n".join(lines)

    def __str__(self) -> str:
        verdict = ["To settle before loading:", *(f"  {fault}" for fault in self.questions)]
        return "\n".join(
            [self.display(), "", *(verdict if self.questions else ["It can be loaded."])]
        )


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
        bands["label"] = [
            _NO_BAND.get(age) or band_label(age, last)
            for age, last in zip(bands.age, bands.age_to, strict=True)
        ]
        shown = shown.assign(age=rows[["age", "age_to"]].merge(bands, how="left").label.to_numpy())
    if "year_from" in rows and (pooled := rows.year_from != rows.year).any():
        shown["year"] = (rows.year_from.astype(str) + "-").where(pooled, "") + rows.year.astype(str)
    idle = [n for n in kind.optional if n in shown and shown[n].isin([ALL, 0, "", None]).all()]
    return shown.drop(columns=idle).dropna(axis=1, how="all").rename(columns={ROW: "row"})


def _totals(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Sums over all ages, latest year first, to compare with the publisher's."""
    if not table.kind.additive or rows.empty:
        return pd.DataFrame()
    keys = [name for name in ("region", "year", "sex", "subgroup", "cause") if name in rows]
    totals = rows.groupby(keys, as_index=False)[table.kind.value].sum(skipna=False)
    return totals.sort_values("year", ascending=False, kind="stable", ignore_index=True)


def _mapping(table: Table, questions: tuple[Fault, ...]) -> str:
    """TOML of the options given, with the column names found and the answers as comments."""
    given = table.asked.given()
    given.pop("query", None)
    lines = [line for key, value in given.items() for line in _lines([key], value)]
    renamed = {*table.asked.rename.values(), *table.asked.set, *table.asked.extract}
    for name, header in table.headers.items():
        if name in table.kind.columns and name not in renamed and header != name:
            lines += [f"# {line}  # as found" for line in _lines(["rename", header], name)]
    return "\n".join([*lines, *filter(None, [_answers(questions)])])


def _lines(path: list[str], value: Any) -> list[str]:
    """A value as lines of TOML, with dotted keys so that their order does not count."""
    if isinstance(value, dict):
        return [line for key, inner in value.items() for line in _lines([*path, key], inner)]
    keys = (tomli_w.dumps({key: 0}).removesuffix(" = 0\n") for key in path)
    text = " ".join(tomli_w.dumps({"v": value}).removeprefix("v = ").split("\n")).strip()
    return [f"{'.'.join(keys)} = {re.sub(r'(?<=[,[]) {2,}', ' ', text)}"]


def _answers(questions: tuple[Fault, ...]) -> str:
    options = (found for fault in questions for found in _OPTION.finditer(fault.remedy))
    lines = dict.fromkeys(f"# {line}" for found in options for line in _as_key(found))
    return "\n".join(["# Answers: remove the # before those that hold.", *lines]) if lines else ""


def _as_key(option: re.Match[str]) -> list[str]:
    """An option that a remedy offers, as a line of a mapping."""
    if switch := option[3]:
        key = "percent" if switch == "proportion" else switch.replace("-", "_")
        return _lines([key], switch != "proportion")
    name, text = option[1], option[2].strip('"')
    if name in ("set", "rename", "keep", "exclude", "recode"):
        target, sign, value = text.rpartition("=")
        path = target.split(":", 1) if name == "recode" else [target]
        return _lines([name, *path], value) if sign else []
    if name == "multiply":
        return _lines([name], float(text)) if text[0].isdigit() else []
    return _lines(["sheets" if name == "sheet" else name], text)
