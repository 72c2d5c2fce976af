"""Columns of text, held as categories so that each distinct text is looked at once."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from registry.methods.arrays import Bools, Ints


def texts_of(column: pd.Categorical) -> list[str]:
    """The distinct texts, in the order of their codes. Some may be in no row."""
    return list(np.asarray(column.categories).tolist())


def texts_where(column: pd.Categorical, test: Callable[[str], object]) -> Bools:
    """For each row, whether its text passes the test."""
    passed = np.array([bool(test(text)) for text in texts_of(column)], bool)
    return passed[column.codes] if passed.any() else np.zeros(len(column), bool)


def categorical(texts: np.ndarray, rows: Ints | slice = slice(None)) -> pd.Categorical:
    """The texts, or those that `rows` picks, with categories in order of first appearance."""
    codes, distinct = pd.factorize(texts)
    small = codes.astype(np.min_scalar_type(-len(distinct) - 1))
    return pd.Categorical.from_codes(small[rows], pd.Index(distinct, dtype=str), validate=False)


def without_unused(column: pd.Categorical) -> pd.Categorical:
    """Without the categories that no row has. pandas' own method sorts every row."""
    used = np.bincount(column.codes, minlength=len(column.categories)) > 0
    codes = (np.cumsum(used) - 1).astype(column.codes.dtype).take(column.codes)
    return pd.Categorical.from_codes(codes, column.categories[used], validate=False)
