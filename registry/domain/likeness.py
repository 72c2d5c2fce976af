"""Setting one count against another: the one place that says whether they are of the same ground.

Where one side is a region's own count and the other the sum of its parts, a figure assumes that
the parts make up the region. That must be declared, or shown by some total that agreed with them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pandas as pd

from registry.domain import covers, frames
from registry.domain.area_map import TREE, AreaMap, Sum
from registry.domain.counts import Counts
from registry.domain.covers import AS_NAMED, Cover, Covers
from registry.domain.flags import Flag, when
from registry.domain.geography import Geography
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Bools, Ints


class Doubt(IntEnum):
    """Why two counts may be of different ground, gravest last. The first three leave a figure."""

    NONE = 0
    MAP_UNKNOWN = 1
    PARTS_UNCHECKED = 2
    ONLY_PART = 3
    PARTS_SHORT = 4
    OTHER_MAP = 5


@dataclass(frozen=True, order=True)
class Verdict:
    doubt: Doubt = Doubt.NONE
    region: str = ""  # the total that is in doubt, or the piece that changed hands
    side: int = 0  # the one, 0 or 1, that has the parts, or that is on the later map


_ALIKE = Verdict()


def verdict(region: str, first: Cover, second: Cover, geography: Geography) -> Verdict:
    """The gravest doubt that two counts of one region, period and sex are of the same ground."""
    doubts = [_ALIKE]
    for moved in (e for e in first.restatements ^ second.restatements if e.region == region):
        is_known = (region, moved.year) not in geography.doubtful
        doubt = Doubt.OTHER_MAP if is_known else Doubt.MAP_UNKNOWN
        doubts.append(Verdict(doubt, moved.piece, int(moved in second.restatements)))
    for year, sex in {(step.year, step.sex) for step in first.steps ^ second.steps}:
        sides = [
            [step.sum for step in cover.steps if (step.year, step.sex) == (year, sex)]
            for cover in (first, second)
        ]
        for assumed, side in _assumed(region, sides, geography.map_of(year)):
            doubts.append(Verdict(_doubt(assumed, geography), assumed.total, side))
    return max(doubts)


def _assumed(region: str, sides: list[list[Sum]], area_map: AreaMap) -> Iterator[tuple[Sum, int]]:
    """The sums that must hold for both sides' terms to be the same, each with its parts' side.

    The terms that only one side has are divided, from the largest down, until none is left.
    """
    used = {each.total: each for side in sides for each in side}
    terms = [
        {region, *(part for each in side for part in each.parts)} - {each.total for each in side}
        for side in sides
    ]
    while apart := [r for r in terms[0] ^ terms[1] if r in used or area_map.sums_of(r)]:
        highest = max(map(area_map.height, apart))
        for total in (r for r in apart if area_map.height(r) == highest):
            assumed, own = used.get(total) or area_map.sums_of(total)[0], int(total in terms[1])
            terms[own].remove(total)
            terms[own].update(assumed.parts)
            yield assumed, 1 - own


def _doubt(assumed: Sum, geography: Geography) -> Doubt:
    if not assumed.whole:
        return Doubt.PARTS_SHORT
    if geography.is_checked(assumed):
        return Doubt.NONE
    # One child is seldom all of its parent, but one region may well take a new code.
    is_only_child = len(assumed.parts) == 1 and assumed.hierarchy == TREE
    return Doubt.ONLY_PART if is_only_child else Doubt.PARTS_UNCHECKED


def verdicts(regions: Text, first: Covers, second: Covers, geography: Geography) -> np.ndarray:
    """A `Verdict` for each row."""
    found = np.full(len(regions), _ALIKE, object)
    if len(rows := np.flatnonzero((first != AS_NAMED) | (second != AS_NAMED))):
        region, first, second = regions[rows], first[rows], second[rows]
        sides = {"region": region, "0": pd.factorize(first)[0], "1": pd.factorize(second)[0]}
        found[rows] = covers.by_kind(
            frames.identities(Rows(sides), sides),
            lambda row: verdict(region[row], first[row], second[row], geography),
        )
    return found


def set_against(
    keys: Rows, first: Covers, second: Covers, geography: Geography
) -> tuple[Bools, Ints]:
    """Which rows can have a figure, and the flags that it must carry."""
    doubts = np.zeros(len(keys), int)
    if len(rows := np.flatnonzero(first != second)):
        found = verdicts(keys.region[rows], first[rows], second[rows], geography)
        doubts[rows] = [each.doubt for each in found]
    return doubts <= Doubt.PARTS_UNCHECKED, when(doubts > Doubt.NONE, Flag.PARTS_UNCHECKED)


def covers_in(other: Counts, keys: Rows, failing: Covers) -> Covers:
    """The cover of each key in `other`, or that of `failing` where `other` lacks the key."""
    at, found = other.find(keys), failing.copy()
    found[at >= 0] = other.covers[at[at >= 0]]
    return found


def like(counts: Counts, other: Counts, geography: Geography, *, sums_only: bool = False) -> Counts:
    """The counts that can be set against `other`, flagged if unchecked, and those that it lacks.

    `sums_only` is for figures that divide by nothing: a region's own count then needs no match,
    but a sum is in doubt wherever the region has a count of its own.
    """
    if (counts.covers == AS_NAMED).all() and (sums_only or (other.covers == AS_NAMED).all()):
        return counts
    theirs = covers_in(other, counts.keys, counts.covers)
    if sums_only:
        theirs = np.where(covers.are_sums(counts.covers), theirs, counts.covers)
    kept, flags = set_against(counts.keys, counts.covers, theirs, geography)
    return replace(counts, flags=counts.flags | flags).take(kept)
