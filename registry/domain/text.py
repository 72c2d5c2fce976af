"""A column of text, kept as small integers, so that work is done once for each distinct label."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from registry.methods.arrays import Bools, Ints

_FEW = 200  # texts, up to which a dictionary is quicker than pandas' hashing
Labels = tuple[str, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Text:
    """`codes` are positions among the sorted `labels`, some of which may be unused. NULL is -1."""

    codes: Ints
    labels: Labels

    @staticmethod
    def of(texts: Any) -> "Text":
        """The text of a list, an array or a column of pandas."""
        if isinstance(texts, Text):
            return texts
        texts = texts.array if isinstance(texts, pd.Series) else texts
        if isinstance(texts, pd.Categorical):
            return Text.coded(texts.codes, texts.categories.tolist())
        if len(texts) > _FEW:
            codes, found = pd.factorize(
                texts if hasattr(texts, "dtype") else np.array(texts, object)
            )
            return Text.coded(codes, found.tolist())
        labels = sorted({text for text in texts if isinstance(text, str)})
        position = {label: at for at, label in enumerate(labels)}
        return Text(np.array([position.get(text, -1) for text in texts], np.int16), tuple(labels))

    @staticmethod
    def coded(codes: Ints, labels: Iterable[str]) -> "Text":
        """The text at positions among labels that may be in any order, or repeated."""
        merged, (moves,) = _merged((tuple(labels),))
        return Text(codes if moves is None else moves[codes], merged)

    @staticmethod
    def constant(label: str, length: int) -> "Text":
        return Text(np.zeros(length, np.int8), (label,))

    @staticmethod
    def joined(texts: Sequence["Text"]) -> "Text":
        """The columns end to end."""
        labels = texts[0].labels
        if all(text.labels is labels for text in texts):
            return Text(np.concatenate([text.codes for text in texts]), labels)
        labels, moves = _merged(tuple(text.labels for text in texts))
        parts = [t.codes if to is None else to[t.codes] for t, to in zip(texts, moves, strict=True)]
        return Text(np.concatenate(parts), labels)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: Any) -> Any:
        """One row's label, or the `Text` of several."""
        codes = self.codes[rows]
        return Text(codes, self.labels) if codes.ndim else self.labels[codes]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tolist())

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return np.array([*self.labels, None], object)[self.codes]

    def __eq__(self, other: Any) -> Any:
        """Row by row, with a label or with another column."""
        if isinstance(other, Text):
            return np.equal(*np.split(Text.joined([self, other]).codes, 2))
        at = bisect_left(self.labels, other)
        return (
            self.codes == at if self.labels[at : at + 1] == (other,) else np.zeros(len(self), bool)
        )

    def __ne__(self, other: Any) -> Any:
        return ~(self == other)

    def isin(self, wanted: Iterable[str]) -> Bools:
        among = set(wanted)
        return np.array([*(label in among for label in self.labels), False])[self.codes]

    def map(self, change: Callable[[str], str]) -> "Text":
        return Text.coded(self.codes, map(change, self.labels))

    def numbers(self, of_label: Callable[[str], int]) -> Ints:
        """The number that the function gives for each row's label."""
        return np.array([*map(of_label, self.labels)], np.int64)[self.codes]

    def positions(self, labels: Iterable[str]) -> Ints:
        """Where each row's label is among those; -1 if it is not."""
        position = {label: at for at, label in enumerate(labels)}
        return self.numbers(lambda label: position.get(label, -1))

    def distinct(self) -> list[str]:
        """The labels in use, sorted."""
        used = np.zeros(len(self.labels) + 1, bool)
        used[self.codes] = True
        return [self.labels[at] for at in np.flatnonzero(used[:-1]).tolist()]

    def tolist(self) -> list[str]:
        return np.asarray(self).tolist()

    def categorical(self) -> pd.Categorical:
        return pd.Categorical.from_codes(self.codes, dtype=_dtype(self.labels), validate=False)


@lru_cache(maxsize=64)
def _dtype(labels: Labels) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(labels, dtype=str))


@lru_cache(maxsize=512)
def _merged(listed: tuple[Labels, ...]) -> tuple[Labels, list[Ints | None]]:
    """All the labels, sorted, and where each list's are among them: None if in the same place."""
    labels = tuple(sorted(set().union(*listed)))
    position, small = {label: i for i, label in enumerate(labels)}, np.min_scalar_type(~len(labels))
    return labels, [
        None if some == labels else np.array([*map(position.get, some), -1], small)
        for some in listed
    ]
