"""The labels left of the figures: printed once, blank after a total, or serving as headings."""

from collections.abc import Iterator

import numpy as np

from registry.intake.layout.grid import Cell, Texts, type_of
from registry.intake.parsing import lexicon
from registry.intake.parsing.ages import is_age, parse_age
from registry.intake.parsing.labels import split
from registry.intake.parsing.terms import is_sex, is_total, reads_as_total
from registry.methods.arrays import Bools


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


def ages_among_names(labels: Texts) -> list[int]:
    """Rows such as `Women, 45 and over` among causes, which come again under each."""
    said = [split(text) for text in labels]
    aged = [i for i, label in enumerate(said) if "age" in label.says and not label.rest]
    names = [text for text, label in zip(labels, said, strict=True) if label.rest]
    return aged if len(aged) > 1 and 0 < 2 * len(set(names)) <= len(names) else []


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


def summed_by(labels: Texts, summaries: Bools) -> Iterator[tuple[int, list[Bools]]]:
    """Each total, with the rows that it may sum: those with the labels to its left, or all."""
    totals = np.vectorize(reads_as_total, otypes=[bool])(labels)
    for row in np.flatnonzero(summaries)[:50].tolist():
        depth = totals[row].argmax()
        if not _names_a_sex(labels[row, depth]):
            parts = ~summaries & (labels[:, :depth] == labels[row, :depth]).all(axis=1)
            groups = (parts, ~summaries)
            yield row, [g & ~(totals & ~totals[g].all(axis=0)).any(axis=1) for g in groups]
