"""An area's schedule by age, as its parent's plus a smooth offset (after Schmertmann's TOPALS).

The offset is shrunk towards 0 by as much as the spread of sibling areas justifies. Arrays are
(area, age). The prior is Markov along age, so every matrix to invert is tridiagonal.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from registry.methods.arrays import Floats, Ints, ratio, totals, widths
from registry.methods.life_table import LifeTable, years_at_stake

SIGMAS = 0.025 * 2 ** (np.arange(13) / 2)  # the spreads between areas that are weighed
CORRELATION_YEARS = 60
_LAST_STEP = 1e-5  # Newton squares the error, so what is left after such a step is under 1e-8
_MOST_STEPS = 200


@dataclass(frozen=True)
class Likelihood:
    """For a size of 1 and a linear predictor: its cumulant, mean and variance."""

    moments: Callable[[Floats], tuple[Floats, Floats, Floats]]
    usual_sigma: float
    old_age_scale: float  # of the offset at 95, against that up to 50


def _poisson(linear: Floats) -> tuple[Floats, Floats, Floats]:
    rate = np.exp(linear)
    return rate, rate, rate


def _binomial(linear: Floats) -> tuple[Floats, Floats, Floats]:
    share = scipy.special.expit(linear)
    return np.logaddexp(0, linear), share, share * (1 - share)


DEATHS, CASES = Likelihood(_poisson, 0.2, 0.5), Likelihood(_binomial, 0.3, 1.0)


@dataclass(frozen=True)
class Fit:
    """Areas' events among their sizes, around a `standard` that has errors of its own."""

    likelihood: Likelihood
    ages: Ints
    events: Floats
    size: Floats
    standard: Floats
    standard_variance: Floats
    sigma: Floats  # (area,)
    offset: Floats

    @property
    def linear(self) -> Floats:
        """Log rates, or logits."""
        return self.standard + self.offset

    def take(self, rows: Ints) -> "Fit":
        by_area = ("events", "size", "standard", "standard_variance", "sigma", "offset")
        return replace(self, **{name: getattr(self, name)[rows] for name in by_area})

    @cached_property
    def kernel(self) -> Floats:
        middles = self.ages + np.append(widths(self.ages)[:-1] / 2, 5)
        scale = np.interp(middles, [50, 95], [1, self.likelihood.old_age_scale])
        apart = np.abs(middles[:, None] - middles)
        return np.asarray(np.outer(scale, scale) * np.exp(-apart / CORRELATION_YEARS))

    @cached_property
    def _inverse_kernel(self) -> Floats:
        return np.linalg.inv(self.kernel)

    def _penalised(self, offsets: Floats) -> Floats:
        """P times each area's offsets, whose last two axes are area and age."""
        return np.asarray(offsets @ self._inverse_kernel / self.sigma[:, None] ** 2)

    @cached_property
    def _factor(self) -> Floats:
        """The Cholesky factor of every area's H = diag(W) + P, end to end in one banded matrix."""
        inverse, precision = self._inverse_kernel, 1 / self.sigma[:, None] ** 2
        information = self.size * self.likelihood.moments(self.linear)[2]
        diagonal = information + precision * np.diag(inverse)
        above = precision * np.append(0, np.diag(inverse, 1))
        return np.asarray(
            scipy.linalg.cholesky_banded([above.ravel(), diagonal.ravel()], check_finite=False)
        )

    def _solved(self, right: Floats) -> Floats:
        """H⁻¹ times `right`, whose last two axes are area and age."""
        columns = right.reshape(-1, self.offset.size).T
        found = scipy.linalg.cho_solve_banded((self._factor, False), columns, check_finite=False)
        return np.asarray(found.T.reshape(right.shape))

    def at(self, sigma: Floats) -> "Fit":
        """The most probable offsets for that spread, by Newton's method from the present ones."""
        fit = replace(self, sigma=sigma)
        for _ in range(_MOST_STEPS):
            expected = fit.size * fit.likelihood.moments(fit.linear)[1]
            step = fit._solved(fit.events - expected - fit._penalised(fit.offset))
            longest = np.abs(step).max(axis=-1, keepdims=True)
            fit = replace(fit, offset=fit.offset + step / np.maximum(longest, 1))
            if longest.max() < _LAST_STEP:
                return fit
        raise ArithmeticError("The small-area model did not converge.")

    def evidence(self) -> Floats:
        """Each area's log marginal likelihood of σ, by Laplace's approximation, less a constant."""
        cumulant = self.likelihood.moments(self.linear)[0]
        penalty = self.offset * self._penalised(self.offset) / 2
        half_log_h = np.log(self._factor[1]).reshape(self.offset.shape)
        by_age = self.events * self.linear - self.size * cumulant - penalty - half_log_h
        return np.asarray(by_age.sum(axis=-1) - len(self.ages) * np.log(self.sigma))

    def variances(self, gradient: Floats) -> Floats:
        """Three variances of a figure: in all, given the parent, and before the area's data."""
        solved = self._solved(gradient)
        given_parent = (gradient * solved).sum(axis=-1)
        of_parent = (self._penalised(solved) ** 2 * self.standard_variance).sum(axis=-1)
        prior = (gradient @ self.kernel * gradient).sum(axis=-1) * self.sigma**2
        return np.array([given_parent + of_parent, given_parent, prior])


def fit_rates(
    ages: Ints, deaths: Floats, exposure: Floats, parent: tuple[Floats, Floats], siblings: Ints
) -> Fit:
    """The fit to deaths. `parent` is its deaths and exposure. Equal `siblings` share a σ."""
    parent_deaths, parent_exposure = parent
    counted = np.maximum(parent_deaths, 0.5)
    standard = np.log(np.minimum(ratio(counted, parent_exposure, 1), 1))
    return _fit(DEATHS, ages, deaths, exposure, standard, 1 / counted, siblings)


def fit_prevalences(
    ages: Ints, cases: Floats, sample: Floats, parent: tuple[Floats, Floats], siblings: Ints
) -> Fit:
    """The fit to cases among effective samples. `parent` is its cases and its sample."""
    parent_cases, parent_sample = parent
    share = (parent_cases + 0.5) / (parent_sample + 1)
    variance = 1 / ((parent_sample + 1) * share * (1 - share))
    return _fit(CASES, ages, cases, sample, scipy.special.logit(share), variance, siblings)


def _fit(
    likelihood: Likelihood,
    ages: Ints,
    events: Floats,
    size: Floats,
    standard: Floats,
    variance: Floats,
    siblings: Ints,
) -> Fit:
    """The fit at the posterior mean of σ². Its mode is often the least σ, and intervals fail."""
    ones = np.ones(len(events))
    fit = Fit(likelihood, ages, events, size, standard, variance, ones, np.zeros(events.shape))
    evidence = []
    for sigma in SIGMAS:
        fit = fit.at(sigma * ones)
        prior = -((np.log(sigma / likelihood.usual_sigma) / 0.5) ** 2) / 2
        evidence.append(totals(siblings, fit.evidence()) + prior)
    weights = np.exp(evidence - np.max(evidence, axis=0))
    return fit.at(np.sqrt(SIGMAS**2 @ weights / weights.sum(axis=0))[siblings])


def rate_gradient(table: LifeTable, at: Ints, weight: Floats | float = 1.0) -> Floats:
    """d expectancy / d ln m, by (position, table, age), for the expectancy at each of `at`."""
    q_by_log_rate = ratio(table.probability, 1 + (widths(table.ages) - table.lived) * table.rate, 0)
    lost = years_at_stake(table, weight) * q_by_log_rate
    lost[:, -1] = (table.person_years * weight)[:, -1]
    counts = np.arange(len(table.ages)) >= at[:, None, None]
    return -ratio(lost * counts, table.survivors[:, at].T[..., None])


def own_share(variances: Floats) -> Floats:
    """How much of the doubt about an area's difference from its parent its own data remove."""
    _, given_parent, prior = variances
    return (1 - ratio(given_parent, prior)).clip(0, 1)
