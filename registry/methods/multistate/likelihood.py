"""The likelihood of a panel, at a cost that hardly depends on its size.

The chance of an interval's outcome is a smooth function of its starting age and its length. It is
tabulated on a grid, and each interval reads the table by cubic interpolation. The interpolation
weights do not depend on the parameters, so they form one sparse matrix, built once. Derivatives
are taken on the small table alone.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from registry.methods.arrays import Bools, Floats, Ints
from registry.methods.multistate.model import Model, advance, identity, product

ALIVE, DIED_AT, DIED_BY = -1, -2, -3  # outcomes other than a known living state
STEPS_PER_AGE_NODE = 4
TINY = 1e-30


@dataclass(frozen=True)
class Intervals:
    """Stretches of life from a known state to the next outcome."""

    person: Ints
    male: Bools
    weight: Floats
    start: Floats
    state: Ints
    end: Floats
    outcome: Ints  # a living state, ALIVE (state unknown), DIED_AT `end` or DIED_BY `end`
    alive_until: Floats  # for DIED_BY: the last age at which the person was surely alive


class Likelihood:
    """With `frozen`, intensities keep their value at each interval's start, as in R's msm."""

    def __init__(
        self, model: Model, data: Intervals, *, frozen: bool = False, step: float = 0.25
    ) -> None:
        self.model, self.data, self.frozen, self.step = model, data, frozen, step
        self._youngest = float(np.floor(data.start.min()))
        age = (data.start - self._youngest) / (step * STEPS_PER_AGE_NODE)
        self._ages = max(int(age.max()) + 3, 4)
        self._lengths = max(int((data.end - data.start).max() / step) + 3, 4)

        censored = np.flatnonzero(data.outcome == DIED_BY)
        rows = np.append(np.arange(len(age)), censored)
        length = (np.append(data.end, data.alive_until[censored]) - data.start[rows]) / step
        sign = np.append(np.where(data.outcome == DIED_BY, -1.0, 1.0), np.ones(len(censored)))
        self._reader = self._interpolation(rows, age[rows], length, sign)

    def _interpolation(
        self, rows: Ints, age: Floats, length: Floats, sign: Floats
    ) -> scipy.sparse.csr_array:
        data, living = self.data, self.model.living
        column = np.select(
            [data.outcome >= 0, data.outcome == DIED_AT], [data.outcome, living], living + 1
        )
        sexes = 2 if self.model.by_sex else 1
        sheet = ((data.state * (living + 2) + column) * sexes + data.male * (sexes - 1))[rows]
        (a, a_weight), (d, d_weight) = _cubic(age), _cubic(length)
        nodes = (sheet[:, None] * self._ages + a)[:, :, None] * self._lengths + d[:, None, :]
        weights = (sign[:, None] * a_weight)[:, :, None] * d_weight[:, None, :]
        size = living * (living + 2) * sexes * self._ages * self._lengths
        entries = (weights.ravel(), (np.repeat(rows, 16), nodes.ravel()))
        return scipy.sparse.csr_array(entries, shape=(len(data.start), size))

    def _tables(self, parameters: Floats) -> Floats:
        """A flat table for each row of parameters: P to each state, death density, survival."""
        nodes = np.arange(self._ages) * STEPS_PER_AGE_NODE
        grid = self._youngest + self.step * np.arange(nodes[-1] + self._lengths)
        q = self.model.generator(parameters, grid)
        dying = -q.sum(axis=1, keepdims=True)
        if not self.frozen:
            q = self.model.generator_over(parameters, grid, self.step)
        moves, _ = advance(q, self.step)

        reached = np.broadcast_to(identity(moves), moves[..., nodes].shape)
        by_length = []
        for length in range(self._lengths):
            now = nodes if self.frozen else nodes + length
            alive = reached.sum(axis=1, keepdims=True)
            by_length.append(np.concatenate([reached, product(reached, dying[..., now]), alive], 1))
            reached = product(reached, moves[..., now])
        return np.moveaxis(np.stack(by_length, axis=-1), 2, 0).reshape(len(parameters), -1)

    def _chances(self, parameters: Floats) -> Floats:
        return np.maximum(self._reader @ self._tables(parameters[None])[0], TINY)

    def _slopes(self, parameters: Floats, nudge: float = 1e-5) -> Floats:
        """d table / d parameters, a row a parameter."""
        steps = nudge * np.eye(len(parameters))
        up, down = np.split(self._tables(parameters + np.concatenate([steps, -steps])), 2)
        return (up - down) / (2 * nudge)

    def _pull(self, parameters: Floats) -> Floats:
        """d log-likelihood / d table."""
        chances = self._chances(parameters)
        return np.asarray(np.where(chances > TINY, self.data.weight / chances, 0) @ self._reader)

    def value(self, parameters: Floats) -> float:
        return float(self.data.weight @ np.log(self._chances(parameters)))

    def gradient(self, parameters: Floats) -> Floats:
        return self._slopes(parameters) @ self._pull(parameters)

    def scores(self, parameters: Floats) -> Floats:
        """Each interval's unweighted gradient."""
        chances = self._chances(parameters)[:, None]
        return np.where(chances > TINY, self._reader @ self._slopes(parameters).T / chances, 0)

    def information(self, parameters: Floats, scores: Floats, nudge: float = 1e-3) -> Floats:
        """Minus the Hessian."""
        pull, steps = self._pull(parameters), nudge * np.eye(len(parameters))
        here = self._tables(parameters[None])[0]

        def bend(directions: Floats) -> Floats:
            up, down = np.split(self._tables(parameters + np.vstack([directions, -directions])), 2)
            return (up + down - 2 * here) @ pull / nudge**2

        diagonal = bend(steps)
        curvature = np.diag(diagonal)
        for i in range(1, len(parameters)):
            curvature[i, :i] = curvature[:i, i] = (
                bend(steps[:i] + steps[i]) - diagonal[:i] - diagonal[i]
            ) / 2
        return (scores.T * self.data.weight) @ scores - curvature


def _cubic(position: Floats) -> tuple[Ints, Floats]:
    """The four nodes around each position, and their Lagrange weights."""
    first = np.maximum(position.astype(int) - 1, 0)
    t = position - first
    weights = [
        -(t - 1) * (t - 2) * (t - 3) / 6,
        t * (t - 2) * (t - 3) / 2,
        -t * (t - 1) * (t - 3) / 2,
        t * (t - 1) * (t - 2) / 6,
    ]
    return first[:, None] + np.arange(4), np.stack(weights, axis=-1)
