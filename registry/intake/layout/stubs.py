"""The labels left of the figures: printed once, blank after a total, or serving as headings."""

import numpy as np

from registry.domain.counts import rounding_allowance
from registry.domain.errors import Fault
from registry.intake.layout.grid import Cell, Texts, type_of
from registry.intake.parsing import lexicon
from registry.intake.parsing.ages import is_age, parse_age
from registry.intake.parsing.numbers import numbers_in
from registry.intake.parsing.terms import is_sex, is_total, reads_as_total
from registry.intake.table import Table
from registry.methods.arrays import Bools, Ints


def age_column(labels: Texts) -> int | None:
    """The last column that has ages in most rows, and more than bare numbers."""
    for i in reversed(range(labels.shape[1])):
        sample = labels[:500, i].tolist()
        if Cell.AGE in map(type_of, sample) and 2 * sum(map(is_age, sample)) > len(sample):
            return i
    return None


def headings_among_ages(ages: Texts) -> list[int]:
    """Rows such as `Females` that start the ages again: each is a heading, and their total."""
    starts = {text: parse_age(text).age if is_age(text) else None for text in set(ages)}
    youngest = min((age for age in starts.values() if age is not None and age >= 0), default=0)
    before = [i for i in range(len(ages) - 1) if starts[ages[i + 1]] == youngest and ages[i]]
    named = [i for i in before if starts[ages[i]] is None]
    named = [i for i in named if not lexicon.mentions(ages[i], "age.average")]
    named += [i for i in before if reads_as_total(ages[i]) and _names_a_sex(ages[i])]
    if len(named) < 2:
        return []
    return sorted({*named, *(i for i in before if reads_as_total(ages[i]))})


def _names_a_sex(text: str) -> bool:
    return is_sex(text) and not is_total(text)


def fill_down(labels: Texts, totals: Bools) -> None:
    """A label that is printed once holds until the next, or until one to its left changes."""
    fresh = np.zeros(len(labels), bool)
    for i in range(labels.shape[1] - 1):
        column, given = labels[:, i], labels[:, i] != ""
        repeated = (column[1:] == column[:-1]) & given[1:] & ~fresh[1:] & ~totals[1:]
        if not repeated.any():
            source = np.maximum.accumulate(np.arange(len(column)) * (given | fresh))
            labels[:, i] = column[source]
            fresh |= given & (column != np.roll(column, 1))


def summary_rows(labels: Texts) -> Bools:
    """The rows whose last label is a total, with blanks after it where others have labels."""
    given = labels != ""
    if labels.shape[1] < 2:
        return np.zeros(len(labels), bool)
    last = labels.shape[1] - 1 - given[:, ::-1].argmax(axis=1)
    usual = np.flatnonzero(given.mean(axis=0) > 0.5).max(initial=0)
    short = np.flatnonzero(last < usual)
    found = np.zeros(len(labels), bool)
    found[short] = [reads_as_total(labels[row, last[row]]) for row in short]
    return found


def check_summaries(
    table: Table, labels: Texts, figures: Texts, summaries: Bools, rows: Ints, headers: list[str]
) -> None:
    """Checks each total against the rows that share the labels to its left, or against all."""
    totals = np.vectorize(reads_as_total, otypes=[bool])(labels)
    for row in np.flatnonzero(summaries)[:50]:
        depth = totals[row].argmax()
        if _names_a_sex(labels[row, depth]):
            continue
        parts = ~summaries & (labels[:, :depth] == labels[row, :depth]).all(axis=1)
        groups = [
            group & ~(totals & ~totals[group].all(axis=0)).any(axis=1)
            for group in (parts, ~summaries)
        ]
        for i, header in enumerate(headers):
            gaps = [
                _excess(figures[row, i], figures[group, i], mark)
                for group in groups
                for mark in ".,"
            ]
            problem = f'the total, "{figures[row, i]}", is not the sum of its rows'
            if 0 in gaps:
                continue
            if min(gaps) > 0:
                remedy = "Look for a missing or mistyped row, or delete this one"
                table.record(Fault(table.file, problem, remedy, int(rows[row]), header))
            else:
                table.warn(f"in row {rows[row]}, {problem}. Do some overlap?")
                break


def _excess(total: str, terms: Texts, decimal: str) -> float:
    """How far a total exceeds its terms; 0 within rounding, or where a blank hides it."""
    (stated,), values = numbers_in([total], decimal), numbers_in(terms.tolist(), decimal)
    excess = stated - values.sum()
    return float(excess) if abs(excess) > rounding_allowance(len(values) + 1) else 0
