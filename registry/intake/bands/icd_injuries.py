"""An injury has two codes, for its nature and for its external cause. It must count once."""

import numpy as np
import pandas as pd

from registry.domain import frames, icd
from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.bands.icd_groups import EXTERNAL, NATURE, Grouping
from registry.intake.table import Table
from registry.methods.arrays import Bools

_ALIKE = 0.05  # two totals this close are of the same injuries; one this small, of stray codes
_NAMES = {"nature": "their nature", "external": "their external cause"}


def count_injuries_once(table: Table, grouping: Grouping) -> None:
    """Deaths keep the external cause, which underlies them; hospital days keep the diagnosis."""
    axes = {"nature": NATURE[grouping.system], "external": EXTERNAL[grouping.system]}
    codes = {
        axis: [c for c, span in grouping.spans.items() if span <= icd.ranges(text, grouping.system)]
        for axis, text in axes.items()
    }
    chosen, rows = table.mapping.injuries, table.rows
    if chosen == "both" or table.mapping.records or not all(codes.values()):  # a record has one
        return
    widest = {axis: [c for c in codes[axis] if not grouping.containers[c]] for axis in axes}
    counts = pd.DataFrame(
        {axis: rows[table.kind.value].fillna(0) * rows.cause.isin(widest[axis]) for axis in axes}
    )
    place, _ = frames.groups(rows, ["region", "year"])
    both = (counts.groupby(place).transform("sum") > 0).all(axis=1).to_numpy()
    twice = both if chosen else _listed_twice(table, counts, both, axes)
    kept = chosen or ("external" if table.kind.name == "deaths" else "nature")
    (other,) = {*axes} - {kept}
    if twice.any() and not chosen:
        table.warn(
            f"injuries are listed twice, by nature ({axes['nature']}) and by external cause "
            f"({axes['external']}). They count once, by {_NAMES[kept]}."
        )
    table.leave_out(twice & rows.cause.isin(codes[other]), f"injuries by {_NAMES[other]}")


def _listed_twice(table: Table, counts: pd.DataFrame, both: Bools, axes: dict[str, str]) -> Bools:
    """The rows of the years in which both lists have the same total. Others are a question."""
    years, value = table.rows.year, table.kind.value
    sums, whole = counts[both].groupby(years[both]).sum(), counts.groupby(years).sum()
    same = sums.min(axis=1) >= (1 - _ALIKE) * sums.max(axis=1)
    stray = (whole.min(axis=1) <= _ALIKE * whole.max(axis=1))[sums.index] & ~same
    for year, given in sums[~same & ~stray].head(1).iterrows():
        raise table.refusal(
            f"in {year}, injuries have {given.nature:,.0f} {value} by nature ({axes['nature']}) "
            f"and {given.external:,.0f} by external cause ({axes['external']}), so some may count "
            "twice",
            advice("injuries"),
            "cause",
        )
    if stray.any():
        table.warn(
            f"in {listed(list(sums.index[stray]))}, a few injuries are coded on the other "
            f"list ({axes['nature']} or {axes['external']}), and are added to the rest",
            advice("injuries"),
        )
    return np.asarray(both & years.isin(sums.index[same]))
