"""The years in which a series' sources mark a break."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from registry.analysis.lineage import SUBJECT, family_behind, origins
from registry.analysis.selection import has_flag
from registry.analysis.snapshot import Snapshot
from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.store import facts, schema


def flagged_breaks(rows: pd.DataFrame) -> set[int]:
    """The years that can have begun a break: in a flagged period, and in no unflagged one."""
    found: set[int] = set()
    for _, alike in rows.groupby("indicator"):
        marked = has_flag(alike, "break").groupby([alike.year_from, alike.year]).any()
        found |= _years(marked.index[marked]) - _years(marked.index[~marked])
    return found


def _years(periods: Iterable[tuple[int, int]]) -> set[int]:
    return {year for first, last in periods for year in range(first, last + 1)}


def other_breaks(snap: Snapshot, indicator: str, rows: pd.DataFrame) -> set[int]:
    """Those that one population's figures need not show: of its measure, its ground, its facts."""
    region = rows.region.iloc[0]
    of_measures = {year for code in set(rows.measure) for year in snap.classifications.breaks(code)}
    of_ground = {year for code, year in snap.classifications.geography.breaks if code == region}
    return of_measures | of_ground | _unseen_breaks(snap, indicator, rows)


def _unseen_breaks(snap: Snapshot, indicator: str, rows: pd.DataFrame) -> set[int]:
    """Breaks in the facts of years that have no figure to carry the flag, as between censuses."""
    life = rows[rows.indicator == "life_expectancy"]
    carriers = life if len(life) else rows
    seen = _years(set(zip(carriers.year_from, carriers.year, strict=True)))
    if not (years := sorted(set(range(min(seen, default=0), max(seen, default=0))) - seen)):
        return set()
    family, regions = (
        family_behind(indicator),
        snap.classifications.geography.within(rows.region.iloc[0]),
    )
    kinds = [kind for kind in family.reads if "flags" in schema.FACTS[kind].c]
    slices = facts.current_slices(snap.connection, kinds, years, regions, snap.as_of)
    marked = np.zeros(len(slices), bool)
    for kind in slices.kind.distinct():
        held = (slices.kind == kind) & (slices.stored_by != facts.EMPTY)
        marked[held] = facts.flags_of(snap.connection, KINDS[kind], slices[held]) & Flag.BREAK > 0
    if not marked.any():
        return set()
    series = rows[[name for name in SUBJECT if "year" not in name]].drop_duplicates()
    subjects = series.merge(pd.DataFrame({"year": years, "year_from": years}), how="cross")
    slices = slices.assign(origin=np.where(marked, slices.year, np.nan)).frame()
    return set(
        map(int, origins(family, subjects, slices, snap.classifications, snap.settings).origin)
    )
