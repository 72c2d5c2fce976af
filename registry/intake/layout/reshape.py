"""Applying a mapping to a table of text, until it has the kind's columns."""

from functools import partial

import numpy as np
import pandas as pd

from registry.domain.errors import counted, listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.basis import settle_basis
from registry.intake.layout.dimensions import name_places_and_causes
from registry.intake.layout.extras import settle_extras
from registry.intake.layout.headers import name_columns, tidy_name
from registry.intake.layout.missing import require_columns
from registry.intake.layout.subject import check_subject
from registry.intake.mapping import Extract
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.rewriting import extracted, matcher, recoder
from registry.intake.table import SHEET, SUMMED, Table
from registry.methods.arrays import Bools

_OFFERED = 500  # values of a column, for a user to choose among


def name_set_columns(table: Table) -> None:
    """`--set Année=2020` sets the year."""
    settings = {}
    for given, text in table.mapping.set.items():
        if (name := given if given in table.kind.columns else tidy_name(table, given)) is None:
            remedy = f"Set one of: {', '.join(table.kind.columns)}"
            raise table.refusal(f"{table.kind.name} has no column {given}", remedy)
        if not text.strip():
            raise table.refusal(f"--set {given} has no value", f"Give --set {given}=VALUE")
        settings[name] = text.strip()
    if settings:
        table.mapping = table.mapping.model_copy(update={"set": settings})


def apply_mapping(table: Table, document: Document) -> None:
    name_columns(table)
    if table.kind.value:
        name_places_and_causes(table)
    table.labels = {table.header(name): table.texts(name)[:_OFFERED] for name in table.columns}
    _choose_rows(table)
    _rewrite_cells(table, document)
    _join_age_bounds(table)
    if table.kind.value:
        settle_extras(table)
    require_columns(table)
    check_subject(table, document.inner_name)
    if table.kind.name == "population":
        settle_basis(table)


def _choose_rows(table: Table) -> None:
    """The mapping's `fill_down`, `keep`, `exclude` and `sum`."""
    for name in map(table.column, table.mapping.fill_down):
        texts = table.rows[name].array
        table.rows[name] = texts[np.maximum.accumulate(np.arange(len(texts)) * (texts != ""))]
    for name, patterns in table.mapping.keep.items():
        table.leave_out(~_matches(table, name, patterns), f"{name} is not {listed(patterns)}")
    for name, patterns in table.mapping.exclude.items():
        table.leave_out(_matches(table, name, patterns), f"{name} is {listed(patterns) or 'empty'}")
    table.stop_if_empty()
    for name in table.mapping.sum:
        _set_aside_for_sum(table, table.column(name))


def _rewrite_cells(table: Table, document: Document) -> None:
    """The mapping's `extract`, `set`, `recode`, `pad` and `prefix`."""
    mapping = table.mapping
    for name, rule in mapping.extract.items():
        if name not in mapping.set:
            _extract(table, name, rule, document.inner_name)
    for name, text in mapping.set.items():
        _set(table, name, text)
    _recode_all(table, document.sheets[0])
    for name, width in mapping.pad.items():
        table.recode(table.column(name), recoder({}, {}, width))
    for name, prefix in mapping.prefix.items():
        table.recode(table.column(name), partial(_prefixed, prefix))


def _matches(table: Table, name: str, patterns: list[str]) -> Bools:
    """The rows that any of the patterns names. Warns of a pattern that names none."""
    column = table.column(name)
    for pattern in patterns:
        if not any(map(matcher([pattern], column), table.texts(column))):
            table.warn(f'the mapping names {name} "{pattern}", which no row has.')
    return table.where(column, matcher(patterns, column))


def _set_aside_for_sum(table: Table, column: str) -> None:
    if not table.kind.additive:
        raise table.refusal(
            f"{table.kind.name} cannot be summed", advice("unfit_option", "Use --keep"), column
        )
    table.rows[SUMMED + column] = table.rows[column]
    if column not in table.kind.columns:
        table.note(f"Summed over {column}: {counted(table.rows[column].nunique(), 'value')}.")


def _extract(table: Table, name: str, rule: Extract, file_name: str) -> None:
    if rule.source == "file":
        table.fill(name, file_name)
    else:
        source = SHEET if rule.source == "sheet" else table.column(rule.source)
        table.rows[name] = table.rows[source]
        table.headers[name] = table.headers.get(source, rule.source)
    table.reject(
        ~table.where(name, rule.pattern.search),
        name,
        lambda row: f'"{row[name]}" does not match the pattern {rule.pattern.pattern}',
        advice("unfit_option", f"Correct [extract.{name}] in the mapping"),
    )
    table.stop_if_faulty()
    table.rows[name] = extracted(table, name, table.rows[name])


def _set(table: Table, name: str, text: str) -> None:
    """A column that the user names comes first. A region that is the file's only one does not."""
    found = set(table.rows[name].unique()) - {"", text} if name in table.rows else set()
    if found and name in (*table.asked.rename.values(), *table.asked.cells) and len(found) > 1:
        return
    if found and not (name == "region" and table.by_content and len(table.texts(name)) == 1):
        remedy = f"Drop --set {name}, or change its values with --recode {name}:OLD=NEW"
        problem = "the file has this column, with other values"
        raise table.refusal(problem, advice("unfit_option", remedy), name)
    table.fill(name, text)
    table.headers.setdefault(name, name)


def _recode_all(table: Table, sheet: Sheet) -> None:
    """Codes give way to their SPSS or Stata labels. A recode may name either."""
    recodes = {table.column(name): codes for name, codes in table.mapping.recode.items()}
    labels = {
        name: sheet.labels[table.headers[name]]
        for name in ("region", "year", "sex", "age", "subgroup", "state")
        if table.headers.get(name) in sheet.labels
    }
    table.region_names |= labels.pop("region", {})
    if table.kind.name == "prevalence" and "state" in recodes:  # states that are merged add up
        table.rows[SUMMED + "state"] = table.rows.state
    for name in {*recodes, *labels}:
        table.recode(name, recoder(recodes.get(name, {}), labels.get(name, {}), column=name))


def _prefixed(prefix: str, code: str) -> str:
    return code and prefix + code


def _join_age_bounds(table: Table) -> None:
    """`age` and `age_to`, as the registry's own views give them. An open band has no last age."""
    if {"age", "age_to"} <= set(table.columns):
        first, last = (table.rows[name].astype(str) for name in ("age", "age_to"))
        table.rows["age"] = pd.Categorical((first + "-" + last).mask(last == "", first + "+"))
        table.drop(["age_to"])
