"""Warnings about figures that are possible, but more often a sign of a misread file."""

from collections.abc import Iterator

import numpy as np

from registry.domain import frames, icd
from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, counted, listed
from registry.domain.kinds import SLICE
from registry.domain.rows import Rows
from registry.intake.table import Table
from registry.intake.values.cells import describe_place

SURPRISING_FACTOR = 1.5
_SHOWN = 3  # totals


def ungrouped_codes(classifications: Classifications) -> list[str]:
    """A warning of ICD codes loaded before their ranges were declared, which stay ungrouped."""
    systems = [system for system in icd.SYSTEMS if classifications.ranges(system)]
    undeclared = sorted(
        code for code, entry in classifications.causes.items() if not entry.declared
    )
    codes = [code for code in undeclared if any(icd.parse(code, system) for system in systems)]
    advice = "To group them, undo their loads with `evsi revert LOAD`, and load the files again."
    warning = Caution(f"ICD codes loaded earlier stay as they are: {listed(codes)}. {advice}")
    return [warning] if codes else []


def moved_totals(table: Table, slices: Rows, current: Rows) -> Iterator[str]:
    """Warnings of totals far from the version that they replace, or else from last year's."""
    at = frames.find(slices, current, SLICE)
    year_before = slices.assign(year=slices.year - 1, year_from=slices.year_from - 1)
    compared = np.where(at >= 0, at, frames.find(year_before, current, SLICE))
    total, was = slices.total, np.append(current.total, np.nan)[compared]
    low, high = np.minimum(total, was), np.maximum(total, was)
    chance = 6 * np.sqrt(high) if table.kind.additive else 0
    if not (moved := (high > SURPRISING_FACTOR * low) & (high - low > chance)).any():
        return
    odd = slices.assign(replaces=at >= 0, was=was)[moved]
    for _, row in odd[:_SHOWN].frame().iterrows():
        yield Caution(
            f"the {table.kind.value} of {describe_place(row)} sum to {row.total:,.6g}, "
            f"against {row.was:,.6g} {'before' if row.replaces else 'the year before'}."
        )
    if len(odd) > _SHOWN:
        yield Caution(f"{counted(len(odd) - _SHOWN, 'more total')} moved by over half.")
