"""The table that carries keys and results between the store and the methods.

A DataFrame spends 30 microseconds on handing out a column, whatever its length, and a small load
takes thousands of them. So DataFrames are kept for the edges: files coming in, answers going out.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, overload

import numpy as np
import pandas as pd

from registry.domain.text import Text

Column: TypeAlias = np.ndarray | Text


def column_of(values: Any) -> Column:
    """Text as `Text`, and anything else as an array that cannot be changed in place."""
    if isinstance(values, Text):
        return values
    if isinstance(values, pd.Series | pd.Categorical) and not isinstance(values.dtype, np.dtype):
        return Text.of(values) if values.dtype.kind == "O" else column_of(np.asarray(values))
    if len(values) and isinstance(next(iter(values)), str):
        return Text.of(values)
    array = np.asarray(values).view()
    array.flags.writeable = False
    return array


class Rows:
    """Named columns of one length, which are its attributes. It has no index, and never changes.

    `rows[at]` takes the rows of a mask, a slice or an array of positions; `rows[names]`, columns.
    """

    def __init__(self, columns: Mapping[str, Any] | pd.DataFrame) -> None:
        vars(self).update({name: column_of(values) for name, values in columns.items()})

    @staticmethod
    def listed(rows: Iterable[Sequence[Any]], **types: type) -> "Rows":
        """Rows from tuples, whose fields are named with their types: `region=str, year=int`."""
        columns = [*zip(*rows, strict=True)] or [()] * len(types)
        typed = zip(types.items(), columns, strict=True)
        return Rows({name: Text.of(c) if t is str else np.array(c, t) for (name, t), c in typed})

    @staticmethod
    def of(*records: Mapping[str, Any]) -> "Rows":
        """Rows from one dictionary or more, which have the same keys."""
        return Rows({name: [record[name] for record in records] for name in records[0]})

    @staticmethod
    def concat(tables: Iterable["Rows"]) -> "Rows":
        """The tables end to end, with the columns of the first that has rows."""
        given = list(tables)
        parts = [vars(rows) for rows in given if len(rows)]
        if len(parts) < 2:
            return Rows(parts[0]) if parts else given[0]
        join = {
            name: Text.joined if type(c) is Text else np.concatenate for name, c in parts[0].items()
        }
        return Rows({name: join[name]([part[name] for part in parts]) for name in join})

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"There is no column {name} among {list(self)}.")

    @overload
    def __getitem__(self, wanted: str) -> Any: ...
    @overload
    def __getitem__(self, wanted: list[str] | np.ndarray | slice) -> "Rows": ...
    def __getitem__(self, wanted: Any) -> Any:
        columns = vars(self)
        if isinstance(wanted, str):
            return columns[wanted]
        if isinstance(wanted, list):
            return _of_columns({name: columns[name] for name in wanted})
        if isinstance(wanted, np.ndarray) and wanted.dtype == bool:
            if len(wanted) != len(self):
                raise IndexError(f"A mask of {len(wanted)} does not fit {len(self)} rows.")
            if len(wanted := np.flatnonzero(wanted)) == len(self):
                return self
        return _of_columns({name: _taken(column, wanted) for name, column in columns.items()})

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __repr__(self) -> str:
        return repr(self.frame())

    def assign(self, **columns: Any) -> "Rows":
        """The rows with those columns added or replaced. One value stands for a column of it."""
        found, length = vars(self).copy(), len(self)
        for name, values in columns.items():
            if isinstance(values, str):
                values = Text.constant(values, length)
            elif not hasattr(values, "__len__"):
                values = np.full(length, values)
            elif len(values) != length:
                raise ValueError(f"Column {name} has {len(values)} values for {length} rows.")
            found[name] = column_of(values)
        return _of_columns(found)

    def without(self, *names: str) -> "Rows":
        return self[[name for name in self if name not in names]]

    def renamed(self, **new_names: str) -> "Rows":
        return _of_columns({new_names.get(name, name): c for name, c in vars(self).items()})

    def tuples(self, *names: str) -> Iterator[tuple[Any, ...]]:
        """Each row's values in those columns, or in all, as Python's own."""
        return zip(*(self[name].tolist() for name in names or self), strict=True)

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self, row, strict=True)) for row in self.tuples()]

    def frame(self, *, categorical: bool = True) -> pd.DataFrame:
        """The same rows for pandas, with their text as categories or as strings."""
        columns = vars(self).copy()
        for name in (name for name in self if isinstance(self[name], Text)):
            text = self[name].categorical()
            columns[name] = text if categorical else text.astype(str)
        return pd.DataFrame(columns)


def _of_columns(columns: dict[str, Column]) -> Rows:
    rows = Rows.__new__(Rows)
    rows.__dict__ = columns
    return rows


def _taken(column: Column, rows: np.ndarray | slice) -> Column:
    if isinstance(column, Text):
        return Text(column.codes[rows], column.labels)
    taken = column[rows]
    taken.flags.writeable = False
    return taken
