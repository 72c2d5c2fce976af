"""Every area's modelled life table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import Counts, aligned
from registry.domain.flags import ABSENT, REASONS, Flag, by_band, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import Tables, from_counts, male_share
from registry.indicators.small_areas.parents import ancestry, chosen, pooled
from registry.methods import life_table, small_areas
from registry.methods.arrays import Floats, Ints, ratio

FINEST_BANDS = np.array([0, 1, *range(5, 95, 5)])


@dataclass(frozen=True)
class Modelled:
    """Tables whose rates are the model's, and whose counts are the area's. Keys name the parent."""

    tables: Tables
    fit: small_areas.Fit

    def take(self, rows: Ints) -> "Modelled":
        return Modelled(self.tables.take(rows), self.fit.take(rows))

    def variances(self, at: Ints, weight: Floats | float = 1.0) -> Floats:
        """The weighted expectancy's variances, as `Fit.variances` gives: (3, position, table)."""
        return self.fit.variances(small_areas.rate_gradient(self.tables.table, at, weight))


def modelled_tables(inputs: Inputs) -> list[Modelled]:
    rows, is_own = chosen(inputs.shared(ancestry), CELL)
    return list(_fitted(inputs, rows.assign(is_own=is_own))) if len(rows) else []


def _fitted(inputs: Inputs, rows: Rows) -> Iterator[Modelled]:
    deaths, exposure = aligned(
        *(c.matching(rows)[0] for c in (inputs.total_deaths, inputs.exposure))
    )
    parents, bands = _parents_and_their_bands(rows, deaths, exposure)
    for parent in from_counts(inputs, parents, bands=bands):
        at = frames.find(rows, parent.keys, ["siblings"])
        members, edges = np.flatnonzero(at >= 0), np.isin(deaths.ages, parent.table.ages)
        counts = [each.banded(members, edges) for each in (deaths, exposure)]
        flags = (deaths.flags | exposure.flags)[members]
        found = _fit(inputs, rows[members], counts, flags, parent.take(at[members]))
        yield found.take(np.flatnonzero(found.tables.keys.is_own))


def _parents_and_their_bands(rows: Rows, deaths: Counts, exposure: Counts) -> tuple[Rows, Counts]:
    """For each set of siblings: its parent's cell, and zeros on the bands that they all share."""
    edges = deaths.edges & exposure.edges
    edges &= np.isin(deaths.ages, FINEST_BANDS) | (edges.cumsum(axis=1) == 1)
    keys = rows[[*CELL, "siblings"]].assign(region=rows.parent)
    zeros = np.zeros_like(deaths.values), np.zeros_like(deaths.flags)
    shared = replace(deaths, keys=keys, edges=edges, values=zeros[0], flags=zeros[1]).summed()
    return shared.keys, shared


def _fit(inputs: Inputs, rows: Rows, counts: list[Floats], flags: Ints, parent: Tables) -> Modelled:
    """An area that lacks a count has no figure at any age, since each band bears on all."""
    lacking = np.asarray(np.isnan(counts[0] + counts[1]).any(axis=1, keepdims=True))
    deaths, exposure = (np.where(lacking, 0, each) for each in counts)
    ages, siblings = parent.table.ages, pd.factorize(rows.siblings)[0]
    standard, inherited = _standard(parent, deaths, exposure, siblings)
    fit = small_areas.fit_rates(ages, deaths, exposure, standard, siblings)

    rates = np.exp(fit.linear).clip(max=1)
    # If the parent's table is closed with its population, the area's takes the same correction.
    closure = np.nan_to_num(ratio(parent.table.rate * parent.exposure, parent.deaths)[:, -1], nan=1)
    rates[:, -1] *= np.where(parent.flags[:, -1] & Flag.CLOSED_WITH_POPULATION, closure, 1)
    table = life_table.from_rates(ages, rates, inputs.settings.conventions, male_share(rows))

    dead, people = (each.sum(axis=1, keepdims=True) for each in (deaths, exposure))
    marks = by_band(flags, lacking) | Flag.MODELLED | inherited
    marks |= when((people == 0) & ~lacking, Flag.EMPTY_BAND)
    marks |= when(dead > people, Flag.DEATHS_EXCEED_POPULATION)
    keys = rows[[*CELL, "parent", "is_own"]]
    return Modelled(Tables(keys, table, deaths, exposure, marks), fit)


def _standard(
    parent: Tables, deaths: Floats, exposure: Floats, siblings: Ints
) -> tuple[tuple[Floats, Floats], Ints]:
    """The parent's deaths and exposure, and its flags. Failing a count, its complete areas' sum."""
    incomplete = parent.flags[:, :1] & ABSENT > 0
    dead = np.where(incomplete, pooled(deaths, siblings), parent.deaths)
    people = np.where(incomplete, pooled(exposure, siblings), parent.exposure)
    flags = parent.flags & ~int(Flag.OPEN_AGE_LOWERED) & ~when(incomplete, REASONS)
    unusable = (people == 0).any(axis=1, keepdims=True) | (dead[:, -1:] == 0)
    return (dead, people), flags | when(incomplete & unusable, parent.flags[:, :1] & ABSENT)
