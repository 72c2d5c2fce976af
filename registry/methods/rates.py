"""Sums of Poisson counts, plain or weighted, with their intervals. Age is the last axis.

Crude and standardised rates, the SMR and years of life lost are all Σ u·D, for some weights u.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from registry.methods.arrays import Z95, Floats, Ints, ratio

Interval = Literal["dobson", "fay-feuer", "tiwari"]
FEW_DEATHS = 10  # under this, neither Byar's limits nor Dobson's are to be trusted
_LOWER, _UPPER = 0.025, 0.975


@dataclass(frozen=True)
class Estimate:
    value: Floats
    variance: Floats
    low: Floats
    high: Floats


def are_few(deaths: Floats) -> np.ndarray:
    """Whether each count is under 10, by more than the rounding error of shared-out deaths."""
    return np.asarray(deaths < FEW_DEATHS - 1e-9)


def poisson_limits(deaths: Floats) -> tuple[Floats, Floats]:
    """Byar's limits for a count, and the exact ones under 10."""
    low, high = (
        d * (1 - 1 / (9 * d) + z / (3 * np.sqrt(d))) ** 3
        for d, z in ((np.maximum(deaths, 1), -Z95), (deaths + 1, Z95))
    )
    few = are_few(deaths)
    distinct, at = np.unique(deaths[few], return_inverse=True)
    low[few] = _gamma_quantile(distinct, distinct, _LOWER)[at]
    high[few] = _gamma_quantile(distinct + 1, distinct + 1, _UPPER)[at]
    return low, high


def scaled_count(deaths: Floats, scale: Floats) -> Estimate:
    """A crude rate or an SMR: a count over something that is known."""
    low, high = poisson_limits(deaths)
    return Estimate(scale * deaths, scale**2 * deaths, scale * low, scale * high)


def weighted_sum(deaths: Floats, weights: Floats, interval: Interval) -> Estimate:
    """Σ u·D, with the limits of Dobson and others (1991), Fay and Feuer (1997), or Tiwari, Clegg
    and Zou (2006). Under 10 deaths, Dobson's limits give way to Fay and Feuer's.
    """
    u = np.broadcast_to(weights, deaths.shape)
    total, y, v = (np.sum(terms, axis=-1) for terms in (deaths, u * deaths, u**2 * deaths))
    low, high = (y + np.sqrt(ratio(v, total)) * (limit - total) for limit in poisson_limits(total))
    gamma = are_few(total) | (interval != "dobson")
    mean, spread = (
        each.mean(axis=-1) if interval == "tiwari" else each.max(axis=-1)
        for each in (u[gamma], u[gamma] ** 2)
    )
    low[gamma] = _gamma_quantile(y[gamma], v[gamma], _LOWER)
    high[gamma] = _gamma_quantile(y[gamma] + mean, v[gamma] + spread, _UPPER)
    return Estimate(y, v, np.maximum(low, 0), high)


def expected_deaths(exposure: Floats, reference_deaths: Floats, reference: Floats) -> Floats:
    """The deaths of each band at the rates of a reference population."""
    return np.where(exposure == 0, 0, exposure * ratio(reference_deaths, reference))


def years_before(limit: int, ages: Ints, *, completed: bool) -> Floats:
    """The years that a death in each band loses. A completed age is half a year below the true."""
    return np.asarray(limit - (ages + np.append(ages[1:], limit)) / 2 + (0.5 if completed else 0))


def _gamma_quantile(mean: Floats, variance: Floats, probability: float) -> Floats:
    if not len(mean):
        return mean
    shape, scale = ratio(mean**2, variance), ratio(variance, mean)
    quantile = scale * scipy.special.gammaincinv(shape, probability)
    return np.where(mean == 0, 0, quantile)
