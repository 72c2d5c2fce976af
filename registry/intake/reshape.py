"""Applying a mapping to a table of text, until it has the kind's columns."""

import re
from fnmatch import fnmatchcase

import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.layout import tidy_name
from registry.intake.mapping import Extract
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import fold, words
from registry.intake.reading.files import Document
from registry.intake.table import SHEET, Table
from registry.methods.arrays import Bools

SUMMED = "_summed_"  # prefix of the original text of a column to sum over


def apply_mapping(table: Table, document: Document) -> None:
    mapping = table.mapping
    _name_columns(table)
    for name, patterns in mapping.keep.items():
        table.leave_out(~_matches(table, name, patterns), f"{name} is not {listed(patterns)}")
    for name, patterns in mapping.exclude.items():
        table.leave_out(_matches(table, name, patterns), f"{name} is {listed(patterns)}")
    if table.rows.empty:
        raise table.refusal("it has no rows to load", "Check the file and the mapping's filters")
    for name in mapping.sum:
        _set_aside_for_sum(table, table.column(name))
    for name, rule in mapping.extract.items():
        _extract(table, name, rule, document.inner_name)
    for name, text in mapping.set.items():
        _set(table, name, text)
    for name, codes in mapping.recode.items():
        _recode(table, table.column(name), codes)
    for name in {"sex", "state"} & set(table.columns):
        _recode(table, name, dict(document.sheets[0].labels.get(table.headers.get(name, name), {})))
    for name, width in mapping.pad.items():
        _pad(table, table.column(name), width)
    _require_columns(table)


def _name_columns(table: Table) -> None:
    """A column named by the mapping comes first, then one with the exact name, then a synonym."""
    table.rename({table.column(old): new for old, new in table.mapping.rename.items()})
    named = {header: tidy_name(table, header) for header in table.columns}
    exact = {h: name for h, name in named.items() if name and words(h) == words(name)}
    taken = {*exact.values(), *table.mapping.extract}
    table.rename(exact | {h: name for h, name in named.items() if name and name not in taken})
    renamed = [f"{old} as {new}" for new, old in table.headers.items() if words(old) != words(new)]
    if renamed:
        table.notes.append(f"Read the columns {listed(renamed, 12)}.")


def _matches(table: Table, name: str, patterns: list[str]) -> Bools:
    return table.where(
        table.column(name),
        lambda text: any(
            fold(text) == p or fnmatchcase(fold(text), p) for p in map(fold, patterns)
        ),
    )


def _set_aside_for_sum(table: Table, column: str) -> None:
    if not table.kind.additive:
        raise table.refusal(f"{table.kind.name} cannot be summed", "Use [keep] instead", column)
    values = frames.distinct(table.rows[column])
    if len(values) > 1:
        remedy = "Leave it out under [exclude], or take it alone under [keep]"
        table.reject(
            table.where(column, is_total), column, "a total would be added to its parts", remedy
        )
        table.stop_if_faulty()
    table.rows[SUMMED + column] = table.rows[column]
    if column not in table.kind.columns:
        table.notes.append(f"Summed over {column}: {listed(values)}.")


def _extract(table: Table, name: str, rule: Extract, file_name: str) -> None:
    if rule.source == "file":
        table.fill(name, file_name)
    else:
        source = SHEET if rule.source == "sheet" else table.column(rule.source)
        table.rows[name], table.headers[name] = (
            table.rows[source],
            table.headers.get(source, rule.source),
        )
    table.reject(
        ~table.where(name, rule.pattern.search),
        name,
        lambda row: f'"{row[name]}" does not match the pattern {rule.pattern.pattern}',
        f"Correct [extract.{name}] in the mapping",
    )
    table.stop_if_faulty()
    try:
        table.recode(
            name, lambda t: m.expand(rule.template) if (m := rule.pattern.search(t)) else t
        )
    except (re.error, IndexError) as error:
        remedy = "Put the part to take in parentheses"
        raise table.refusal(f"[extract.{name}] is wrong: {error}", remedy) from None


def _set(table: Table, given: str, text: str) -> None:
    name = tidy_name(table, given)
    if name is None:
        remedy = f"Set one of: {', '.join(table.kind.columns)}"
        raise table.refusal(f"{table.kind.name} has no column {given}", remedy)
    if name in table.rows and set(table.rows[name].unique()) - {"", text}:
        remedy = f"Drop --set {given}, or change its values with --recode {name}:OLD=NEW"
        raise table.refusal("the file has this column, with other values", remedy, name)
    table.fill(name, text.strip())


def _recode(table: Table, column: str, codes: dict[str, str]) -> None:
    folded = {fold(old): new for old, new in codes.items()}
    table.recode(column, lambda text: codes.get(text, folded.get(fold(text), text)))


def _pad(table: Table, column: str, width: int) -> None:
    table.recode(column, lambda text: text.zfill(width) if text.isdigit() else text)


def _require_columns(table: Table) -> None:
    others = [name for name in table.columns if name not in table.kind.columns]
    for name in table.kind.required:
        if name not in table.rows:
            header = pd.DataFrame([table.rows.iloc[0]]).assign(
                _row=table.header_row, _value_header=""
            )
            found = f"; the file also has {listed(others)}" if others else ""
            remedy = f"Add it, rename a column in a mapping, or give --set {name}=VALUE"
            table.reject(header, name, f"the column is missing{found}", remedy)
    table.stop_if_faulty()
    if unused := [name for name in others if SUMMED + name not in table.rows]:
        table.notes.append(f"Columns not used: {listed(unused, 12)}.")
