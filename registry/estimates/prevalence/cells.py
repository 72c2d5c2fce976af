"""Which loaded tables, or sets of respondents, make up each region, sex and period."""

from dataclasses import dataclass

import numpy as np

from registry.domain import covers, derive, likeness
from registry.domain.counts import Counts
from registry.domain.covers import Cover, Covers
from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.methods.arrays import Bools, Ints


@dataclass(frozen=True)
class Cells:
    """A row for each cell. Its `terms` are positions among the loaded keys, in order."""

    keys: Rows
    terms: list[list[int]]
    covers: Covers
    flags: Ints

    @staticmethod
    def of(sums: Counts) -> "Cells":
        terms = [sorted(cover.slices) for cover in sums.covers]
        ground = np.fromiter(map(_ground, sums.covers), object, len(sums))
        return Cells(sums.keys, terms, ground, sums.flags & Flag.PARTS_UNCHECKED)


def _ground(cover: Cover) -> Cover:
    is_plain = not (cover.steps or cover.restatements)
    return covers.AS_NAMED if is_plain else Cover(cover.steps, cover.restatements)


def in_periods(inputs: Inputs, kind: str, keys: Rows, usable: Bools | None = None) -> Cells:
    """The wanted cells that the loaded keys make up. One that is not `usable` enters no sum."""
    geography = inputs.classifications.geography_of(kind)
    loaded = Counts.of_keys(keys).traced(range(len(keys)))
    if usable is None or usable.all():
        sums = derive.places(loaded, geography)
    else:
        alone = derive.places(unusable := loaded.take(~usable), geography)
        alone = alone.take(unusable.find(alone.keys) >= 0)
        sums = alone.filled_from(derive.places(loaded.take(usable), geography))
    sums = derive.in_periods(sums, inputs.units, geography, KINDS[kind].lacking_year)
    return Cells.of(inputs.set_against_people(inputs.wanted(sums), sums_only=True))


def of_one_region(inputs: Inputs, kind: str, keys: Rows, region: str) -> Cells:
    """The sexes of a region that loaded keys, all of one year, make up."""
    geography = inputs.classifications.geography_of(kind)
    sums = derive.places(Counts.of_keys(keys).traced(range(len(keys))), geography)
    sums = sums.take(sums.keys.region == region)
    return Cells.of(likeness.like(sums, inputs.exposure_as_loaded, geography, sums_only=True))
