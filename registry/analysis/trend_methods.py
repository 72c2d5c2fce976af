"""The two ways to measure a change: between two periods, or along a line through many."""

from collections.abc import Collection, Sequence

import numpy as np

from registry.analysis.breaks import Row
from registry.analysis.selection import NoFigures, joined_flags
from registry.analysis.spans import Span
from registry.domain.errors import EvsiError
from registry.methods import trends
from registry.methods.arrays import Z95, Floats

ENDPOINTS, REGRESSION, AUTO = METHODS = ("endpoints", "regression", "auto")


def require_method(method: str) -> None:
    if method not in METHODS:
        raise EvsiError(f'"{method}" is not a method. Use one of: {", ".join(METHODS)}.')


def periods_used(method: str, years: Collection[int], span: Span) -> list[int]:
    """The last year of each period that the method reads: two, or enough for a line."""
    apart = [span.end]  # overlapping periods would share their errors
    for year in sorted(map(int, years), reverse=True):
        if span.start <= year <= apart[0] - span.pooled:
            apart.insert(0, year)
    if method != ENDPOINTS and len(apart) >= trends.FEWEST_PERIODS:
        return apart
    if method == REGRESSION:
        raise NoFigures(
            f"A regression needs {trends.FEWEST_PERIODS} periods that do not overlap, and "
            f"{span.start} to {span.end} has {len(apart)}. Use the method {ENDPOINTS}."
        )
    return [span.start, span.end]


def describe(years: list[int], span: Span, used: Sequence[Row]) -> dict[str, object]:
    """The columns that say what was compared."""
    return {
        "start": years[0],
        "end": years[-1],
        "method": REGRESSION if len(years) > 2 else ENDPOINTS,
        "periods": len(years),
        "flags": joined_flags(*(row.flags for row in used)),
        "note": span.note,
    }


def errors_of(rows: Sequence[Row]) -> Floats:
    """Standard errors to test with. Few clusters widen an interval beyond 1.96 of them.

    A sample with no degrees of freedom supports no finding, unless a line's scatter does.
    """
    errors = [np.fmax(row.se, (row.ci_high - row.ci_low) / (2 * Z95)) for row in rows]
    unknowable = [len(rows) == 2 and "no_degrees_of_freedom" in row.flags for row in rows]
    return np.where(unknowable, np.inf, errors)


def move(years: Floats, values: Floats, errors: Floats) -> trends.Move:
    """The change along a line or, with two years, between them."""
    if len(years) > 2:
        return trends.along_line(years, values, errors)
    return trends.between_ends(values, errors)
