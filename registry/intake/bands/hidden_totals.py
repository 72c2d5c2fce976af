"""Among values that are to be added up, one that the others count already."""

import numpy as np

from registry.domain import frames
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.bands.totals import allowance, row_key
from registry.intake.parsing import lexicon
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import words
from registry.intake.table import SUMMED, Table
from registry.methods.arrays import Floats

_ENOUGH_TO_TELL = 100  # events, below which one value may be the sum of the others by chance


def check_sums(table: Table, summed: list[str]) -> None:
    """Rejects a total among the values of the columns that the mapping adds up."""
    for column in summed:
        name, values = column.removeprefix(SUMMED), table.distinct(column)
        key = [*(k for k in row_key(table) if k != name), *(k for k in summed if k != column)]
        _check(table, column, values if len(values) > 1 else [], key)


def check_complete_causes(table: Table) -> None:
    """The causes of a complete list add up to all deaths. Declared ones say how they nest."""
    declared = {
        ALL,
        *(code for code, entry in table.classifications.causes.items() if entry.declared),
    }
    suspects = [code for code in table.texts("cause") if code not in declared]
    counts, is_whole = np.nan_to_num(table.values(table.kind.value)), table.has("cause", ALL)
    whole, parts = counts[is_whole].sum(), counts[~is_whole].sum()
    if 0 < parts < 0.99 * whole:
        table.warn(f"the causes add up to {parts / whole:.1%} of their total. Are all listed?")
    _check(table, "cause", suspects, [k for k in row_key(table) if k != "cause"])


def _check(table: Table, column: str, suspects: list[str], key: list[str]) -> None:
    if not suspects:
        return
    rows = table.rows
    texts, values = rows[column].array, rows[table.kind.value].fillna(0).to_numpy()
    totals = np.bincount(texts.codes, values, len(texts.categories))
    sums = dict(zip(texts.categories, totals, strict=True))
    if column == "cause":
        sums.pop(ALL, None)
    whole, terms = sum(sums.values()), np.count_nonzero(list(sums.values()))
    for text in suspects:
        halves = terms > 2 and abs(2 * sums[text] - whole) < 0.01 * whole  # spares most files
        if lexicon.pattern("of_which").match(words(text)):
            problem = f'"{text}" would be added to the whole that it is part of'
        elif is_total(text) or (halves and _is_their_sum(table, values, column, text, key)):
            problem = f'"{text}" is a total, and would be added to its parts'
        else:
            continue
        name = column.removeprefix(SUMMED)
        remedy = advice(
            "counted_twice", name=name, text=text, causes=column == "cause" and "total" in problem
        )
        table.reject(rows[texts == text].head(1), name, problem, remedy)
        table.stop_if_faulty()


def _is_their_sum(table: Table, values: Floats, column: str, text: str, key: list[str]) -> bool:
    """Whether the rows with this text equal the sum of the others, in each of several cells."""
    cell, _ = frames.groups(table.rows, key)
    if column == "cause":
        values = values * (table.rows.cause != ALL).to_numpy()
    suspect = np.bincount(cell, values * (table.rows[column] == text).to_numpy()).astype(float)
    others = np.bincount(cell, values) - suspect
    agree = np.abs(suspect - others) <= allowance(table, suspect, np.bincount(cell))
    return bool(agree.all() and np.count_nonzero(suspect) > 1 and suspect.sum() >= _ENOUGH_TO_TELL)
