"""Grouping, ordering and matching the rows of `Rows` or of DataFrames, by their keys.

On 100,000 results, `find` is 3 times as fast as pandas' `merge`, and `groups` 4 times as fast as
`groupby` (`python -m benchmarks.frames`).
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Bools, Floats, Ints

Keyed: TypeAlias = Rows | pd.DataFrame
K = TypeVar("K", Rows, pd.DataFrame)
_DENSE = 4  # up to this many possible keys a row, a table of them all is quicker than a sort


def coded(codes: Ints, labels: Iterable[str]) -> pd.Categorical:
    """Text for a DataFrame, from positions among its labels; -1 where missing."""
    return Text(codes, tuple(labels)).categorical()


def constant(text: str, length: int) -> pd.Categorical:
    return Text.constant(text, length).categorical()


def recode(column: pd.Series, change: Callable[[str], str]) -> pd.Categorical:
    """Each code changed, as a categorical in sorted order. Codes may merge."""
    return Text.of(column).map(change).categorical()


def distinct(column: Any) -> list[Any]:
    """The values in use, sorted."""
    values = _values(column)
    return values.distinct() if isinstance(values, Text) else sorted(pd.unique(values).tolist())


def concat(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Like pandas.concat, but a categorical column stays one."""
    given = list(frames)
    parts = [frame for frame in given if len(frame)] or given[:1]
    if len(parts) == 1:
        return parts[0].reset_index(drop=True)
    return pd.DataFrame(
        {name: _joined([part[name] for part in parts]) for name in parts[0]}, copy=False
    )


def _joined(columns: list[pd.Series]) -> pd.Series | pd.Categorical:
    if any(isinstance(column.dtype, pd.CategoricalDtype) for column in columns):
        return Text.joined([*map(Text.of, columns)]).categorical()
    return pd.concat(columns, ignore_index=True)


def _values(column: Any) -> Any:
    """An array of numbers, or `Text`."""
    if isinstance(column, Text):
        return column
    return np.asarray(column) if column.dtype.kind in "iufb" else Text.of(column)


def _ranks(columns: list[Any]) -> tuple[Ints, int]:
    """For columns end to end, numbers from 0 that sort as they do, and a number above them all.

    Missing sorts last. Where all are the same, no numbers are given.
    """
    if any(isinstance(column, Text) for column in columns):
        text = Text.joined([*map(Text.of, columns)]) if len(columns) > 1 else columns[0]
        codes, size = text.codes, len(text.labels)
        return (np.where(codes < 0, size, codes), size + 1) if (codes < 0).any() else (codes, size)
    values = np.concatenate(columns) if len(columns) > 1 else columns[0]
    if values.dtype.kind == "i" and len(values):
        least = values.min()
        if (size := int(values.max()) - int(least) + 1) < 1 << 14:
            return (values - least if size > 1 else values[:0]), size
    codes, found = pd.factorize(values, sort=True, use_na_sentinel=False)
    return codes, len(found)


def identities(table: Keyed, columns: Iterable[str], *more: Keyed) -> Ints:
    """A number for each row, equal where the columns are, and sorting as they do."""
    ids, span = np.zeros(sum(map(len, (table, *more))), np.int64), 1
    for name in columns if len(ids) > 1 else ():
        rank, size = _ranks([_values(each[name]) for each in (table, *more)])
        if span * size >= 2**62:
            ids, span = np.unique(ids, return_inverse=True)[1], len(ids)
        if size > 1:
            ids *= size
            ids += rank
            span *= size
    return ids


class Groups(NamedTuple):
    """Rows that share a key. Groups are numbered from 0, in the order of their keys."""

    number: Ints  # of each row's group
    first: Ints  # each group's first row

    def sums(self, values: Floats | Bools | None = None) -> np.ndarray:
        """Each group's sum or, without values, its number of rows."""
        return np.bincount(self.number, values, len(self.first))

    def reduced(self, join: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Each group's `np.fmin`, `np.fmax` or `np.bitwise_or` of the values."""
        found = values[self.first]
        join.at(found, self.number, values)
        return found

    def variety(self, values: Any) -> Ints:
        """For each row, the number of distinct values in its group."""
        once = groups(Rows({"group": self.number, "value": values}), ["group", "value"]).first
        return np.bincount(self.number[once])[self.number]

    def so_far(self, counted: Bools | None = None) -> Ints:
        """For each row, how many rows of its group are `counted` up to it, itself included."""
        order = np.argsort(self.number, kind="stable")
        marks = np.ones(len(order), int) if counted is None else counted[order].astype(int)
        in_groups, found = np.bincount(self.number[order], marks).astype(int), np.empty_like(order)
        found[order] = np.cumsum(marks) - (np.cumsum(in_groups) - in_groups)[self.number[order]]
        return found


def split(numbers: Ints) -> list[np.ndarray]:
    """The rows of each group, for groups numbered from 0."""
    return np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers)))[:-1]


def _firsts(ids: Ints, span: int) -> Ints:
    """For each number under `span`, the first position that holds it, or -1."""
    first = np.full(span, len(ids))
    np.minimum.at(first, ids, np.arange(len(ids)))
    return np.where(first < len(ids), first, -1)


def groups(table: Keyed, columns: Iterable[str]) -> Groups:
    ids = identities(table, columns)
    if len(ids) and (ids[1:] >= ids[:-1]).all():
        starts = np.append(True, ids[1:] > ids[:-1])
        return Groups(np.cumsum(starts) - 1, np.flatnonzero(starts))
    if (span := int(ids.max(initial=0)) + 1) < _DENSE * len(ids):
        first = _firsts(ids, span)
        return Groups((np.cumsum(first >= 0) - 1)[ids], first[first >= 0])
    _, first, number = np.unique(ids, return_index=True, return_inverse=True)
    return Groups(number, first)


def by(rows: Rows, column: str) -> dict[Any, Rows]:
    """The rows of each value in the column, in the order of those values."""
    parts = split(groups(rows, [column]).number)
    return {rows[column][at[:1]].tolist()[0]: rows[at] for at in parts}


def unique(rows: Rows, columns: Iterable[str] | None = None) -> Rows:
    """The first row of each key, in their own order. By default, every column is the key."""
    return rows[np.sort(groups(rows, rows if columns is None else columns).first)]


def order(table: Keyed, columns: Sequence[str]) -> Ints:
    return np.argsort(identities(table, columns), kind="stable")


def in_order(table: K, columns: Sequence[str]) -> K:
    """Sorted by the labels, whatever their categories' order, and numbered anew."""
    at = order(table, columns)
    return table[at] if isinstance(table, Rows) else take(table, at)


def take(frame: pd.DataFrame, rows: Ints) -> pd.DataFrame:
    """Those rows, numbered anew."""
    taken = frame.take(rows)
    taken.index = pd.RangeIndex(len(taken))
    return taken


def find(wanted: Keyed, among: Keyed, columns: Iterable[str]) -> Ints:
    """For each wanted row, the position of the first that matches it in `among`, or -1."""
    if not (len(among) and len(wanted)):
        return np.full(len(wanted), -1)
    ids = identities(among, columns, wanted)
    present, sought = ids[: len(among)], ids[len(among) :]
    if (span := int(ids.max()) + 1) < _DENSE * len(ids):
        return _firsts(present, span)[sought]
    present, first = np.unique(present, return_index=True)
    at = np.searchsorted(present, sought).clip(max=len(present) - 1)
    return np.where(present[at] == sought, first[at], -1)


def isin(wanted: Keyed, among: Keyed, columns: Iterable[str]) -> Bools:
    """Which wanted rows have a match in `among`."""
    return find(wanted, among, columns) >= 0


def distinct_rows(table: Keyed, columns: Sequence[str]) -> set[Any]:
    """The distinct rows of those columns, in Python's own values."""
    first = groups(table, columns).first if len(table) > 200 else slice(None)
    return set(zip(*(_values(table[name])[first].tolist() for name in columns), strict=True))


def pairs(left: Keyed, right: Keyed, columns: Sequence[str]) -> tuple[Ints, Ints]:
    """The positions of each left row and of each right row that matches it, in that order."""
    ids = identities(left, columns, right)
    ours, theirs = ids[: len(left)], ids[len(left) :]
    in_turn = np.argsort(theirs, kind="stable")
    first, end = (np.searchsorted(theirs[in_turn], ours, side) for side in ("left", "right"))
    rows = np.repeat(np.arange(len(left)), end - first)
    return rows, in_turn[np.arange(len(rows)) + (end - np.cumsum(end - first))[rows]]


def join(left: Rows, right: Rows) -> Rows:
    """Each left row beside each right row that agrees with it on the columns that both have."""
    ours, theirs = pairs(left, right, [name for name in left if name in right])
    return left[ours].assign(**{name: right[name][theirs] for name in right if name not in left})


def hashes(frame: pd.DataFrame) -> Ints:
    """A 64-bit hash of each row. Their sum, which wraps around, is a hash of a set of rows."""
    return np.asarray(pd.util.hash_pandas_object(frame, index=False)).view(np.int64)
