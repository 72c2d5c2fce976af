"""Dimensions that the registry does not keep, such as marital status or the unit."""

import numpy as np

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.grid import Cell, type_of
from registry.intake.layout.headers import LABEL, WITNESSES, figure_named
from registry.intake.layout.subject import lacks_causes, names_a_disease
from registry.intake.parsing import lexicon
from registry.intake.parsing.terms import is_total, reads_as_total
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.texts import categorical

_KEYS = ("region", "year", "sex", "age", "subgroup", "cause", "measure", "state")
_MOST_VALUES = 10_000


def settle_extras(table: Table) -> None:
    """Take the value that is the kind's figure, or the total. Any other choice is the user's."""
    spoken = table.mapping.columns_in("sum", "keep", "per_year")
    for name in [
        n for n in table.spare_columns if words(n) not in spoken and not n.endswith(LABEL)
    ]:
        texts = table.texts(name)
        worded = any(type_of(text) > Cell.SIGN for text in texts[:20])
        if worded and len(texts) <= _MOST_VALUES:
            _take_the_figure(table, name)
            _take_the_total(table, name)
    if "age" in table.rows:
        leave_out_averages(table)


def leave_out_averages(table: Table) -> None:
    averages = table.where("age", lambda text: lexicon.mentions(text, "age.average"))
    table.leave_out(averages, "mean and median ages")


def _take_the_figure(table: Table, name: str) -> None:
    """From a column that says what each row measures: deaths, population, a rate."""
    texts = table.distinct(name)
    meanings = {text: figure_named(table, text, alone=True) for text in texts if len(texts) < 100}
    others = [text for text, meant in meanings.items() if meant not in ("", table.kind.value)]
    if not others or "multiply" in table.asked.given():
        return
    if len(others) == len(texts) and table.by_content:
        problem = f"it holds {listed(texts)}, and no {table.kind.value}"
        raise table.refusal(problem, advice("other_figures", name=table.kind.value), name)
    wanted = [text for text in texts if meanings[text] == table.kind.value]
    wanted = wanted or [text for text in texts if text not in others]
    if wanted and _covers(table, name, wanted):
        for text in others if table.kind.name == "life-table" else []:
            _set_beside(table, name, text, meanings[text])
        table.leave_out(~table.rows[name].isin(wanted), f"{name} is not {listed(wanted)}")


def _set_beside(table: Table, column: str, text: str, figure: str) -> None:
    """The rows of a life table's Lx, Tx or ex become a column beside its survivors."""
    if figure in ("person_years", *WITNESSES) and figure not in table.rows:
        rows, key = table.rows, [name for name in _KEYS if name in table.rows]
        if not (given := rows[rows[column] == text]).duplicated(key).any():
            texts = np.append(given.survivors.to_numpy(object), "")
            rows[figure] = categorical(texts, frames.find(rows, given, key))


def _take_the_total(table: Table, name: str) -> None:
    texts = table.distinct(name)
    totals = [text for text in texts if is_total(text)] or list(filter(reads_as_total, texts))
    if len(totals) == 1 < len(texts) and _covers(table, name, totals):
        if table.kind.name == "prevalence" and "state" not in table.rows:
            problem = f'of {name}, only "{totals[0]}" is taken'
            table.suppose(problem, advice("maybe_states", header=name))
        table.leave_out(table.rows[name] != totals[0], f'{name} is a part of "{totals[0]}"')
        if lacks_causes(table) and any(map(names_a_disease, texts)):
            problem = f"only all causes are taken, yet {name} lists some"
            table.warn(problem, advice("maybe_causes", header=name))


def _covers(table: Table, name: str, texts: list[str]) -> bool:
    """Whether the rows with these values have every key that the file has."""
    cell, _ = frames.groups(table.rows, [key for key in _KEYS if key in table.rows])
    return bool(np.bincount(cell, table.rows[name].isin(texts)).all())
