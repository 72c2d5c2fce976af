"""What fitted intensities imply for a synthetic cohort (Robine, Brouard and Colvez 1987)."""

from dataclasses import dataclass

import numpy as np

from registry.methods.arrays import Floats, next_age, ratio, tail_sum
from registry.methods.multistate.model import Model, advance, product

STEPS_PER_YEAR = 4
LAST_AGE = 120


@dataclass(frozen=True)
class Cohort:
    """By whole age from `first_age`. The last three axes are draw, sex and age."""

    first_age: int
    moves: Floats  # (from, to, ...): the chance of being in `to` a year later
    expectancy: Floats  # (from, in, ...): years still to be lived in each state

    def fate(self, start_age: int) -> Floats:
        """(state, ...): where those who were healthy at `start_age` are. NaN before that age."""
        alive: Floats = np.full(self.moves.shape[1:], np.nan)
        now: Floats = np.zeros((1, *alive.shape[:-1]))
        now[0, 0] = 1
        for position in range(start_age - self.first_age, alive.shape[-1]):
            alive[..., position] = now[0]
            now = product(now, self.moves[..., position])
        return alive

    def period_prevalence(self, start_age: int) -> Floats:
        alive = self.fate(start_age)
        return ratio(alive, alive.sum(axis=0))

    def period_expectancy(self, start_age: int) -> Floats:
        """(state, ...): years in each state, for the period mix of starting states."""
        return product(self.period_prevalence(start_age)[None], self.expectancy)[0]

    def sullivan(self, start_age: int, prevalence: Floats) -> Floats:
        """Healthy years from the cohort's own survival and a prevalence observed at each age."""
        alive = self.fate(start_age)
        ahead = (alive * self.expectancy.sum(axis=1)).sum(axis=0)
        return ratio(tail_sum((ahead - next_age(ahead)) * (1 - prevalence)), alive.sum(axis=0))


def follow(model: Model, parameters: Floats, first_age: int, last_age: int = LAST_AGE) -> Cohort:
    """Integrate each row of parameters from `first_age` to `last_age`.

    Row 0 is the estimate. The others only give its spread, so they go a year at a time, four
    times as fast, and are corrected by what that costs row 0.
    """
    ages = np.arange(first_age, last_age, dtype=float)
    exact = _yearly(model, parameters[:1], ages, STEPS_PER_YEAR)
    rough = _yearly(model, parameters, ages, 1)
    moves, years = (
        each * ratio(fine, each[:, :, :1], 1) for each, fine in zip(rough, exact, strict=True)
    )
    for position in range(len(ages) - 2, -1, -1):
        years[..., position] += product(moves[..., position], years[..., position + 1])
    return Cohort(first_age, moves, years)


def _yearly(model: Model, parameters: Floats, ages: Floats, steps: int) -> tuple[Floats, Floats]:
    """From each age to the next: the chances of each move, and the years spent in each state."""
    step = 1 / steps
    moves, years = advance(model.generator_over(parameters, ages, step), step)
    for part in range(1, steps):
        moved, spent = advance(model.generator_over(parameters, ages + part * step, step), step)
        moves, years = product(moves, moved), years + product(moves, spent)
    return moves, years


def draw(parameters: Floats, covariance: Floats, draws: int, seed: int) -> Floats:
    """The estimate in row 0, then normal draws around it, with exactly that mean and covariance."""
    noise = np.random.default_rng(seed).standard_normal((draws // 2, len(parameters)))
    noise = np.linalg.solve(np.linalg.cholesky(noise.T @ noise / len(noise)), noise.T).T
    root = np.linalg.cholesky(covariance + 1e-12 * np.eye(len(parameters)))
    return parameters + np.vstack([np.zeros(len(parameters)), noise @ root.T, -noise @ root.T])
