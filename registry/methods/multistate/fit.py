"""Maximum likelihood with no tuning: it converges, or names the transition at fault."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from registry.methods.arrays import Floats
from registry.methods.multistate.likelihood import DIED_AT, DIED_BY, Intervals, Likelihood
from registry.methods.multistate.model import Model

MAX_ITERATIONS = 150
OUTER_PRODUCT_STEPS = 3  # safe far from the optimum; quasi-Newton updates take over after them
STEPS_BETWEEN_CHECKS = 10  # for a transition that the data say nothing about
LARGEST_STEP = 1.0
LARGEST_SE = 3.0  # on the log scale: beyond it, an intensity is unknown within a factor of 100,000
VAGUE_SE = 1.0  # beyond it, a move that the model can do without must earn its place
LOWEST_LOG_INTENSITY = -12.0


class UnsupportedError(Exception):
    """The data cannot support an estimate of one transition."""

    def __init__(self, transition: tuple[int, int]) -> None:
        super().__init__(f"no estimate of the transition {transition[0]} to {transition[1]}")
        self.transition = transition


@dataclass(frozen=True)
class Fit:
    model: Model
    parameters: Floats
    log_likelihood: float
    covariance: Floats
    sandwich: Floats  # robust to weights, clustered by person


def fit(likelihood: Likelihood) -> Fit:
    model, data = likelihood.model, likelihood.data
    parameters, value, converged = _climb(likelihood, _crude_rates(model, data))
    if parameters[model.index[:, 0]].min() < LOWEST_LOG_INTENSITY:
        raise UnsupportedError(model.transitions[int(parameters[model.index[:, 0]].argmin())])

    scores = likelihood.scores(parameters)
    covariance = _inverse(likelihood.information(parameters, scores))
    _check(model, covariance, LARGEST_SE if converged else 0)

    by_person = np.stack([np.bincount(data.person, data.weight * score) for score in scores.T])
    sandwich = covariance @ by_person @ by_person.T @ covariance
    return Fit(model, parameters, value, covariance, sandwich)


def fit_supported(model: Model, data: Intervals) -> Fit:
    """Fit, leaving out any unsupported move that a path through other living states can explain."""
    while True:
        try:
            return _pruned(fit(Likelihood(model, data)), data)
        except UnsupportedError as error:
            if not _is_spare(model, error.transition):
                raise
            model = _without(model, error.transition)


def _pruned(found: Fit, data: Intervals) -> Fit:
    """Drop vague moves by Akaike's criterion: drawn at random, they would swamp every interval."""
    model = found.model
    for move, se in zip(model.transitions, _errors(model, found.covariance), strict=True):
        if se > VAGUE_SE and _is_spare(model, move):
            with suppress(UnsupportedError):
                simpler = fit(Likelihood(_without(model, move), data))
                if found.log_likelihood - simpler.log_likelihood < model.size - simpler.model.size:
                    return _pruned(simpler, data)
    return found


def _without(model: Model, move: tuple[int, int]) -> Model:
    return replace(model, transitions=tuple(t for t in model.transitions if t != move))


def _is_spare(model: Model, move: tuple[int, int]) -> bool:
    source, target = move
    return target < model.living and target in _reachable(_without(model, move).transitions, source)


def _errors(model: Model, covariance: Floats) -> Floats:
    """Each transition's largest standard error."""
    return np.asarray(np.sqrt(np.diag(covariance))[model.index].max(axis=1))


def _inverse(information: Floats) -> Floats:
    strengths, directions = np.linalg.eigh(information)
    return np.asarray((directions / np.maximum(strengths, 1e-9)) @ directions.T)


def _check(model: Model, covariance: Floats, largest_se: float) -> None:
    se = _errors(model, covariance)
    if se.max() > largest_se:
        raise UnsupportedError(model.transitions[int(se.argmax())])


def _reachable(transitions: tuple[tuple[int, int], ...], source: int) -> set[int]:
    reached = {source}
    for _ in transitions:
        reached |= {target for start, target in transitions if start in reached}
    return reached


def _crude_rates(model: Model, data: Intervals) -> Floats:
    target = np.where(np.isin(data.outcome, [DIED_AT, DIED_BY]), model.living, data.outcome)
    parameters = np.zeros(model.size)
    for (source, to), position in zip(model.transitions, model.index[:, 0], strict=True):
        at_risk = data.weight * (data.state == source)
        seen = at_risk @ (target == to)
        if seen == 0:
            raise UnsupportedError((source, to))
        parameters[position] = np.log(seen / (at_risk @ (data.end - data.start)))
    return parameters


def _climb(likelihood: Likelihood, parameters: Floats) -> tuple[Floats, float, bool]:
    """Bounded steps uphill: BHHH first, then BFGS.

    On the ten reference models of the tests, scipy's BFGS took 1.9 times the CPU time, and once
    stopped 0.7 short in log-likelihood. Its L-BFGS-B took 2.1 times, and its BFGS started from
    BHHH's curvature 1.4 times.
    """
    weight, ridge = likelihood.data.weight, 1e-6 * np.eye(len(parameters))
    value, gradient = likelihood.value(parameters), likelihood.gradient(parameters)
    for iteration in range(MAX_ITERATIONS):
        if iteration < OUTER_PRODUCT_STEPS:
            scores = likelihood.scores(parameters)
            curvature = (scores.T * weight) @ scores
        elif iteration % STEPS_BETWEEN_CHECKS == 0:
            # A vanishing intensity would be chased for ever. These errors are rough: be lenient.
            scores = likelihood.scores(parameters)
            _check(likelihood.model, _inverse((scores.T * weight) @ scores), 3 * LARGEST_SE)
        step = np.linalg.solve(curvature + ridge, gradient)
        if step @ gradient < 1e-6:
            return parameters, value, True
        promised = step @ gradient
        step *= min(1, LARGEST_STEP / np.abs(step).max())
        while not (higher := likelihood.value(parameters + step)) > value:
            step /= 2
            if np.abs(step).max() < 1e-10:
                return parameters, value, bool(promised < 1e-3)
        parameters, value = parameters + step, higher
        previous, gradient = gradient, likelihood.gradient(parameters)
        fall, expected = previous - gradient, curvature @ step
        if fall @ step > 1e-12 and expected @ step > 0:
            curvature += np.outer(fall, fall) / (fall @ step)
            curvature -= np.outer(expected, expected) / (expected @ step)
    return parameters, value, False
