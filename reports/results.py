"""Published figures, as reports and the site read them. Records are far quicker than frames."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.kinds import ALL, SEXES
from registry.estimates.family import Indicator
from registry.indicators.catalogue import INDICATORS

OLD_AGE = 65  # the age at which health expectancies are usually compared
EVERY_SEX = (*SEXES, ALL)  # in the order of a table's columns


class Point(NamedTuple):
    """A figure as a chart or a table takes it."""

    label: str
    value: float  # NaN where there is none
    x: float = 0  # its place on the axis, or in the order of rows
    low: float = math.nan
    high: float = math.nan
    flags: tuple[str, ...] = ()
    depth: int = 0  # of a cause, under its parents

    @property
    def known(self) -> bool:
        return math.isfinite(self.value)

    @property
    def confidential(self) -> bool:
        return "confidential" in self.flags

    def withheld(self) -> "Point":
        """The point without its value, or any flag that would hint at it, such as "outlier"."""
        flags = (*(flag for flag in self.flags if flag == "break"), "confidential")
        return Point(self.label, math.nan, self.x, flags=flags, depth=self.depth)


BLANK = Point("", math.nan)


class Period(NamedTuple):
    first: int
    last: int

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    @classmethod
    def ending(cls, year: int, length: int) -> "Period":
        return cls(int(year) - length + 1, int(year))

    def __str__(self) -> str:
        return str(self.last) if self.first == self.last else f"{self.first}–{self.last}"


def latest_period(figures: Collection[tuple[str, Period]]) -> Period | None:
    """The period to show, given the region and period of each figure; None if there is no figure.

    It is the latest. Where regions are compared, it needs half as many figures as the fullest.
    Of periods that end in the same year, it is the one with the most figures, then the shortest.
    """
    counts = Counter(when for _, when in figures)
    least = max(counts.values()) / 2 if len({region for region, _ in figures}) > 1 else 0
    return max(counts, key=lambda p: (counts[p] >= least, p.last, counts[p], p.first), default=None)


_period = cache(Period)  # thousands of rows share a few


class Topic(NamedTuple):
    """A figure's key, but for its region, sex and period."""

    code: str
    subgroup: str
    measure: str
    state: str
    cause: str
    age: int

    @property
    def indicator(self) -> Indicator:
        return INDICATORS[self.code]

    @property
    def ranked(self) -> bool:
        """Whether areas may be put in order, and set against their parent."""
        return self.indicator.ranked and not self.indicator.modelled

    @property
    def mapped(self) -> bool:
        return self.indicator.ranked or self.indicator.modelled


class Result(NamedTuple):
    """A row of `series_public`."""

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
    def period(self) -> Period:
        return _period(self.year_from, self.year)

    @property
    def topic(self) -> Topic:
        return Topic(self.indicator, self.subgroup, self.measure, self.state, self.cause, self.age)

    def point(self, label: str = "", x: float = 0, *, scale: float = 1, depth: int = 0) -> Point:
        value, low, high = scale * self.value, scale * self.ci_low, scale * self.ci_high
        point = Point(label, value, x, low, high, flag_names(self.flags), depth)
        return point.withheld() if point.confidential else point


class Results(tuple[Result, ...]):
    """Some rows, and the ways to select among them."""

    @classmethod
    def read(cls, snap: Snapshot, *, rounded: bool = True, **filters: Allowed) -> "Results":
        """Rows of the public series. Those not `rounded` are for arithmetic, never for print."""
        frame = snap.series(public=True, rounded=rounded, **filters)
        columns = (
            frame[name].to_numpy(float if kind is float else None).tolist()
            for name, kind in Result.__annotations__.items()
        )
        return cls(map(Result._make, zip(*columns, strict=True)))

    def where(self, **wanted: object) -> "Results":
        """The rows that have those values."""
        key, values = attrgetter(*wanted), tuple(wanted.values())
        match = values if len(values) > 1 else values[0]
        return Results([row for row in self if key(row) == match])

    def distinct(self, column: str) -> list[Any]:
        """A column's values, in order, each once."""
        return sorted(set(map(attrgetter(column), self)))

    def having(self, test: Callable[[Result], object]) -> "Results":
        return Results(filter(test, self))

    @cached_property
    def known(self) -> "Results":
        """The rows that have a value."""
        return self.having(lambda row: row.known)

    @property
    def years(self) -> list[int]:
        """The last year of each period that has a value."""
        return self.known.distinct("year")

    @property
    def youngest(self) -> "Results":
        """The rows of the first age that has a value, or else of the first age."""
        return self.where(age=min((self.known or self).distinct("age"), default=0))

    @property
    def flags(self) -> set[str]:
        """Every flag of the rows, except those that would hint at a withheld value."""
        return {flag for row in self for flag in row.point().flags}

    @cached_property
    def latest(self) -> "Results":
        """The rows of the `latest_period` among those that have a value, or else among all."""
        return self.where(period=latest_period([(r.region, r.period) for r in self.known or self]))

    @property
    def period(self) -> Period:
        """From the first year of any row to the last."""
        return Period(self.distinct("year_from")[0], self.distinct("year")[-1])

    @property
    def first(self) -> Result:
        return self[0]

    @property
    def sexes(self) -> list[str]:
        """The sexes that have a row, in the order of a table's columns."""
        return sorted(self.distinct("sex"), key=EVERY_SEX.index)

    @property
    def apart(self) -> list[str]:
        """Women and men where either has a value, else both sexes together."""
        found = (self.known or self).distinct("sex")
        return [sex for sex in SEXES if sex in found] or found

    @property
    def together(self) -> list[str]:
        """Both sexes together where they have a value, else each."""
        return [ALL] if ALL in self.known.distinct("sex") else self.apart

    def point(self, label: str = "", x: float = 0, *, scale: float = 1, depth: int = 0) -> Point:
        """The only row, as a point; a blank if there is no row."""
        if not self:
            return Point(label, math.nan, x, depth=depth)
        (row,) = self
        return row.point(label, x, scale=scale, depth=depth)

    def by_sex(self) -> dict[str, Point]:
        """The one figure of each sex that is shown apart."""
        return {sex: self.where(sex=sex).point() for sex in self.apart}

    def by_name(self, column: str, names: Mapping[str, str]) -> list[Point]:
        """A point or a blank for each code of that column, in the order of `names`."""
        rows, places = {getattr(row, column): [row] for row in self}, enumerate(names.items())
        return [Results(rows.get(code, [])).point(name, x) for x, (code, name) in places]

    def by_age(self, scale: float = 1) -> list[Point]:
        """A point for each row, placed at its age."""
        rows = sorted(self, key=attrgetter("age"))
        return [row.point(str(row.age), row.age, scale=scale) for row in rows]


@cache
def flag_names(flags: str, without: str = "") -> tuple[str, ...]:
    """The names in a `flags` column."""
    return tuple(name for name in flags.split(",") if name not in ("", without))


def older_age(ages: Iterable[int], snap: Snapshot) -> list[int]:
    """Of the ages that are in the setting `ages`: 65, or else the last; empty if there is none."""
    main = sorted(age for age in ages if age in snap.settings.ages)
    return [OLD_AGE] if OLD_AGE in main else main[-1:]
