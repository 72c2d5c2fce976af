"""Published figures, to pick from. They are few, and plain records are far quicker than frames."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import pandas as pd

from registry.domain.kinds import ALL, SEXES
from reports.content import Point
from reports.language import period


class Result(NamedTuple):
    indicator: str
    region: str
    year: int
    year_from: int
    sex: str
    subgroup: str
    age: int
    measure: str
    state: str
    cause: str
    value: float
    ci_low: float
    ci_high: float
    flags: str

    @property
    def length(self) -> int:
        return self.year - self.year_from + 1

    @property
    def known(self) -> bool:
        return math.isfinite(self.value)

    @property
    def period(self) -> str:
        return period(self.year_from, self.year)

    def point(self, label: str = "", x: float = 0, *, scale: float = 1, depth: int = 0) -> Point:
        value, low, high = (scale * each for each in (self.value, self.ci_low, self.ci_high))
        point = Point(label, value, x, low, high, flag_names(self.flags), depth)
        return point.withheld() if point.confidential else point


@dataclass(frozen=True)
class Results:
    rows: list[Result]

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Results":
        columns = (
            frame[name].to_numpy(float if kind is float else None).tolist()
            for name, kind in Result.__annotations__.items()
        )
        return cls(list(map(Result._make, zip(*columns, strict=True))))

    def __iter__(self) -> Iterator[Result]:
        return iter(self.rows)

    def __bool__(self) -> bool:
        return bool(self.rows)

    def where(self, **wanted: object) -> "Results":
        key, values = attrgetter(*wanted), tuple(wanted.values())
        match = values if len(values) > 1 else values[0]
        return Results([row for row in self.rows if key(row) == match])

    def distinct(self, column: str) -> list[Any]:
        return sorted(set(map(attrgetter(column), self.rows)))

    @property
    def known(self) -> "Results":
        return Results([row for row in self.rows if row.known])

    @property
    def flags(self) -> set[str]:
        return {flag for row in self.rows for flag in row.point().flags}

    @property
    def latest(self) -> "Results":
        """The last period that has a value or, if none has, the last. Of two, the longer."""
        if not self.rows:
            return self
        last = max(self.rows, key=lambda row: (row.known, row.year, -row.year_from))
        return self.where(year=last.year, year_from=last.year_from)

    @property
    def period(self) -> str:
        return period(self.distinct("year_from")[0], self.distinct("year")[-1])

    @property
    def since_first_value(self) -> "Results":
        first = min(self.known.distinct("year"), default=math.inf)
        return Results([row for row in self.rows if row.year >= first])

    def of_length(self, years: int) -> "Results":
        return self.where(length=years)

    def fullest_length(self) -> int:
        """The fewest years a period that give the largest share of these figures a value."""
        rows, known = (Counter(row.length for row in each) for each in (self, self.known))
        return max(sorted(rows), key=lambda years: known[years] / rows[years], default=1)

    @property
    def apart(self) -> list[str]:
        """Women and men where either has a value, else both sexes together."""
        found = self.known.distinct("sex") or self.distinct("sex")
        return [sex for sex in SEXES if sex in found] or found

    @property
    def together(self) -> list[str]:
        """Both sexes together where they have a value, else each."""
        return [ALL] if ALL in self.known.distinct("sex") else self.apart

    def point(self, label: str = "", x: float = 0, *, scale: float = 1, depth: int = 0) -> Point:
        """The one figure that the choices so far have left, or a blank."""
        if not self.rows:
            return Point(label, math.nan, x, depth=depth)
        (row,) = self.rows
        return row.point(label, x, scale=scale, depth=depth)

    def by_age(self, scale: float = 1) -> list[Point]:
        rows = sorted(self.rows, key=attrgetter("age"))
        return [row.point(str(row.age), row.age, scale=scale) for row in rows]


def flag_names(flags: str) -> tuple[str, ...]:
    return tuple(flags.split(",")) if flags else ()
