"""Reading a trend (Robine, Brouard and Colvez 1987, table IV), and testing a gap."""

import numpy as np
from scipy.special import ndtr

from registry.methods.arrays import Z95, Floats, ratio

SMALLEST_MOVE = 0.1  # years or points, where there is no standard error


def direction(change: float, se: float = np.nan) -> int:
    """1 for up, -1 for down, 0 for a change too small to count."""
    threshold = SMALLEST_MOVE + 1e-9 if np.isnan(se) else Z95 * se
    return int(np.sign(change)) if abs(change) > threshold else 0


def verdict(life: int, evsi: int, share: int) -> str:
    """The case of table IV that three directions make, or `none`."""
    if life > 0 and evsi <= 0:
        return "pandemic"
    if life > 0:
        return {-1: "relative_expansion", 0: "equilibrium", 1: "relative_compression"}[share]
    return "compression" if life == 0 and evsi > 0 else "none"


def p_value(gap: Floats, se: Floats) -> Floats:
    """Two-sided, for a normally distributed gap."""
    return np.asarray(2 * ndtr(-np.abs(ratio(gap, se))))
