"""Counts that cannot both be right: causes above their total, and days above the year's."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain import derive, likeness
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, batches, rounding_allowance, stacked
from registry.domain.derive.causes import without_empty_parents
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, CELL, MAX_AGE
from registry.domain.rows import Rows
from registry.methods.arrays import Floats

MOST_DAYS = 366
_SHARED = 0.002  # of all ages, by which sharing out unknowns may move one band


def _above(parts: Counts, limits: Counts, slack: Floats) -> Iterator[pd.DataFrame]:
    """Row by row, the shared bands in which `parts` are above `limits`."""
    parts, limits = aligned(parts, limits)
    for rows, edges in batches(parts.edges & limits.edges):
        found, most = parts.banded(rows, edges), limits.banded(rows, edges)
        row, band = np.nonzero(found > most + slack[rows, None] + 1e-6 * most)
        ages = np.append(parts.ages[edges], MAX_AGE)
        if len(row):
            keys = parts.keys[rows[row]].assign(start=ages[band], end=ages[band + 1])
            yield keys.assign(found=found[row, band], most=most[row, band]).frame()


def of_causes(counts: Counts, classifications: Classifications) -> list[pd.DataFrame]:
    """Where causes exceed their total, keyed by it: the nearest loaded ancestor, or all causes."""
    counts = without_empty_parents(counts, classifications.cause_tree)
    is_cause = derive.is_cause(counts.keys)
    if not is_cause.any():
        return []
    totals = derive.both_sexes(counts.take(counts.keys.cause == ALL))
    counts, causes = stacked([counts.take(is_cause), totals]), counts.take(is_cause)
    above = derive.nearest_ancestors(causes.keys, causes.keys, classifications.cause_tree)
    total = counts.find(causes.keys.assign(cause=ALL))
    target = np.where(above >= 0, above, total)
    parts = replace(causes, keys=Rows({"target": target}), values=np.nan_to_num(causes.values))
    sums = parts.take(target >= 0).summed()
    limits = counts.take(sums.keys.target)
    slack = rounding_allowance(np.bincount(target[target >= 0])[sums.keys.target])
    # Unknown ages are shared out for each cause apart, and so unlike those of their total.
    shared = (limits.flags | sums.flags) & Flag.UNKNOWN_SHARED > 0
    slack = slack + shared * (1 + _SHARED * np.nansum(limits.values, axis=1))
    return list(_above(replace(sums, keys=limits.keys), limits, slack))


def of_days(
    days: Counts, population: Counts, classifications: Classifications
) -> list[pd.DataFrame]:
    """Where hospital days exceed the days that the population lived."""
    people = derive.Totals(population, "population", classifications).as_loaded()
    days = derive.Totals(days, "hospital-days", classifications).as_loaded()
    days = likeness.like(days, people, classifications.geography)
    people, found = people.matching(days.keys)
    limits = replace(people, values=MOST_DAYS * people.values).take(found)
    return [
        rows.drop(columns="cause").drop_duplicates([*CELL, "start"])
        for rows in _above(days.take(found), limits, np.zeros(len(limits)))
    ]
