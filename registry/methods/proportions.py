"""95% limits for a share that was estimated from a sample."""

import numpy as np
import scipy

from registry.methods.arrays import Z95, Bools, Floats, ratio

FEWEST_FOR_LOGIT = 5  # respondents on the smaller side; under it, coverage falls as low as 90%
_ROUNDING = 1e-12


def student(freedom: Floats) -> Floats:
    """The 97.5% point of Student's t. NaN with no degree of freedom."""
    distinct, at = np.unique(freedom, return_inverse=True)
    points = np.where(distinct > 1e9, Z95, scipy.special.stdtrit(distinct.clip(1, 1e9), 0.975))
    return np.where(distinct < 1, np.nan, points)[at].reshape(np.shape(freedom))


def is_extreme(share: Floats) -> Bools:
    return (share < _ROUNDING) | (share > 1 - _ROUNDING)


def least_variance(share: Floats, respondents: Floats) -> Floats:
    """The binomial variance, for a share in which the sample itself shows none.

    At 0 or 1, it is that of one more respondent who answered the other way.
    """
    one = 1 / (respondents + 1)
    p = np.where(is_extreme(share), one, share)
    return np.nan_to_num(ratio(p * (1 - p), respondents))


def limits(
    share: Floats, variance: Floats, respondents: Floats, freedom: Floats
) -> tuple[Floats, Floats]:
    """Logit limits or, with few respondents on either side, Korn and Graubard's (1998).

    The arrays have one shape. `respondents` is NaN where it is not known.
    """
    p, t = share.clip(_ROUNDING, 1 - _ROUNDING), student(freedom)
    reach = t * np.sqrt(variance) / (p * (1 - p))
    low, high = (scipy.special.expit(scipy.special.logit(p) + side) for side in (-reach, reach))

    extreme = is_extreme(share)
    rare = extreme | (np.minimum(p, 1 - p) * respondents < FEWEST_FOR_LOGIT - 0.5)
    rare &= np.isfinite(reach) & (variance > 0)
    if rare.any():
        p, n, spread = share[rare].clip(0, 1), respondents[rare], variance[rare]
        at_extreme = np.where(np.isfinite(n), n, spread**-0.5)  # `least_variance`, inverted
        effective = np.where(extreme[rare], at_extreme, np.fmin(p * (1 - p) / spread, n))
        effective *= np.fmin(student(n - 1) / t[rare], 1) ** 2
        low[rare], high[rare] = _clopper_pearson(p * effective, effective)
    shown = np.where(np.isnan(reach), np.nan, share)
    return np.minimum(low, shown), np.maximum(high, shown)


def _clopper_pearson(cases: Floats, size: Floats) -> tuple[Floats, Floats]:
    others = size - cases
    return (
        np.nan_to_num(scipy.special.betaincinv(cases, others + 1, 0.025), nan=0),
        np.nan_to_num(scipy.special.betaincinv(cases + 1, others, 0.975), nan=1),
    )
