"""Laws of mortality fitted to rates by single age (Bélanger 1991).

power: ln m = α + β·ln(age).  gompertz: ln m = α + β·age.  makeham: m = exp(α + β·age) + c.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import scipy

from registry.methods.arrays import Bools, Floats, ratio

OUTLIER_DISTANCE = 1.5  # in standard errors of the regression
_DRAWS = 4000  # they give a standard error to about 1%


@dataclass(frozen=True)
class Curve:
    law: str
    parameters: Floats  # α, β and, for Makeham, c
    covariance: Floats
    adjusted_r2: float  # NaN for a Poisson fit
    outliers: Bools

    def rates(self, ages: Floats) -> Floats:
        return np.exp(_log_rates(self.law, self.parameters, ages))

    def log_gradient(self, ages: Floats) -> Floats:
        """d ln m / d parameters, a row an age."""
        return _log_gradient(self.law, self.parameters, ages)

    def log_se(self, ages: Floats) -> Floats:
        gradient = self.log_gradient(ages)
        return np.sqrt(np.maximum(((gradient @ self.covariance) * gradient).sum(axis=-1), 0))


def fit_log_rates(law: str, ages: Floats, rates: Floats) -> Curve:
    """Least squares on ln m, with the points that lie far from the curve marked."""
    y = np.log(rates)
    parameters = _minimise(law, ages, y, lambda fitted: fitted - y)
    residual = y - _log_rates(law, parameters, ages)
    variance = (residual**2).sum() / (len(y) - len(parameters))
    gradient = _log_gradient(law, parameters, ages)
    return Curve(
        law,
        parameters,
        variance * np.linalg.pinv(gradient.T @ gradient),
        float(1 - ratio(float(variance), float(y.var(ddof=1)))),
        np.abs(residual) > OUTLIER_DISTANCE * np.sqrt(variance) + 1e-9,
    )


def fit_twice(law: str, ages: Floats, rates: Floats) -> Curve:
    """Replace the outliers of a first fit by their fitted values, and fit once more.

    The covariance stays the first fit's: replacing points hides error, it does not remove it.
    """
    first = fit_log_rates(law, ages, rates)
    second = fit_log_rates(law, ages, np.where(first.outliers, first.rates(ages), rates))
    return replace(second, outliers=first.outliers, covariance=first.covariance)


def fit_counts(law: str, ages: Floats, deaths: Floats, exposure: Floats) -> Curve:
    """The curve of `fit_twice`, with the covariance that it has when deaths are Poisson counts.

    The regression's own takes all ages as equally sure and ignores the replacing of outliers, so
    both fits are repeated on seeded noise.
    """
    curve = fit_twice(law, ages, deaths / exposure)
    gradient, expected = curve.log_gradient(ages), exposure * curve.rates(ages)
    solve = np.linalg.pinv(gradient)
    noise = np.random.default_rng(0).standard_normal((_DRAWS, len(ages))) / np.sqrt(expected)
    fitted = noise @ (gradient @ solve).T
    spread = np.sqrt(((noise - fitted) ** 2).sum(axis=1) / max(len(ages) - len(solve), 1))
    kept = np.where(np.abs(noise - fitted) > OUTLIER_DISTANCE * spread[:, None], fitted, noise)
    errors = kept @ solve.T
    return replace(curve, covariance=errors.T @ errors / _DRAWS)


def fit_poisson(law: str, ages: Floats, deaths: Floats, exposure: Floats) -> Curve:
    """Maximum likelihood, in which an age with no deaths is ordinary."""

    def deviance_residuals(fitted: Floats) -> Floats:
        expected = exposure * np.exp(np.clip(fitted, -50, 50))
        deviance = 2 * (scipy.special.xlogy(deaths, deaths / expected) - deaths + expected)
        return np.sign(deaths - expected) * np.sqrt(np.maximum(deviance, 0))

    crude = np.full(len(ages), np.log(deaths.sum() / exposure.sum()))
    parameters = _minimise(law, ages, crude, deviance_residuals)
    gradient = _log_gradient(law, parameters, ages)
    information = (gradient.T * exposure * np.exp(_log_rates(law, parameters, ages))) @ gradient
    return Curve(law, parameters, np.linalg.pinv(information), np.nan, np.zeros(len(ages), bool))


def _minimise(
    law: str, ages: Floats, rough: Floats, residuals: Callable[[Floats], Floats]
) -> Floats:
    start = np.polyfit(_scale(law, ages), rough, 1)[::-1]
    lower = np.full(2, -np.inf)
    if law == "makeham":
        start, lower = np.append(start, np.exp(rough.min()) / 10), np.append(lower, 0)
    found = scipy.optimize.least_squares(
        lambda parameters: residuals(_log_rates(law, parameters, ages)),
        start,
        bounds=(lower, np.inf),
        x_scale="jac",
        ftol=1e-13,
        xtol=1e-13,
    )
    return np.asarray(found.x)


def _scale(law: str, ages: Floats) -> Floats:
    return np.log(ages) if law == "power" else ages


def _log_rates(law: str, parameters: Floats, ages: Floats) -> Floats:
    line = parameters[0] + parameters[1] * _scale(law, ages)
    if law == "makeham":
        return np.logaddexp(line, np.log(max(parameters[2], 1e-300)))
    return line


def _log_gradient(law: str, parameters: Floats, ages: Floats) -> Floats:
    if law != "makeham":
        return np.column_stack([np.ones(len(ages)), _scale(law, ages)])
    rates = np.exp(_log_rates(law, parameters, ages))
    senescent = 1 - parameters[2] / rates
    return np.column_stack([senescent, senescent * ages, 1 / rates])
