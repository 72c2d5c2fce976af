"""Choosing, among age groups that overlap, the finest set that covers each age once."""

import math
from itertools import chain, pairwise
from typing import NamedTuple

from registry.domain.kinds import MAX_AGE, band_label
from registry.intake.parsing.ages import ALL_AGES


class Span(NamedTuple):
    start: int
    end: int  # the age after its last; MAX_AGE if it is open

    def holds(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end

    def meets(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end

    def __str__(self) -> str:
        if self.start == ALL_AGES:
            return "all ages"
        return band_label(self.start, math.nan if self.end == MAX_AGE else self.end - 1)


class Partition(NamedTuple):
    bands: list[Span]
    gaps: list[Span]


class _Path(NamedTuple):
    loss: int  # years without a value; a gap's count double, so that a blank band beats it
    bands: tuple[Span, ...]


def finest_partition(valued: dict[Span, bool], whole: Span) -> Partition:
    """The bands that leave the fewest years without a value; of such sets, the largest."""
    bands = sorted(band for band in valued if band.start < band.end)
    if any(earlier.end > later.start for earlier, later in pairwise(bands)):
        bands = _shortest_path({band: valued[band] for band in valued if band in bands})
    edges = [whole.start, *chain.from_iterable(bands), whole.end]
    between = zip(edges[::2], edges[1::2], strict=True)
    return Partition(bands, [Span(start, end) for start, end in between if start < end])


def _shortest_path(valued: dict[Span, bool]) -> list[Span]:
    """The bands on the best way from the first age to the last, through bands and gaps."""
    edges = sorted({*chain.from_iterable(valued)})
    ways: dict[int, list[_Path]] = {age: [] for age in edges}
    ways[edges[0]].append(_Path(0, ()))
    for age, following in pairwise(edges):
        best = min(ways[age], key=_cost)
        for band in (band for band in valued if band.start == age):
            loss = 0 if valued[band] else band.end - age
            ways[band.end].append(_Path(best.loss + loss, (*best.bands, band)))
        ways[following].append(_Path(best.loss + 2 * (following - age), best.bands))
    return list(min(ways[edges[-1]], key=_cost).bands)


def _cost(path: _Path) -> tuple[int, int]:
    return path.loss, -len(path.bands)
