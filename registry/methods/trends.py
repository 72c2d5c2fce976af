"""Reading a trend (Robine, Brouard and Colvez 1987, table IV)."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from registry.methods.arrays import Z95, Floats

SMALLEST_MOVE = 0.1  # years or points, where there is no standard error
STABLE_YEARS, STABLE_POINTS = 0.5, 1.0  # an interval inside these shows that nothing moved
FEWEST_PERIODS = 5  # for a regression


@dataclass(frozen=True)
class Move:
    """A figure at the start and at the end of a span, and the standard error of its change."""

    start: float
    end: float
    se: float = math.nan
    quantile: float = Z95

    @property
    def change(self) -> float:
        return self.end - self.start

    @property
    def margin(self) -> float:
        """Half the width of the 95% interval."""
        return self.quantile * self.se

    @property
    def direction(self) -> int:
        return direction(self.change, self.se, self.quantile)

    @property
    def is_tested(self) -> bool:
        return not math.isnan(self.se)

    def is_settled(self, tolerance: float) -> bool:
        """Whether it moved, or is known to have stayed within the tolerance."""
        is_stable = abs(self.change) + self.margin < tolerance
        return not self.is_tested or self.direction != 0 or is_stable


def between_ends(values: Floats, errors: Floats) -> Move:
    """The move from the first figure to the last, taken as independent."""
    return Move(float(values[0]), float(values[-1]), math.hypot(errors[0], errors[-1]))


def along_line(years: Floats, values: Floats, errors: Floats) -> Move:
    """The move along the least-squares line, with the larger of residual and sampling error."""
    centred, freedom = years - years.mean(), len(years) - 2
    weights = centred / (centred**2).sum()  # the slope is a weighted sum of the values
    fitted = values.mean() + centred * (weights @ values)
    residual = ((values - fitted) ** 2).sum() / freedom * (weights**2).sum()
    variance = np.fmax(residual, weights**2 @ errors**2)
    se = math.sqrt(variance) * (years[-1] - years[0])
    student = scipy.special.stdtrit(freedom, 0.975)
    return Move(float(fitted[0]), float(fitted[-1]), float(se), float(student))


def direction(change: float, se: float = np.nan, quantile: float = Z95) -> int:
    """1 for up, -1 for down, 0 for a change too small to count."""
    threshold = (SMALLEST_MOVE if np.isnan(se) else quantile * se) + 1e-9
    return int(np.sign(change)) if abs(change) > threshold else 0


def verdict(life: Move, evsi: Move, share: Move) -> str:
    """The case of table IV; `none` if it is none of them; `inconclusive` if the data cannot say."""
    if not life.is_settled(STABLE_YEARS):
        return "inconclusive"
    if life.direction < 0:
        return "none"
    if life.direction == 0:
        if evsi.direction > 0:
            return "compression"
        return "none" if evsi.is_settled(STABLE_YEARS) else "inconclusive"
    if evsi.direction <= 0:
        return "pandemic" if share.direction < 0 or not share.is_tested else "inconclusive"
    if not share.is_settled(STABLE_POINTS):
        return "inconclusive"
    return {-1: "relative_expansion", 0: "equilibrium", 1: "relative_compression"}[share.direction]
