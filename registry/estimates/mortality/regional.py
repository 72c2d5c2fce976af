"""Deaths by cause across the regions of one parent, and Ledermann's correction of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from registry.domain import derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, rounding_allowance
from registry.domain.flags import REASONS, Flag, by_band, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.inputs import SIBLINGS, Inputs
from registry.methods.arrays import Floats, Ints
from registry.methods.morbidity import GROUP_STARTS, MIN_REGIONS, ledermann

_GROUP = ["parent", *CELL[1:]]


@dataclass(frozen=True)
class Regional:
    """One parent, period, sex and subgroup. The last two axes are age group and region."""

    cell: dict[str, Any]
    regions: list[str]
    causes: list[str]  # without the unspecified ones
    observed: Floats
    total: Floats
    population: Floats
    flags: Ints  # (cause, age group)
    unspecified: dict[str, Floats]  # the topmost unspecified causes' deaths
    parts: Floats  # (cause, age group): each one's part of those

    @property
    def corrected(self) -> Floats:
        return self.observed + self.parts[..., None] * sum(self.unspecified.values())


def regional_deaths(inputs: Inputs) -> list[Regional]:
    inputs.uses(SIBLINGS)
    return list(_each_parent(inputs))


def _siblings(inputs: Inputs) -> Rows:
    """For each year, each `region` that its `parent` then had, and their number."""
    rows = [
        (region, year, parent, len(children))
        for area_map, years in inputs.classifications.geography.eras(
            frames.distinct(inputs.units.year)
        )
        for parent, children in area_map.children.items()
        for region in children
        for year in years
    ]
    return Rows.listed(rows, region=str, year=int, parent=str, siblings=int)


def _each_parent(inputs: Inputs) -> Iterator[Regional]:
    if not derive.is_cause(inputs.deaths.keys).any():
        return
    siblings = _siblings(inputs)
    listed = frames.join(inputs.deaths.keys[derive.is_cause(inputs.deaths.keys)], siblings)
    cells = frames.join(inputs.total_deaths.keys, siblings)
    cells = cells[inputs.exposure.find(cells) >= 0]
    keys = frames.join(cells, frames.unique(listed[[*_GROUP, "cause"]]))
    if not len(keys := frames.in_order(keys, [*_GROUP, "cause", "region"])):
        return
    by_cause, is_known = derive.of_causes(inputs.deaths, keys, inputs.classifications.cause_tree)
    counts = [by_cause, inputs.total_deaths.matching(keys)[0], inputs.exposure.matching(keys)[0]]
    values, flags = zip(*map(_by_age_group, counts), strict=True)
    all_flags = flags[0] | flags[1] | flags[2] | when(~is_known[:, None], Flag.MISSING)

    for rows in frames.split(frames.groups(keys, _GROUP).number):
        group = keys[rows]
        regions, causes = frames.distinct(group.region), frames.distinct(group.cause)
        cell = group[CELL][:1].records()[0] | {"region": group.parent[0]}
        if len(regions) == group.siblings[0]:
            shape = (len(causes), len(regions), len(GROUP_STARTS))
            deaths, total, people, marks = (
                a[rows].reshape(shape).swapaxes(1, 2) for a in (*values, all_flags)
            )
            marks = np.bitwise_or.reduce(marks, axis=-1) | when(
                len(regions) < MIN_REGIONS, Flag.TOO_FEW_REGIONS
            )
            whole = Regional(
                cell, regions, causes, deaths, total[0], people[0], marks, {}, np.zeros(marks.shape)
            )
            yield _corrected(whole, inputs.classifications)


def _by_age_group(counts: Counts) -> tuple[Floats, Ints]:
    counts_on = counts.on(np.union1d(counts.ages, GROUP_STARTS))
    edges = np.isin(counts_on.ages, GROUP_STARTS)
    values = counts_on.banded(np.arange(len(counts)), edges)
    starts = counts_on.edges[:, edges]
    fits = starts & np.append(starts[:, 1:], starts[:, -1:], axis=1)
    flags = by_band(counts.flags, np.isnan(values))
    return np.nan_to_num(values), flags | when(~fits, Flag.BANDS_DO_NOT_FIT)


def _corrected(whole: Regional, classifications: Classifications) -> Regional:
    """The deaths with each cause's part of the unspecified ones, shared from the top causes down.

    So a parent's figures do not depend on how finely it is divided.
    """
    tree, all_vague = classifications.cause_tree, classifications.unspecified
    deaths = dict(zip(whole.causes, whole.observed.copy(), strict=True))
    flags = dict(zip(whole.causes, whole.flags.copy(), strict=True))
    above = {c: next((a for a in tree.ancestors(c) if a in deaths), "") for c in deaths}
    vague = {c: deaths[c] for c in deaths if c in all_vague and above[c] not in all_vague}
    causes = [cause for cause in deaths if cause not in all_vague]
    parts = {cause: np.zeros(len(GROUP_STARTS)) for cause in causes}
    for cause in vague:
        for ancestor in set(tree.ancestors(cause)) & set(causes):
            deaths[ancestor] = deaths[ancestor] - vague[cause]
        for other in causes:
            flags[other] |= flags[cause]
    unspecified = sum(vague.values(), np.zeros_like(whole.total))

    def share(parent: str, its_deaths: Floats, its_part: Floats | float) -> None:
        children = [cause for cause in causes if above[cause] == parent]
        if not children:
            return
        rest = its_deaths - sum(deaths[cause] for cause in children)
        rest = rest * (rest.max(axis=-1, keepdims=True) > rounding_allowance(1))
        found, negative = ledermann(
            np.array([*(deaths[c] for c in children), rest]), unspecified, whole.total
        )
        # Parts are rescaled together, so one cause's missing count leaves them all unknown.
        lacking = np.bitwise_or.reduce([flags[c] for c in (*children, parent) if c]) & REASONS
        for cause, part, clipped in zip(children, found, negative, strict=False):
            parts[cause] = part * its_part
            flags[cause] |= lacking | when(clipped, Flag.NEGATIVE_PART)
            share(cause, deaths[cause], parts[cause])

    if vague:
        share("", whole.total - unspecified, 1.0)
    observed, marks, shares = (np.array([by[c] for c in causes]) for by in (deaths, flags, parts))
    return replace(
        whole, causes=causes, observed=observed, flags=marks, unspecified=vague, parts=shares
    )
