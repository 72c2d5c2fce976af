"""Operations on long frames of codes, done on each distinct code rather than on each row.

On 100,000 results, `find` is 3 times as fast as pandas' `merge`, and `groups` 4 times as fast as
`groupby`; on 200, 5 and 7 times (`python -m benchmarks.frames`).
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from registry.methods.arrays import Ints

_DENSE = 4  # up to this many possible keys a row, a table of them all is quicker than a sort


@lru_cache(maxsize=64)
def _dtype(labels: tuple[str, ...]) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(labels, dtype=str))


def coded(codes: Ints, labels: Iterable[str]) -> pd.Categorical:
    """Text, from positions among its labels; -1 where missing."""
    return pd.Categorical.from_codes(codes, dtype=_dtype(tuple(labels)), validate=False)


def constant(text: str, length: int) -> pd.Categorical:
    return coded(np.zeros(length, np.int8), [text])


def as_coded(column: pd.Series) -> pd.Categorical:
    text = column.array
    return text if isinstance(text, pd.Categorical) else pd.Categorical(text)


def recode(column: pd.Series, change: Callable[[str], str]) -> pd.Categorical:
    """Each code changed, as a categorical in sorted order. Codes may merge."""
    text = as_coded(column)
    labels, (positions,) = _merged((tuple(map(change, text.categories.tolist())),))
    return coded(text.codes if positions is None else positions[text.codes], labels)


def distinct(column: pd.Series) -> list[Any]:
    """The codes in use, sorted."""
    return sorted(np.asarray(column.unique()).tolist())


def concat(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Like pandas.concat, but a categorical column stays one."""
    given = list(frames)
    parts = [frame for frame in given if len(frame)] or given[:1]
    if len(parts) == 1:
        return parts[0].reset_index(drop=True)
    return pd.DataFrame(
        {name: _joined([part[name] for part in parts]) for name in parts[0]}, copy=False
    )


def _joined(columns: list[pd.Series]) -> pd.Series | pd.Categorical | np.ndarray:
    dtype = columns[0].dtype
    if (
        isinstance(dtype, np.dtype)
        and dtype.kind in "iufb"
        and all(c.dtype == dtype for c in columns)
    ):
        return np.concatenate([column.to_numpy() for column in columns])
    if not any(isinstance(column.dtype, pd.CategoricalDtype) for column in columns):
        return pd.concat(columns, ignore_index=True)
    return coded(*_in_common(columns))


def _in_common(columns: list[pd.Series]) -> tuple[Ints, tuple[str, ...]]:
    """Columns of text end to end, as positions among their sorted labels; -1 where missing."""
    texts = [as_coded(column) for column in columns]
    labels, positions = _merged(tuple(tuple(text.categories.tolist()) for text in texts))
    moved = zip((text.codes for text in texts), positions, strict=True)
    return np.concatenate([codes if to is None else to.take(codes) for codes, to in moved]), labels


@lru_cache(maxsize=256)
def _merged(listed: tuple[tuple[str, ...], ...]) -> tuple[tuple[str, ...], list[Ints | None]]:
    """All the labels, sorted, and where each list's are among them: None if in the same place."""
    labels = tuple(sorted(set().union(*listed)))
    position, small = {label: i for i, label in enumerate(labels)}, np.min_scalar_type(~len(labels))
    return labels, [
        None if some == labels else np.array([*map(position.get, some), -1], small)
        for some in listed
    ]


def _ranks(columns: list[pd.Series]) -> tuple[Ints, int]:
    """For columns end to end, numbers from 0 that sort as they do, and a number above them all.

    Missing sorts last. Where all are the same, no numbers are given.
    """
    if any(column.dtype.kind not in "iufb" for column in columns):
        codes, labels = _in_common(columns)
        if codes.min(initial=0) < 0:
            return np.where(codes < 0, len(labels), codes), len(labels) + 1
        return codes, int(codes.max(initial=0)) + 1
    arrays = [column.to_numpy() for column in columns]
    values = np.concatenate(arrays) if len(arrays) > 1 else arrays[0]
    if values.dtype.kind == "i" and len(values):
        least = values.min()
        if (size := int(values.max()) - int(least) + 1) < 1 << 14:
            return (values - least if size > 1 else values[:0]), size
    codes, found = pd.factorize(values, sort=True, use_na_sentinel=False)
    return codes, len(found)


def identities(frame: pd.DataFrame, columns: Sequence[str], *more: pd.DataFrame) -> Ints:
    """A number for each row, equal where the columns are, and sorting as they do."""
    ids, span = np.zeros(sum(map(len, (frame, *more))), np.int64), 1
    for name in columns:
        rank, size = _ranks([each[name] for each in (frame, *more)])
        if span * size >= 2**62:
            ids, span = np.unique(ids, return_inverse=True)[1], len(ids)
        if size > 1:
            ids *= size
            ids += rank
            span *= size
    return ids


def _firsts(ids: Ints, span: int) -> Ints:
    """For each number under `span`, the first position that holds it, or -1."""
    first = np.full(span, len(ids))
    np.minimum.at(first, ids, np.arange(len(ids)))
    return np.where(first < len(ids), first, -1)


def groups(frame: pd.DataFrame, columns: Sequence[str]) -> tuple[Ints, Ints]:
    """Each row's group, numbered from 0 in sorted order, and each group's first row."""
    ids = identities(frame, columns)
    if len(ids) and (ids[1:] >= ids[:-1]).all():
        starts = np.append(True, ids[1:] > ids[:-1])
        return np.cumsum(starts) - 1, np.flatnonzero(starts)
    if (span := int(ids.max(initial=0)) + 1) < _DENSE * len(ids):
        first = _firsts(ids, span)
        return (np.cumsum(first >= 0) - 1)[ids], first[first >= 0]
    _, first, group = np.unique(ids, return_index=True, return_inverse=True)
    return group, first


def in_order(frame: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """No faster than `sort_values`, but it goes by the labels, whatever their categories' order."""
    return take(frame, order(frame, columns)) if len(frame) > 1 else frame.reset_index(drop=True)


def order(frame: pd.DataFrame, columns: Sequence[str]) -> Ints:
    return np.argsort(identities(frame, columns), kind="stable")


def take(frame: pd.DataFrame, rows: Ints) -> pd.DataFrame:
    """Those rows, numbered anew."""
    taken = frame.take(rows)
    taken.index = pd.RangeIndex(len(taken))
    return taken


def find(wanted: pd.DataFrame, among: pd.DataFrame, columns: Sequence[str]) -> Ints:
    """For each wanted row, the position of the first that matches it in `among`, or -1."""
    if among.empty or wanted.empty:
        return np.full(len(wanted), -1)
    ids = identities(among, columns, wanted)
    present, sought = ids[: len(among)], ids[len(among) :]
    if (span := int(ids.max()) + 1) < _DENSE * len(ids):
        return _firsts(present, span)[sought]
    present, first = np.unique(present, return_index=True)
    at = np.searchsorted(present, sought).clip(max=len(present) - 1)
    return np.where(present[at] == sought, first[at], -1)


def tuples(frame: pd.DataFrame, columns: Sequence[str]) -> set[Any]:
    """The distinct rows of those columns, in Python's own values."""
    first = groups(frame, columns)[1] if len(frame) > 500 else slice(None)
    return set(
        zip(*(np.asarray(frame[name].array[first]).tolist() for name in columns), strict=True)
    )


def pairs(left: pd.DataFrame, right: pd.DataFrame, columns: Sequence[str]) -> tuple[Ints, Ints]:
    """The positions of each left row and of each right row that matches it, in that order."""
    ours, theirs = np.split(identities(left, columns, right), [len(left)])
    in_turn = np.argsort(theirs, kind="stable")
    first, end = (np.searchsorted(theirs[in_turn], ours, side) for side in ("left", "right"))
    rows = np.repeat(np.arange(len(left)), end - first)
    return rows, in_turn[np.arange(len(rows)) + (end - np.cumsum(end - first))[rows]]


def hashes(frame: pd.DataFrame) -> Ints:
    """A 64-bit hash of each row. Their sum, which wraps around, is a hash of a set of rows."""
    return np.asarray(pd.util.hash_pandas_object(frame, index=False)).view(np.int64)
