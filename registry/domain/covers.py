"""What a count counts. A loaded count covers what it names; a sum, the union of its terms.

A row's key gives its region, years and sex, and its edges its ages. Its cover adds what the key
cannot say: which regions were taken as the sum of their parts, and on which map they were counted.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from registry.domain.area_map import Sum
from registry.methods.arrays import Bools, Ints


class Step(NamedTuple):
    """For one year and one sex, a region's count is the sum of its parts' counts."""

    sum: Sum
    year: int
    sex: str


class Restatement(NamedTuple):
    """A region's count of a year is on the ground that it has since `piece` changed hands."""

    region: str
    piece: str
    year: int


@dataclass(frozen=True, eq=False)
class Cover:
    """Covers are few, and rows share them. `slices` are kept only for counts that are traced."""

    steps: frozenset[Step] = frozenset()
    restatements: frozenset[Restatement] = frozenset()
    slices: frozenset[int] = frozenset()  # the loaded slices, by their position

    def throughout(self, years: range) -> "Cover":
        """The cover of a count that stands in for the years that it lacks."""
        return replace(
            self,
            steps=frozenset(s._replace(year=year) for s in self.steps for year in years),
            restatements=frozenset(r._replace(year=y) for r in self.restatements for y in years),
        )

    @property
    def additions(self) -> int:
        """How many times a part was added: the fewer, the larger the loaded parts."""
        return sum(len(step.sum.parts) - 1 for step in self.steps)


AS_NAMED = Cover()
Covers: TypeAlias = NDArray[np.object_]  # one for each row


def as_named(rows: int) -> Covers:
    return np.full(rows, AS_NAMED, object)


def traced(positions: Iterable[int]) -> Covers:
    """Covers that name their slices, so that every sum can tell which are in it."""
    return np.array([Cover(slices=frozenset([at])) for at in positions], object)


def union(covers: Iterable[Cover]) -> Cover:
    terms = [cover for cover in dict.fromkeys(covers) if cover is not AS_NAMED]
    if len(terms) < 2:
        return terms[0] if terms else AS_NAMED
    return Cover(
        frozenset().union(*(cover.steps for cover in terms)),
        frozenset().union(*(cover.restatements for cover in terms)),
        frozenset().union(*(cover.slices for cover in terms)),
    )


def unions(covers: Covers, starts: Ints) -> Covers:
    """The union of each run of covers. Runs of the same covers share theirs."""
    if (covers == AS_NAMED).all():
        return as_named(len(starts))
    numbers, distinct = pd.factorize(covers)
    tags = np.random.default_rng(0).integers(2**63, size=len(distinct))
    runs = np.add.reduceat(tags[numbers], starts)
    ends = np.append(starts[1:], len(covers))
    return by_kind(runs, lambda run: union(covers[starts[run] : ends[run]]))


def by_kind(kinds: Ints, of_row: Callable[[int], object]) -> NDArray[np.object_]:
    """What `of_row` gives for every row. It is called only for the first of each kind."""
    _, first, kind = np.unique(kinds, return_index=True, return_inverse=True)
    return np.fromiter(map(of_row, first.tolist()), object, len(first))[kind]


def are_sums(covers: Covers) -> Bools:
    """Which counts take some region as the sum of its parts."""
    numbers, distinct = pd.factorize(covers)
    return np.array([bool(cover.steps) for cover in distinct], bool)[numbers]
