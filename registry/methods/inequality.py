"""The slope and relative index of inequality. The last axis runs from the most deprived group."""

from dataclasses import dataclass

import numpy as np

from registry.methods.arrays import Z95, Floats, ratio


def ranks(shares: Floats) -> Floats:
    """The middle of each group, in a population laid out from 0 to 1."""
    return np.cumsum(shares, axis=-1) - shares / 2


@dataclass(frozen=True)
class Gradient:
    """The line through the groups' values, each weighted by its share of the population."""

    shares: Floats
    values: Floats
    variances: Floats  # of values that are independent

    @property
    def contrast(self) -> Floats:
        """The slope is the sum of these times the values."""
        centred = ranks(self.shares) - 0.5
        spread = np.sum(self.shares * centred**2, axis=-1, keepdims=True)
        return ratio(self.shares * centred, spread)

    @property
    def mean(self) -> Floats:
        return np.sum(self.shares * self.values, axis=-1)

    @property
    def slope(self) -> Floats:
        """The SII: the line's rise from the most deprived person to the least."""
        return np.sum(self.contrast * self.values, axis=-1)

    @property
    def slope_variance(self) -> Floats:
        return self._covariance(self.contrast, self.contrast)

    def relative_index(self) -> tuple[Floats, Floats, tuple[Floats, Floats]]:
        """The RII, its variance, and Fieller's limits: those that drawing the values tends to."""
        high, low = self.shares + self.contrast / 2, self.shares - self.contrast / 2
        top, bottom = self.mean + self.slope / 2, self.mean - self.slope / 2
        tt, tb, bb = (self._covariance(*pair) for pair in ((high, high), (high, low), (low, low)))
        index = np.where((top > 0) & (bottom > 0), ratio(top, bottom), np.nan)
        a, b, c = bottom**2 - Z95**2 * bb, top * bottom - Z95**2 * tb, top**2 - Z95**2 * tt
        a = np.where(a > 0, a, np.nan)  # the bottom may be 0, and the ratio anything
        half = np.sqrt(np.maximum(b**2 - a * c, 0))
        variance = ratio(tt - 2 * index * tb + index**2 * bb, bottom**2)
        return index, np.maximum(variance, 0), (np.maximum((b - half) / a, 0), (b + half) / a)

    def _covariance(self, first: Floats, second: Floats) -> Floats:
        return np.sum(first * second * self.variances, axis=-1)
