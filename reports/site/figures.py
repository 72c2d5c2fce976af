"""The site's only source of numbers: the public series, read in a few queries."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL, SEXES
from reports.content import Point
from reports.language import period
from reports.site.topics import Topic

EVERY_SEX = (*SEXES, ALL)
BLANK = Point("", math.nan)


class Period(NamedTuple):
    first: int
    last: int

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def __str__(self) -> str:
        return period(self.first, self.last)


Series = Mapping[Period, Point]  # oldest first


@dataclass(frozen=True)
class Figures:
    snap: Snapshot
    by_topic: Mapping[Topic, Mapping[tuple[str, str], Series]]  # then by region and sex

    def series(self, topic: Topic, region: str, sex: str) -> Series:
        return self.by_topic.get(topic, {}).get((region, sex), {})

    def point(self, topic: Topic, region: str, sex: str, when: Period) -> Point:
        return self.series(topic, region, sex).get(when, BLANK)

    def published(self, topic: Topic, region: str) -> Iterator[tuple[str, Period]]:
        """The sexes and periods that have a value."""
        for sex in EVERY_SEX:
            yield from ((sex, p) for p, v in self.series(topic, region, sex).items() if v.known)

    def course(self, topic: Topic, region: str, sex: str, length: int) -> list[Point]:
        """Periods of one length, with a break wherever two figures may not be compared.

        Surveys skip years, so their breaks are also looked for in the years between. Other figures
        get a blank for the years that they skip, where a break could lie unseen.
        """
        found: list[Point] = []
        before, breaks = None, self.snap.known.breaks(topic.measure)
        life = self.series(Topic("life_expectancy", ALL, "", "", "", 0), region, sex)
        for when, point in self.series(topic, region, sex).items():
            if when.length != length:
                continue
            if before and not topic.measure and when.first > before.last + 1:
                found.append(BLANK)
            elif before and "break" not in point.flags:
                between = (Period(year, year) for year in range(before.last + 1, when.first))
                if any(before.first < year <= when.last for year in breaks) or any(
                    "break" in life.get(skipped, BLANK).flags for skipped in between
                ):
                    point = replace(point, flags=(*point.flags, "break"))
            found.append(point)
            before = when
        return found


def read(snap: Snapshot, topics: Sequence[Topic], *, rounded: bool = True) -> Figures:
    """Figures that are not `rounded` are for arithmetic: even a place on a chart shows digits."""
    by_topic: dict[Topic, dict[tuple[str, str], dict[Period, Point]]] = {t: {} for t in topics}
    columns = ["indicator", *Topic._fields[1:], "region", "sex", "year_from", "year"]
    for filters in _queries(topics):
        rows = snap.series(public=True, rounded=rounded, **filters)
        lists = (rows[name].tolist() for name in [*columns, "value", "ci_low", "ci_high", "flags"])
        for *key, region, sex, first, last, value, low, high, flags in zip(*lists, strict=True):
            if (own := by_topic.get(Topic._make(key))) is not None:
                when, label = _period(first, last)
                point = Point(label, value, when.last, low, high, _names(flags))
                own.setdefault((region, sex), {})[when] = (
                    point.withheld() if point.confidential else point
                )
    return Figures(snap, by_topic)


def _queries(topics: Sequence[Topic]) -> Iterator[dict[str, Any]]:
    """One for the causes and one for the rest, so that neither reads much that is not shown."""
    for by_cause in (False, True):
        if own := [topic for topic in topics if bool(topic.cause) == by_cause]:
            codes, subgroups, _, _, causes, ages = (sorted(set(c)) for c in zip(*own, strict=True))
            yield {"indicator": codes, "subgroup": subgroups, "cause": causes, "age": ages}


@cache
def _period(first: float, last: float) -> tuple[Period, str]:
    when = Period(int(first), int(last))
    return when, str(when)


@cache
def _names(flags: str) -> tuple[str, ...]:
    return tuple(flags.split(",")) if flags else ()
