"""Counts by age whose bands may differ from row to row.

Every row lies on one grid of ages. A band's count stands in the column where the band starts, and
`edges` marks those columns. Rows then add up column by column, and the edges that they share are
the finest bands on which their sum is known.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from registry.domain import covers, frames
from registry.domain.covers import Covers
from registry.domain.flags import Flag, when
from registry.domain.rows import Rows
from registry.methods.arrays import Bools, Floats, Ints, in_wider_bands


@dataclass(frozen=True)
class Counts:
    keys: Rows
    ages: Ints
    values: Floats  # (row, age), or (row, quantity, age)
    edges: Bools  # (row, age)
    flags: Ints  # (row,)
    covers: Covers  # (row,)

    @staticmethod
    def from_bands(keys: Rows, bands: Rows, values: Floats) -> "Counts":
        """Counts from a row of `bands` a value: `position` in keys, `age`, `age_to`, `flags`.

        Past a closed last band the count is unknown, not zero.
        """
        row, age, closed = bands.position, bands.age, ~np.isnan(bands.age_to)
        end = bands.age_to[closed].astype(int) + 1
        ages = np.flatnonzero(np.bincount(np.concatenate([[0], age, end])))
        column = np.searchsorted(ages, np.arange(ages[-1] + 1))

        edges, ends = np.zeros((2, len(keys), len(ages)), bool)
        edges[row, column[age]] = ends[row[closed], column[end]] = True
        unknown = ends & ~edges
        grid = np.zeros((len(keys), len(ages), *values.shape[1:]))
        grid[row, column[age]] = values
        grid[unknown] = np.nan
        flags, marked = when(unknown.any(axis=1), Flag.NO_OPEN_BAND), bands.flags != 0
        np.bitwise_or.at(flags, row[marked], bands.flags[marked])
        values = np.moveaxis(grid, 1, -1)
        return Counts(keys, ages, values, edges | ends, flags, covers.as_named(len(keys)))

    @staticmethod
    def single_band(keys: Rows, totals: Floats) -> "Counts":
        """Counts of all ages together."""
        edges, flags = np.ones((len(keys), 1), bool), np.zeros(len(keys), np.int64)
        named = covers.as_named(len(keys))
        return Counts(keys, np.zeros(1, int), totals[:, None], edges, flags, named)

    @staticmethod
    def of_keys(keys: Rows) -> "Counts":
        """A count of one for each key: enough to learn which sums exist."""
        return Counts.single_band(keys, np.ones(len(keys)))

    def traced(self, positions: Iterable[int]) -> "Counts":
        """The same rows, each as the slice at a position. Their sums then name their slices."""
        return replace(self, covers=covers.traced(positions))

    def __len__(self) -> int:
        return len(self.keys)

    def take(self, rows: Ints | Bools) -> "Counts":
        at = np.arange(len(self))[rows]
        return self if len(at) == len(self) and rows.dtype == bool else self.at(at, self.keys[at])

    def none(self) -> "Counts":
        return self.take(np.zeros(0, int))

    def at(self, rows: Ints, keys: Rows) -> "Counts":
        """Those rows under other keys. A row of -1 is zeros, on any bands."""
        arrays: list[np.ndarray] = [self.values, self.edges, self.flags, self.covers]
        if not len(self):
            arrays = [np.empty((1, *each.shape[1:]), each.dtype) for each in arrays]
        values, edges, flags, covered = (each[rows] for each in arrays)
        if (absent := rows < 0).any():
            values[absent], edges[absent], flags[absent] = 0, True, 0
            covered[absent] = covers.AS_NAMED
        return Counts(keys, self.ages, values, edges, flags, covered)

    def flagged(self, rows: Bools, flag: Flag) -> "Counts":
        return replace(self, flags=self.flags | when(rows, flag))

    def keyed(self, **columns: object) -> "Counts":
        return replace(self, keys=self.keys.assign(**columns))

    def find(self, wanted: frames.Keyed) -> Ints:
        """The row for each wanted key, or -1."""
        return frames.find(wanted, self.keys, self.keys)

    def matching(self, wanted: Rows) -> tuple["Counts", Bools]:
        """A row for each wanted key, and which were found. The rest are zeros on any bands."""
        at = self.find(wanted)
        return self.at(at, wanted[list(self.keys)]), at >= 0

    def on(self, ages: Ints) -> "Counts":
        """The same counts on a grid that includes the present one."""
        if len(ages) == len(self.ages):
            return self
        columns = np.searchsorted(ages, self.ages)
        values = np.zeros((*self.values.shape[:-1], len(ages)))
        edges = np.zeros((len(self), len(ages)), bool)
        values[..., columns], edges[:, columns] = self.values, self.edges
        return replace(self, ages=ages, values=values, edges=edges)

    def summed(self, needed: Ints | int = 1) -> "Counts":
        """Add up rows with equal keys, keeping the sums that have the `needed` number of terms."""
        if not len(self):
            return self
        group, first = frames.groups(self.keys, self.keys)
        order, terms = np.argsort(group, kind="stable"), np.bincount(group)
        starts = np.cumsum(terms) - terms
        sums = Counts(
            self.keys[first],
            self.ages,
            np.add.reduceat(self.values[order], starts),
            np.logical_and.reduceat(self.edges[order], starts),
            np.bitwise_or.reduceat(self.flags[order], starts),
            covers.unions(self.covers[order], starts),
        )
        return sums.take(terms >= np.broadcast_to(needed, len(self))[first])

    def filled_from(self, other: "Counts") -> "Counts":
        """These rows, and those of `other` whose keys are not among them."""
        return stacked([self, other.take(self.find(other.keys) < 0)]) if len(other) else self

    def banded(self, rows: Ints, edges: Bools) -> Floats:
        """Some rows' counts on bands that they share."""
        return in_wider_bands(self.values[rows], np.flatnonzero(edges))


def aligned(*counts: Counts) -> list[Counts]:
    ages = np.unique(np.concatenate([each.ages for each in counts]))
    return [each.on(ages) for each in counts]


def stacked(counts: Sequence[Counts]) -> Counts:
    if len(counts) == 1:
        return counts[0]
    parts = aligned(*counts)
    return Counts(
        Rows.concat(part.keys for part in parts),
        parts[0].ages,
        np.concatenate([part.values for part in parts]),
        np.concatenate([part.edges for part in parts]),
        np.concatenate([part.flags for part in parts]),
        np.concatenate([part.covers for part in parts]),
    )


def batches(edges: Bools) -> Iterator[tuple[Ints, Bools]]:
    """Rows that have the same bands, with those bands' edges. Rows with none are left out."""
    if not len(edges):
        return
    if (edges == edges[0]).all():
        group, first = np.zeros(len(edges), int), np.zeros(1, int)
    else:
        packed = Rows({str(n): bits for n, bits in enumerate(np.packbits(edges, axis=1).T)})
        group, first = frames.groups(packed, packed)
    for rows, example in zip(frames.split(group), first, strict=True):
        if edges[example].any():
            yield rows, edges[example]


def rounding_allowance(terms: Floats | Ints | int) -> Floats:
    """How far a sum of counts, each rounded to a whole number, may lie from its total."""
    return np.minimum(0.5 * np.asarray(terms), 0.5 + np.sqrt(terms)) + 1e-6
