"""Sums of years, and the periods that were loaded as one."""

from dataclasses import replace

import numpy as np

from registry.domain import covers, frames
from registry.domain.counts import Counts, stacked
from registry.domain.derive.regions import places
from registry.domain.flags import Flag
from registry.domain.geography import Geography
from registry.domain.kinds import Lacking
from registry.domain.rows import Rows

_PERIOD = ["year_from", "year"]


def in_periods(
    counts: Counts,
    periods: Rows,
    geography: Geography,
    lacking: Lacking,
    checked: Rows | None = None,
) -> Counts:
    """The counts of each period, from counts that `places` has summed.

    A count loaded as one period serves that period alone, and all of it. A cell takes the first
    that it has of: its own pooled count, all its years, its parts' periods, some of its years.
    """
    is_pooled = counts.keys.year_from < counts.keys.year
    years = counts.take(~is_pooled)
    whole = of_years(years, periods)
    partial = _of_some_years(years, periods, lacking, whole)
    if is_pooled.any():
        is_pooled = is_pooled & (frames.isin(counts.keys, periods, _PERIOD))
    if not is_pooled.any():
        return whole.filled_from(partial)
    pooled = counts.take(is_pooled)

    def with_sums(found: Counts) -> Counts:
        terms = found.take(frames.isin(found.keys, pooled.keys, _PERIOD))
        return found.filled_from(places(terms, geography, checked))

    found = with_sums(pooled.take(~covers.are_sums(pooled.covers)).filled_from(whole))
    found = found.filled_from(partial)
    # A central year is scaled to its period; some years of one part cannot join all of another's.
    return with_sums(found) if len(partial) and lacking == "centre" else found


def of_years(years: Counts, periods: Rows) -> Counts:
    """Sums of single years, for the periods that have all of theirs."""
    held, parts = set(frames.distinct(years.keys.year)), []
    for span, ends in _ends_by_span(periods).items():
        whole = [last for last in ends if held.issuperset(range(last - span, last + 1))]
        terms = _terms(years, span, whole)
        parts.append(terms.summed(span + 1) if span else terms)
    return stacked(parts) if parts else years.none()


def _of_some_years(years: Counts, periods: Rows, lacking: Lacking, whole: Counts) -> Counts:
    """What stands for a period that lacks a year, flagged: its central year, or those it has."""
    parts = []
    for span, ends in _ends_by_span(periods).items():
        if span and lacking == "others":
            parts.append(_terms(years, span, ends).summed())
        elif span and lacking == "centre" and span % 2 == 0:
            centre = _ending(years, span // 2, span, ends)
            parts.append(replace(centre, values=centre.values * (span + 1)))
    if not parts:
        return years.none()
    found = stacked(parts)
    found = found.take(whole.find(found.keys) < 0)
    first, last, stretched = found.keys.year_from, found.keys.year, found.covers.copy()
    for row in np.flatnonzero(found.covers != covers.AS_NAMED).tolist():
        stretched[row] = stretched[row].throughout(range(first[row], last[row] + 1))
    return replace(found, flags=found.flags | Flag.PARTIAL_PERIOD, covers=stretched)


def _ends_by_span(periods: Rows) -> dict[int, list[int]]:
    """The periods' last years, by the years from their first to their last."""
    ends: dict[int, list[int]] = {}
    for first, last in sorted(frames.distinct_rows(periods, _PERIOD)):
        ends.setdefault(last - first, []).append(last)
    return dict(sorted(ends.items()))


def _terms(years: Counts, span: int, ends: list[int]) -> Counts:
    """Each year's rows, once for each of those periods that holds it, and keyed by the period."""
    return stacked([_ending(years, later, span, ends) for later in range(span + 1)])


def _ending(years: Counts, later: int, span: int, ends: list[int]) -> Counts:
    """Each row, keyed by the period that ends `later` years after it."""
    last = years.keys.year + later
    wanted = np.isin(last, ends)
    return years.take(wanted).keyed(year=last[wanted], year_from=last[wanted] - span)
