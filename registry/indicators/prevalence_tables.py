"""Loaded prevalences, and those that follow for both sexes, parent regions and pooled years."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, batches
from registry.domain.kinds import ALL, MAX_AGE, PLACE
from registry.indicators.inputs import Inputs
from registry.indicators.prevalences import (
    ANY,
    INSTITUTION,
    LOSS,
    Prevalences,
    break_flags,
    quantities,
)
from registry.methods import sullivan
from registry.methods.arrays import Floats, ratio, tail_sum

_BAND = [*PLACE, "measure", "cause", "age", "age_to"]
_OLD_AGE_DECAY = 0.2  # only apportions an open band's people among survey bands, as weights


def from_tables(inputs: Inputs) -> Iterator[Prevalences]:
    rows = inputs.rows("prevalence")
    if rows.empty:
        return
    bands = frames.concat(
        part
        for measure, own in rows.groupby("measure")
        for part in _by_quantity(inputs.known, measure, own)
    )
    bands = _with_parent_causes(bands, inputs.known)
    key = [*PLACE, "measure", "cause", "state"]
    position, first = frames.groups(bands, key)

    # As people rather than shares, prevalences add up like any other count.
    people = _population(inputs.yearly_exposure, bands)
    w = np.nan_to_num(people, nan=1).clip(1e-9)
    values = np.column_stack([bands.value * w, bands.variance * w**2, w, bands.people])
    loaded = Counts.from_bands(bands[key].take(first), bands.assign(position=position), values)
    weighted = loaded.take(np.bincount(position, np.isnan(people)) == 0)
    yearly = loaded.filled_from(derive.places(weighted, inputs.known.region_tree))
    counts = inputs.wanted(inputs.pooled(yearly, "sum"))
    for members, edges in batches(counts.edges):
        cases, spread, size, seen = np.moveaxis(counts.banded(members, edges), 1, 0)
        keys = counts.keys.take(members).reset_index(drop=True)
        flags = counts.flags[members] | break_flags(inputs.known, keys)
        yield Prevalences(
            keys, counts.ages[edges], ratio(cases, size), ratio(spread, size**2), seen, flags
        )


def _by_quantity(
    known: Classifications, measure: str, rows: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """A row for each band and quantity, with institutions added."""
    band, first = frames.groups(rows, _BAND)
    column, states = pd.factorize(rows.state.astype(str), sort=True)
    p, se, people, present = np.zeros((4, len(first), len(states)))
    p[band, column], present[band, column] = rows.prevalence, 1
    se[band, column] = rows.se.fillna(np.sqrt(rows.prevalence * (1 - rows.prevalence) / rows.n))
    people[band, column] = (rows.prevalence * rows.n).round()
    bands = rows[_BAND].take(first).reset_index(drop=True)
    bands["flags"] = np.bitwise_or.reduceat(
        rows["flags"].to_numpy()[np.argsort(band, kind="stable")],
        np.cumsum(np.bincount(band)) - np.bincount(band),
    )

    shares = rows.institution_share.groupby(band).max().to_numpy()
    whole = frames.find(bands.assign(cause=ALL), bands, _BAND)
    given = bands.assign(share=shares).groupby(_BAND[:-2]).share.transform("count").to_numpy() > 0
    inside = np.nan_to_num(np.where(whole >= 0, shares[whole], shares))
    is_total = (bands.cause == ALL).to_numpy()

    def part(
        state: str, value: Floats, variance: Floats, seen: Floats, kept: np.ndarray
    ) -> pd.DataFrame:
        named = frames.constant(state, len(bands))
        return bands.assign(state=named, value=value, variance=variance, people=seen)[kept]

    for state, weights in quantities(known, measure, list(states)).items():
        used = (present > 0) & (weights != 0)
        value, variance = sullivan.combine_states(*(np.where(used, v, 0) for v in (p, se, weights)))
        total, total_variance = sullivan.with_institutions(value, variance, inside)
        value, variance = (1 - inside) * value, (1 - inside) ** 2 * variance
        seen = np.where(used, people, 0).sum(axis=1)
        if state == ANY:
            yield part(
                state,
                np.where(is_total, total, value),
                np.where(is_total, total_variance, variance),
                seen,
                np.ones(len(bands), bool),
            )
        elif state == LOSS:
            declared = known.weight(measure, INSTITUTION)
            lost = np.where(used, weights, 0).max(axis=1) if declared is None else 1 - declared
            yield part(state, value + inside * lost, variance, seen, is_total)
        else:
            yield part(state, value, variance, seen, is_total & used.any(axis=1))
    if INSTITUTION not in states:
        yield part(
            INSTITUTION, inside, np.zeros(len(bands)), np.full(len(bands), np.nan), is_total & given
        )


def _with_parent_causes(bands: pd.DataFrame, known: Classifications) -> pd.DataFrame:
    tree = known.cause_tree
    for level in tree.levels():
        children = bands[bands.cause.isin(level)]
        children = children.assign(cause=frames.recode(children.cause, tree.parent_or_self))
        group, first = frames.groups(children, _BAND)
        sums = children.take(first).assign(
            **{name: np.bincount(group, children[name]) for name in ("value", "variance", "people")}
        )
        needed = [
            len(tree.children[cause]) + (cause in known.partly_divided) for cause in sums.cause
        ]
        short = sums[np.bincount(group) < needed]
        taken = frames.find(sums, frames.concat([bands, short]), _BAND[:-2]) >= 0
        bands = frames.concat([bands, sums[~taken]])
    return bands


def _population(exposure: Counts, bands: pd.DataFrame) -> Floats:
    """The people in each band; NaN where the place has no population."""
    ends = bands.age_to.add(1).fillna(MAX_AGE).to_numpy(int)
    ages = np.unique(np.concatenate([[0], bands.age, ends]))
    older = np.full((len(exposure) + 1, len(ages)), np.nan)
    for rows, edges in batches(exposure.edges):
        shares = sullivan.band_shares(exposure.ages[edges], ages, _OLD_AGE_DECAY)
        older[rows] = tail_sum(exposure.banded(rows, edges) @ shares)
    at = exposure.find(bands)
    return older[at, np.searchsorted(ages, bands.age)] - older[at, np.searchsorted(ages, ends)]
