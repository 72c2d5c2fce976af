"""Intensities that are log-linear in age, and the transition matrices that they give.

Matrices keep their two state axes first, so that a batch of small products is a few large ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from registry.methods.arrays import Floats, Ints

AGE_UNIT = 10.0  # slopes are held per decade, so that all parameters have a like scale
MAX_LOG_INTENSITY = np.log(20.0)


@dataclass(frozen=True)
class Model:
    """Living states are 0 (healthy) to `living` − 1; state `living` is death."""

    living: int
    transitions: tuple[tuple[int, int], ...]
    centre: float
    by_sex: bool = False
    constant_excess_mortality: bool = False  # death intensities share all but their intercept

    @cached_property
    def index(self) -> Ints:
        """The parameter behind each transition (rows) and term (columns)."""
        positions: dict[tuple[int, int, int], int] = {}
        index = np.zeros((len(self.transitions), 3 if self.by_sex else 2), int)
        for row, (source, target) in enumerate(self.transitions):
            for term in range(index.shape[1]):
                shared = self.constant_excess_mortality and target == self.living and term > 0
                key = (-1 if shared else source, target, term)
                index[row, term] = positions.setdefault(key, len(positions))
        return index

    @property
    def size(self) -> int:
        return int(self.index.max()) + 1

    def intensities(self, parameters: Floats, ages: Floats) -> Floats:
        """(draw, parameter) gives (transition, draw, sex, age); the sexes are female, male."""
        terms = np.moveaxis(parameters[:, self.index], 0, -1)[..., None, None]
        log = terms[:, 0] + terms[:, 1] * (ages - self.centre) / AGE_UNIT
        if self.by_sex:
            log = log + terms[:, 2] * np.array([[0.0], [1.0]])
        return np.exp(np.minimum(log, MAX_LOG_INTENSITY))

    def generator(self, parameters: Floats, ages: Floats) -> Floats:
        """Q among living states: (from, to, draw, sex, age). A row sums to minus its death rate."""
        rates = self.intensities(parameters, ages)
        q = np.zeros((self.living, self.living, *rates.shape[1:]))
        for (source, target), rate in zip(self.transitions, rates, strict=True):
            q[source, source] -= rate
            if target < self.living:
                q[source, target] += rate
        return q

    def generator_over(self, parameters: Floats, starts: Floats, years: float) -> Floats:
        """The constant Q that acts as the true, ageing one does (Magnus, fourth order)."""
        early, late = (
            self.generator(parameters, starts + years * (0.5 + side / np.sqrt(12)))
            for side in (-1, 1)
        )
        twist = product(early, late) - product(late, early)
        return (early + late) / 2 + twist * years / np.sqrt(48)


def product(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("ij...,jk...->ik...", left, right))


def identity(like: Floats) -> Floats:
    return np.eye(len(like)).reshape(like.shape[:2] + (1,) * (like.ndim - 2))


def advance(q: Floats, years: float) -> tuple[Floats, Floats]:
    """exp(Q·years), and its integral: the years spent in each state meanwhile.

    By scaling and squaring. scipy's expm takes one matrix at a time, a hundred times slower here.
    """
    halvings = int(np.ceil(np.log2(max(np.abs(q).max() * years / 0.25, 1))))
    step = years / 2**halvings
    a, one = q * step, identity(q)
    series: Floats = one + a / 9
    for order in range(8, 1, -1):
        series = one + product(a, series) / order
    moved: Floats = one + product(a, series)
    spent: Floats = series * step
    for _ in range(halvings):
        moved, spent = product(moved, moved), spent + product(moved, spent)
    return moved, spent
