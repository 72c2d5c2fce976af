"""Morbidity from regional mortality (Damiani, Massé and Aubenque 1982).

Arrays hold one sex and one age group. Their last axis is the region.
"""

from dataclasses import dataclass

import numpy as np

from registry.methods.arrays import Bools, Floats, ratio

GROUP_STARTS = np.array([15, 45, 65, 75])
GROUP_WIDTHS = np.array([30, 20, 10, 10])  # the paper gives 75+ a width of 10
MIN_REGIONS = 10


@dataclass(frozen=True)
class Line:
    """An unweighted least-squares line across regions."""

    slope: Floats
    x_mean: Floats
    y_mean: Floats
    x_spread: Floats
    residual_variance: Floats
    points: Floats

    @property
    def slope_se(self) -> Floats:
        return np.sqrt(ratio(self.residual_variance, self.x_spread))

    def at(self, x: Floats | float) -> tuple[Floats, Floats]:
        """The fitted value and its standard error."""
        gap = x - self.x_mean
        leverage = ratio(1, self.points) + ratio(gap**2, self.x_spread)
        return self.y_mean + self.slope * gap, np.sqrt(self.residual_variance * leverage)


def regress(x: Floats, y: Floats, used: Bools | bool = True) -> Line:
    used = np.broadcast_to(used, x.shape)
    points = used.sum(axis=-1).astype(float)
    x_mean, y_mean = (ratio(np.where(used, v, 0).sum(axis=-1), points) for v in (x, y))
    dx, dy = np.where(used, x - x_mean[..., None], 0), np.where(used, y - y_mean[..., None], 0)
    spread = (dx**2).sum(axis=-1)
    spread = np.where(spread > 1e-20 * x_mean**2, spread, 0)  # equal values, up to rounding
    slope = ratio((dx * dy).sum(axis=-1), spread)
    residual = ratio(((dy - slope[..., None] * dx) ** 2).sum(axis=-1), np.maximum(points - 2, 0))
    return Line(slope, x_mean, y_mean, spread, residual, points)


def ledermann(causes: Floats, unspecified: Floats, total: Floats) -> tuple[Floats, Bools]:
    """Each cause's part of the unspecified deaths, and whether its raw part was negative.

    `causes` (cause, ..., region) exclude each other. Parts add up to 1 over them. Where the
    regression says nothing, they follow the causes' own deaths.
    """
    raw = -regress(ratio(unspecified, total, 0), ratio(causes, total, 0), total > 0).slope
    parts = np.maximum(np.nan_to_num(raw), 0)
    parts = np.where(parts.sum(axis=0) > 1e-12, parts, causes.sum(axis=-1))
    return ratio(parts, parts.sum(axis=0), 1 / len(causes)), raw < -1e-12


@dataclass(frozen=True)
class Linked:
    """The population statistically linked to a cause: (value, standard error) pairs."""

    prevalence: tuple[Floats, Floats]
    incidence: tuple[Floats, Floats]
    lethality: tuple[Floats, Floats]


def linked(cause: Floats, total: Floats, population: Floats, width: Floats | float) -> Linked:
    line = regress(ratio(total, population), ratio(cause, population))
    p = np.where(line.slope > 0, line.slope, np.nan)
    lethality = ratio(cause.sum(axis=-1), population.sum(axis=-1)) / p
    return Linked(
        prevalence=(line.slope, line.slope_se),
        incidence=line.at(2 / width),
        lethality=(lethality, lethality * line.slope_se / p),
    )
