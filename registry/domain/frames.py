"""Operations on long frames of codes, done on each distinct code rather than on each row."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pandas as pd

from registry.methods.arrays import Ints


def constant(text: str, length: int) -> pd.Categorical:
    return pd.Categorical.from_codes(np.zeros(length, np.int8), pd.Index([text], dtype=str))


def recode(column: pd.Series, change: Callable[[str], str]) -> pd.Categorical:
    """Each code changed, as a categorical in sorted order. Codes may merge."""
    column = column.astype("category")
    changed = pd.Categorical(pd.Index([change(code) for code in column.cat.categories], dtype=str))
    return pd.Categorical.from_codes(changed.codes[column.cat.codes], dtype=changed.dtype)


def distinct(column: pd.Series) -> list[str]:
    """The codes in use, sorted."""
    return sorted(column.unique())


def concat(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Like pandas.concat, but a categorical column stays one."""
    given = list(frames)
    parts = [frame for frame in given if len(frame)] or given[:1]
    if len(parts) == 1:
        return parts[0].reset_index(drop=True)
    joined = {}
    for name in parts[0].columns:
        columns = [part[name] for part in parts]
        if any(isinstance(column.dtype, pd.CategoricalDtype) for column in columns):
            columns = [column.astype("category") for column in columns]
            joined[name] = pd.api.types.union_categoricals(columns, sort_categories=True)
        else:
            joined[name] = pd.concat(columns, ignore_index=True)
    return pd.DataFrame(joined, copy=False)


def ranks(column: pd.Series) -> Ints:
    """Small numbers from 0 that sort as the column does; a missing value sorts last."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        order = column.cat.categories.argsort().argsort()
        return np.asarray(order[column.cat.codes.to_numpy()])
    return np.asarray(pd.factorize(column, sort=True, use_na_sentinel=False)[0])


def identities(frame: pd.DataFrame, columns: Sequence[str]) -> Ints:
    """A number for each row, equal where the columns are, and sorting as they do."""
    ids, span = np.zeros(len(frame), np.int64), 1
    for name in columns:
        rank = ranks(frame[name])
        size = int(rank.max(initial=0)) + 1
        if span * size >= 2**62:
            ids, span = np.unique(ids, return_inverse=True)[1], len(frame)
        ids *= size
        ids += rank
        span *= size
    return ids


def groups(frame: pd.DataFrame, columns: Sequence[str]) -> tuple[Ints, Ints]:
    """Each row's group, numbered from 0 in sorted order, and each group's first row."""
    group, found = pd.factorize(identities(frame, columns), sort=True)
    first = np.empty(len(found), np.int64)
    first[group[::-1]] = np.arange(len(frame) - 1, -1, -1)
    return group, first


def in_order(frame: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    order = np.argsort(identities(frame, columns), kind="stable")
    return frame.take(order).reset_index(drop=True)


def find(wanted: pd.DataFrame, among: pd.DataFrame, columns: Sequence[str]) -> Ints:
    """For each wanted row, the position of the first that matches it in `among`, or -1."""
    if among.empty or wanted.empty:
        return np.full(len(wanted), -1)
    group, first = groups(concat([among[list(columns)], wanted[list(columns)]]), columns)
    found = first[group[len(among) :]]
    return np.where(found < len(among), found, -1)


def hashes(frame: pd.DataFrame) -> Ints:
    """A 64-bit hash of each row. Their sum, which wraps around, is a hash of a set of rows."""
    return np.asarray(pd.util.hash_pandas_object(frame, index=False)).view(np.int64)
