"""Array types, and the few operations along age that every method shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Numbers = Floats | Ints
Bools = NDArray[np.bool_]

Z95 = 1.959963984540054


def tail_sum(values: Floats) -> Floats:
    """The sum from each age to the end of life."""
    sums = np.empty(values.shape, np.result_type(values, int))
    np.cumsum(values[..., ::-1], axis=-1, out=sums[..., ::-1])  # a reversed result would be slow
    return sums


def in_wider_bands(values: Any, starts: Ints, join: np.ufunc = np.add) -> Any:
    """Each run of bands joined into one. `starts` are positions."""
    is_same = len(starts) == values.shape[-1]
    return values if is_same else join.reduceat(values, starts, axis=-1)


def next_age(values: Floats) -> Floats:
    """Each band's following value; 0 after the open band."""
    return np.concatenate([values[..., 1:], np.zeros_like(values[..., :1])], axis=-1)


def ratio(top: Numbers | float, bottom: Numbers | float, otherwise: float = np.nan) -> Floats:
    """top / bottom, and `otherwise` where bottom is 0."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        quotient, zero = np.asarray(np.divide(top, bottom)), np.equal(bottom, 0)
    return np.where(zero, otherwise, quotient) if zero.any() else quotient


def filled(values: Floats, otherwise: Numbers | float) -> Floats:
    """The values, and `otherwise` where they are NaN."""
    return np.where(np.isnan(values), otherwise, values)


def totals(group: Ints, values: Numbers | Bools, groups: int = 0) -> Floats:
    """The sum of the values in each group, for groups numbered from 0."""
    return np.bincount(group, values, groups).astype(float, copy=False)


def widths(ages: Ints) -> Floats:
    """Band widths n. The open band has 0, so that terms in n vanish there."""
    return np.append(np.diff(ages), 0).astype(float)
