"""Published figures, as reports and the site read them. Records are far quicker than frames."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.kinds import ALL, SEXES
from reports.content import Point
from reports.language import period

OLD_AGE = 65  # the age at which health expectancies are usually compared
BLANK = Point("", math.nan)


class Period(NamedTuple):
    first: int
    last: int

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def __str__(self) -> str:
        return period(self.first, self.last)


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
        value, low, high = scale * self.value, scale * self.ci_low, scale * self.ci_high
        point = Point(label, value, x, low, high, flag_names(self.flags), depth)
        return point.withheld() if point.confidential else point


@dataclass(frozen=True)
class Results:
    rows: list[Result]

    @classmethod
    def read(cls, snap: Snapshot, *, rounded: bool = True, **filters: Allowed) -> "Results":
        """Rows of the public series. Those not `rounded` are for arithmetic, never for print."""
        frame = snap.series(public=True, rounded=rounded, **filters)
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
        """The rows of the last period with a value, or else of the last. Of two, the longer."""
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
        """The length of period, in years, that most often has a value; the shorter in a tie."""
        rows, valued = (Counter(row.length for row in each) for each in (self, self.known))
        return max(sorted(rows), key=lambda years: valued[years] / rows[years], default=1)

    @property
    def first(self) -> Result:
        return self.rows[0]

    @property
    def sexes(self) -> list[str]:
        """The sexes that have a row, in the order of a table's columns."""
        return [sex for sex in (*SEXES, ALL) if self.where(sex=sex)]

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
        """The only row, as a point; a blank if there is no row."""
        if not self.rows:
            return Point(label, math.nan, x, depth=depth)
        (row,) = self.rows
        return row.point(label, x, scale=scale, depth=depth)

    def by_sex(self) -> dict[str, Point]:
        """The one figure of each sex that is shown apart."""
        return {sex: self.where(sex=sex).point() for sex in self.apart}

    def by_name(self, column: str, names: Mapping[str, str]) -> list[Point]:
        """A point or a blank for each code of that column, in the order of `names`."""
        rows = {getattr(row, column): [row] for row in self.rows}
        return [
            Results(rows.get(c, [])).point(name, x) for x, (c, name) in enumerate(names.items())
        ]

    def by_period(self) -> dict[Period, Point]:
        rows = sorted(self.rows, key=attrgetter("year"))
        return {Period(row.year_from, row.year): row.point(row.period, row.year) for row in rows}

    def by_age(self, scale: float = 1) -> list[Point]:
        rows = sorted(self.rows, key=attrgetter("age"))
        return [row.point(str(row.age), row.age, scale=scale) for row in rows]


def course(
    series: Mapping[Period, Point], breaks: Collection[int], if_skipped: Collection[int] = ()
) -> list[Point]:
    """The points, each flagged as a break if one parts it from the period before.

    `breaks` and `if_skipped` are years. The second count only where no period covers them.
    """
    points = list(series.values())
    for at, (before, when) in enumerate(pairwise(series), 1) if breaks or if_skipped else ():
        crossed = any(before.first < year <= when.last for year in breaks)
        skipped = any(before.last < year < when.first for year in if_skipped)
        if (crossed or skipped) and "break" not in points[at].flags:
            points[at] = points[at]._replace(flags=(*points[at].flags, "break"))
    return points


@cache
def flag_names(flags: str, without: str = "") -> tuple[str, ...]:
    return tuple(name for name in flags.split(",") if name not in ("", without))
