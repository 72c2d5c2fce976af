"""Choosing, among age groups that overlap, the finest set that covers each age once."""

import math
from dataclasses import dataclass
from itertools import pairwise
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


@dataclass(frozen=True)
class Partition:
    bands: tuple[Span, ...] = ()
    gaps: tuple[Span, ...] = ()
    loss: int = 0  # years without a value; a gap's count double, so that a blank band beats it

    @property
    def cost(self) -> tuple[int, int]:
        return self.loss, -len(self.bands)

    def with_band(self, band: Span, valued: bool) -> "Partition":
        loss = 0 if valued else band.end - band.start
        return Partition((*self.bands, band), self.gaps, self.loss + loss)

    def with_gap(self, gap: Span) -> "Partition":
        gaps, loss = self.gaps, self.loss + 2 * (gap.end - gap.start)
        if gaps and gaps[-1].end == gap.start:
            gaps, gap = gaps[:-1], Span(gaps[-1].start, gap.end)
        return Partition(self.bands, (*gaps, gap), loss)


def finest_partition(valued: dict[Span, bool], whole: Span) -> Partition:
    """The fewest years are left without a value; then as many bands as possible are kept."""
    return _side_by_side(valued, whole) or _shortest_path(valued, whole)


def _side_by_side(valued: dict[Span, bool], whole: Span) -> Partition | None:
    """Bands that do not overlap leave no choice. A sparse file has a set of them for each slice."""
    bands, gaps, age, loss = sorted(valued), [], whole.start, 0
    for band in bands:
        start, end = band
        if not age <= start < end <= whole.end:
            return None
        if age < start:
            gaps.append(Span(age, start))
        loss += 2 * (start - age) + (0 if valued[band] else end - start)
        age = end
    if age < whole.end:
        gaps.append(Span(age, whole.end))
    return Partition(tuple(bands), tuple(gaps), loss + 2 * (whole.end - age))


def _shortest_path(valued: dict[Span, bool], whole: Span) -> Partition:
    """From the first age of `whole` to its last, through bands and gaps."""
    starting: dict[int, list[Span]] = {}
    for band in valued:
        starting.setdefault(band.start, []).append(band)
    edges = sorted({*whole, *(edge for band in valued for edge in band)})
    best = {edges[0]: Partition()}
    for age, following in pairwise(edges):
        steps = [(b.end, best[age].with_band(b, valued[b])) for b in starting.get(age, [])]
        for end, path in [*steps, (following, best[age].with_gap(Span(age, following)))]:
            if end not in best or path.cost < best[end].cost:
                best[end] = path
    return best[edges[-1]]
