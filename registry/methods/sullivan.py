"""Prevalence laid over a life table, and its sampling variance (Sullivan 1971).

Survey bands need not be the table's. The table's prevalence is a linear function of the survey's,
so finer bands that share one estimate also share its error.
"""

import numpy as np

from registry.methods.arrays import Bools, Floats, Ints, ratio
from registry.methods.life_table import LifeTable

LATEST_START_TO_IMPUTE = 20


def band_shares(ages: Ints, onto: Ints, open_hazard: Floats | float) -> Floats:
    """The share of each band's years (rows) that lies in each band of `onto` (columns).

    Years are spread evenly in a closed band, and decay at `open_hazard` in the open one.
    """
    past = onto[None, :] - ages[:, None]
    beyond = 1 - np.clip(past / np.append(np.diff(ages), np.inf)[:, None], 0, 1)
    if onto[-1] > ages[-1]:
        decay = np.exp(-np.asarray(open_hazard)[..., None] * np.maximum(past[-1], 0))
        beyond = np.broadcast_to(beyond, decay.shape[:-1] + beyond.shape).copy()
        beyond[..., -1, :] = decay
    return -np.diff(beyond, axis=-1, append=0)


def carry(table: LifeTable, survey_ages: Ints) -> Floats:
    """The matrix that turns prevalence by survey band into prevalence by table band.

    Years under the youngest surveyed age take half the youngest group's prevalence.
    """
    shares = band_shares(table.ages, survey_ages, table.rate[..., -1])
    shares[..., 0] += (1 - shares.sum(axis=-1)) / 2 * (table.ages < survey_ages[0])
    return shares


def on_table(carried: Floats, by_survey_band: Floats) -> Floats:
    if carried.ndim == 2:  # one matrix for all tables, and so one product
        return by_survey_band @ carried.T
    return (carried @ by_survey_band[..., None])[..., 0]


def touches(carried: Floats, marked: Bools) -> Bools:
    """Table bands that draw on a marked survey band."""
    return on_table(carried, marked.astype(float)) > 0


def years_by_survey_band(table: LifeTable, carried: Floats, at: Ints) -> Floats:
    """For a survivor at each position `at` (rows), the years ahead in each survey band."""
    ahead = np.arange(len(table.ages)) >= at[:, None]
    years: Floats
    if carried.ndim == 2:  # one matrix for all tables, and so one product
        years = np.tensordot(table.person_years, ahead[:, :, None] * carried, (-1, 1))
    else:
        years = (table.person_years[..., None, :] * ahead) @ carried
    return years * ratio(1, table.survivors[..., at, None])


def sampling_covariance(years: Floats, others: Floats, covariance: Floats) -> Floats:
    """Covariance of Σ years·π and Σ others·π, over the bands whose variance is known."""
    filled = np.nan_to_num(covariance)
    if covariance.ndim == years.ndim:
        return np.asarray(((years @ filled) * others).sum(axis=-1))
    return on_table(years * others, filled)


def sampling_variance(years: Floats, covariance: Floats) -> Floats:
    """Variance of Σ years·π, given π's covariance matrix or, one axis shorter, its variances.

    It is NaN wherever it would draw on a band of unknown variance.
    """
    is_matrix = covariance.ndim == years.ndim
    unknown = np.isnan(np.diagonal(covariance, axis1=-2, axis2=-1) if is_matrix else covariance)
    total = sampling_covariance(years, years, covariance)
    return np.where(touches(np.abs(years), unknown), np.nan, np.maximum(total, 0))


def with_institutions(
    prevalence: Floats, variance: Floats, institution: Floats
) -> tuple[Floats, Floats]:
    """π' = I + (1 − I)π, and its variance (1 − I)²π'(1 − π')/N as in the Sullivan guide."""
    total = institution + (1 - institution) * prevalence
    inflation = ratio(total * (1 - total), prevalence * (1 - prevalence), 1)
    return total, (1 - institution) ** 2 * variance * inflation


def combine_states(prevalence: Floats, se: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Σ weight·π over exclusive states (last axis), and its multinomial variance."""
    odds = np.sqrt(ratio(prevalence, 1 - prevalence, 0))
    errors, shared = weights * se, weights * se * odds
    variance = (errors**2).sum(axis=-1) - shared.sum(axis=-1) ** 2 + (shared**2).sum(axis=-1)
    return (weights * prevalence).sum(axis=-1), np.maximum(variance, 0)
