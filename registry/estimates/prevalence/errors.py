"""The sampling error of a weighted sum of prevalences, such as an expectancy."""

from dataclasses import dataclass

import numpy as np

from registry.domain.flags import Flag, when
from registry.estimates.figures import FEW_PEOPLE
from registry.estimates.prevalence.prevalences import Prevalences
from registry.methods import proportions, sullivan
from registry.methods.arrays import Z95, Floats, Ints, ratio


@dataclass(frozen=True)
class Error:
    """A variance, and how far the 95% interval reaches on each side. `flags` say why not."""

    variance: Floats
    below: Floats
    above: Floats
    flags: Ints

    def times(self, factor: Floats | float) -> "Error":
        below, above = (np.abs(factor) * side for side in (self.below, self.above))
        sides = np.where(factor < 0, above, below), np.where(factor < 0, below, above)
        return Error(self.variance * factor**2, *sides, self.flags)

    def plus(self, other: "Error") -> "Error":
        """The sum of independent errors: each side adds in squares (Zou and Donner 2008)."""
        sides = np.hypot(self.below, other.below), np.hypot(self.above, other.above)
        return Error(self.variance + other.variance, *sides, self.flags | other.flags)

    def with_normal(self, variance: Floats) -> "Error":
        """The error with a further normal term, which is negative for a covariance."""
        below, above = (
            np.sqrt(np.maximum(side**2 + Z95**2 * variance, 0)) for side in (self.below, self.above)
        )
        return Error(np.maximum(self.variance + variance, 0), below, above, self.flags)

    def around(self, value: Floats, highest: float = np.inf) -> tuple[Floats, Floats]:
        return (value - self.below).clip(0, highest), (value + self.above).clip(0, highest)


def sampling_error(weights: Floats, prevalence: Prevalences) -> Error:
    """The error of Σ weights·π, for weights (row, figure, band) that run on to the last band.

    The limits are Student's. Where few respondents are on either side, those would cover too
    seldom, and the sum takes the limits of the mean prevalence that it is a multiple of.
    """
    variance = sullivan.sampling_variance(weights, prevalence.covariance)
    freedom = np.take_along_axis(prevalence.freedom_onwards, (weights != 0).argmax(axis=-1), 1)
    flags = when(np.isnan(variance), Flag.NO_SAMPLE_SIZE)
    flags |= when(freedom < 1, Flag.NO_DEGREES_OF_FREEDOM)
    variance = np.where(freedom < 1, np.nan, variance)
    below = proportions.student(freedom) * np.sqrt(variance)
    above = below.copy()

    total = weights.sum(axis=-1)
    mean = ratio(sullivan.on_table(weights, np.nan_to_num(prevalence.value)), total)
    spread = sullivan.on_table(weights**2, np.nan_to_num(ratio(1, prevalence.respondents)))
    respondents = ratio(total**2, spread)  # as many, equally weighted, would be as precise
    fewer = np.minimum(mean, 1 - mean) * respondents
    few = (fewer < FEW_PEOPLE - 1e-9) & (weights >= 0).all(axis=-1)  # 20, however it was rounded
    if few.any():
        mean, total = mean[few], total[few]
        low, high = proportions.limits(
            mean, variance[few] / total**2, respondents[few], freedom[few]
        )
        below[few], above[few] = total * (mean - low), total * (high - mean)
    return Error(variance, below, above, flags)
