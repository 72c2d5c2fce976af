"""The years in which a series' sources mark a break."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from registry.analysis.lineage import SUBJECT, family_behind, origins
from registry.analysis.snapshot import Snapshot
from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.store import facts, schema

Row = Any  # a row of `series`, as a named tuple: a series is too short for a DataFrame to pay


def breaks_in(snap: Snapshot, indicator: str, rows: Sequence[Row]) -> set[int]:
    """The first years of new definitions, boundaries or sources, in one population's figures."""
    measures, region = {row.measure for row in rows}, rows[0].region
    return {
        *(year for measure in measures for year in snap.classifications.breaks(measure)),
        *(year for code, year in snap.geography.breaks if code == region),
        *_flagged_breaks(rows),
        *_breaks_without_figure(snap, indicator, rows),
    }


def _flagged_breaks(rows: Sequence[Row]) -> set[int]:
    """The years that can have begun a break: in a flagged period, and in no unflagged one."""
    found: set[int] = set()
    for indicator in {row.indicator for row in rows}:
        alike = [row for row in rows if row.indicator == indicator]
        flagged = _periods(row for row in alike if "break" in row.flags.split(","))
        found |= _years(flagged) - _years(_periods(alike) - flagged)
    return found


def _periods(rows: Iterable[Row]) -> set[tuple[int, int]]:
    return {(row.year_from, row.year) for row in rows}


def _years(periods: Iterable[tuple[int, int]]) -> set[int]:
    return {year for first, last in periods for year in range(first, last + 1)}


def _breaks_without_figure(snap: Snapshot, indicator: str, rows: Sequence[Row]) -> set[int]:
    """Breaks in the facts of years that have no figure to carry the flag, as between censuses."""
    seen = _years(_periods([row for row in rows if row.indicator == "life_expectancy"] or rows))
    if not (years := sorted(set(range(min(seen), max(seen))) - seen)):
        return set()
    family, regions = family_behind(indicator), snap.geography.within(rows[0].region)
    kinds = [kind for kind in family.reads if "flags" in schema.FACTS[kind].c]
    slices = facts.current_slices(snap.connection, kinds, years, regions, snap.as_of)
    marked = np.zeros(len(slices), bool)
    for kind in slices.kind.distinct():
        held = (slices.kind == kind) & (slices.stored_by != facts.EMPTY)
        marked[held] = facts.flags_of(snap.connection, KINDS[kind], slices[held]) & Flag.BREAK > 0
    if not marked.any():
        return set()
    series = pd.DataFrame(rows)[[name for name in SUBJECT if "year" not in name]].drop_duplicates()
    subjects = series.merge(pd.DataFrame({"year": years, "year_from": years}), how="cross")
    slices = slices.assign(origin=np.where(marked, slices.year, np.nan)).frame()
    return set(map(int, origins(snap, family, subjects, slices).origin))
