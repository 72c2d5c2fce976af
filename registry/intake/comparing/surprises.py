"""Warnings about figures that are possible, but more often a sign of a misread file."""

import re

import numpy as np

from registry.domain import frames, icd
from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, counted, listed
from registry.domain.kinds import SLICE
from registry.domain.rows import Rows
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.values.cells import describe_place

SURPRISING_FACTOR = 1.5
OLD_AGE = 80


def surprises(table: Table, slices: Rows, current: Rows) -> list[str]:
    return [*_moved_totals(table, slices, current), *_swapped_sexes(table), *_age_reached(table)]


def ungrouped_codes(classifications: Classifications) -> list[str]:
    """A file's ICD codes are grouped when it is loaded, through the ranges known then."""
    systems = [system for system in icd.SYSTEMS if classifications.ranges(system)]
    undeclared = sorted(
        code for code, entry in classifications.causes.items() if not entry.declared
    )
    codes = [code for code in undeclared if any(icd.parse(code, system) for system in systems)]
    advice = "To group them, undo their loads with `evsi revert LOAD`, and load the files again."
    warning = Caution(f"ICD codes loaded earlier stay as they are: {listed(codes)}. {advice}")
    return [warning] if codes else []


def _swapped_sexes(table: Table) -> list[str]:
    """Publishers disagree on which sex is 1, and nearly everywhere women outlive men."""
    if table.kind.name != "population":
        return []
    old = table.rows[table.rows.age >= OLD_AGE]
    women, men = (old.population[old.sex == sex].sum() for sex in ("female", "male"))
    if women < 1000 or men < 1.25 * women:
        return []
    ratio = f"{men / women:.1f} men for each woman from age {OLD_AGE}"
    return [Caution(f"the file has {ratio}. Check that its sexes are not swapped.")]


def _age_reached(table: Table) -> list[str]:
    """Such ages are half a year above completed ones, on average, and so is the life table."""
    texts = [*table.headings("age"), *table.titles] if table.kind.name == "deaths" else []
    if not any(re.search("age atteint|age reached|age attained", words(text)) for text in texts):
        return []
    return [
        Caution(
            "the file speaks of the age reached in the year. Deaths are taken as by "
            "completed age; otherwise life expectancy is about half a year too high."
        )
    ]


def _moved_totals(table: Table, slices: Rows, current: Rows) -> list[str]:
    """Totals far from the version that they replace, or from last year's: has a layout changed?"""
    at = frames.find(slices, current, SLICE)
    last_year = frames.find(
        slices.assign(year=slices.year - 1, year_from=slices.year_from - 1), current, SLICE
    )
    compared = np.where(at >= 0, at, last_year)
    rows = slices[compared >= 0].assign(
        replaces=(at >= 0)[compared >= 0], was=current.total[compared[compared >= 0]]
    )
    low, high = np.minimum(rows.total, rows.was), np.maximum(rows.total, rows.was)
    chance = 6 * np.sqrt(high) if table.kind.additive else 0
    odd = rows[(high > SURPRISING_FACTOR * low) & (high - low > chance)]
    notes: list[str] = [
        Caution(
            f"the {table.kind.value} of {describe_place(row)} sum to {row.total:,.6g}, "
            f"against {row.was:,.6g} {'before' if row.replaces else 'the year before'}."
        )
        for _, row in odd[:3].frame().iterrows()
    ]
    if len(odd) > len(notes):
        notes.append(Caution(f"{counted(len(odd) - len(notes), 'more total')} moved by over half."))
    return notes
