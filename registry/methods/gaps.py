"""The difference and the ratio of two estimates, from their own limits (Zou and Donner 2008).

A rate of few deaths has a lopsided interval, which its standard error alone would hide.
"""

import numpy as np
import scipy

from registry.methods.arrays import Z95, Floats, ratio
from registry.methods.rates import Estimate


def difference(first: Estimate, second: Estimate, correlation: Floats) -> Estimate:
    gap = first.value - second.value
    se = _joined(np.sqrt(first.variance), np.sqrt(second.variance), correlation)
    below = _joined(first.value - first.low, second.high - second.value, correlation)
    above = _joined(first.high - first.value, second.value - second.low, correlation)
    return Estimate(gap, se**2, gap - below, gap + above)


def rate_ratio(first: Estimate, second: Estimate, correlation: Floats) -> tuple[Floats, ...]:
    """The ratio and its limits, found on the log scale. A rate of 0 leaves it without limits."""

    def logged(rate: Estimate) -> Estimate:
        value, low, high = (
            np.log(np.where(each > 0, each, np.nan)) for each in (rate.value, rate.low, rate.high)
        )
        return Estimate(value, ratio(rate.variance, rate.value**2), low, high)

    gap = difference(logged(first), logged(second), correlation)
    return ratio(first.value, second.value), np.exp(gap.low), np.exp(gap.high)


def p_value(gap: Estimate) -> Floats:
    """Two-sided, from the limit that faces 0: it is under 0.05 when the interval excludes 0."""
    margin = np.where(gap.value > 0, gap.value - gap.low, gap.high - gap.value)
    return np.asarray(2 * scipy.special.ndtr(-np.abs(ratio(gap.value, margin / Z95))))


def _joined(first: Floats, second: Floats, correlation: Floats) -> Floats:
    return np.sqrt(np.maximum(first**2 + second**2 - 2 * correlation * first * second, 0))
