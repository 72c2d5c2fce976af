"""Which two periods of a series may be compared: never two that a break lies between."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby

from registry.analysis.selection import NoFigures, choices


@dataclass(frozen=True)
class Span:
    """Two periods of `pooled` years, each named by its last year."""

    start: int
    end: int
    pooled: int
    note: str = ""


def comparable(
    years: Collection[int], pooled: int, breaks: Collection[int], start: int | None, end: int | None
) -> Span:
    """The span asked for. An end left open reaches as far as the breaks allow.

    `years` are those that have a figure, and `breaks` the first years of new definitions.
    """
    years = sorted(map(int, years))
    for year in (start, end):
        if year is not None and year not in years:
            others = f" There are figures for {choices(years)}." if years else ""
            raise NoFigures(f"There is no figure to compare for {year}.{others}")
    years = [y for y in years if (start is None or y >= start) and (end is None or y <= end)]
    if len(years) < 2:
        raise NoFigures("A comparison needs figures for two periods, the start before the end.")

    def crossed(first: int, last: int) -> list[int]:
        return sorted(year for year in breaks if first - pooled + 1 < year <= last)

    unbroken = [year for year in years if not crossed(year, year)]
    runs = [list(run) for _, run in groupby(unbroken, lambda year: sum(b <= year for b in breaks))]
    runs = [r for r in runs if len(r) > 1 and start in (None, r[0]) and end in (None, r[-1])]
    between = crossed(years[0], years[-1])
    told = f"The series breaks in {choices(between)}" if between else ""
    if not runs:
        raise NoFigures(f"{told}: {years[0]} and {years[-1]} cannot be compared.")
    first, last = runs[-1][0], runs[-1][-1]
    notes = [f"{told}, so only {first} to {last} is compared."] if between else []
    if last - first < pooled:
        notes.append("The two periods overlap, which makes the test cautious.")
    return Span(first, last, pooled, " ".join(notes))
