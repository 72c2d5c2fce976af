"""The site's only source of numbers: the public results, indexed by topic, area and period."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from operator import attrgetter
from typing import Any

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL, SEXES
from reports.content import Point
from reports.results import BLANK, Period, Result, Results, course
from reports.site.topics import Topic

EVERY_SEX = (*SEXES, ALL)
Series = Mapping[Period, Point]  # oldest first


@dataclass(frozen=True)
class Figures:
    snap: Snapshot
    by_topic: Mapping[Topic, Mapping[tuple[str, str], Series]]  # then by region and sex

    def series(self, topic: Topic, region: str, sex: str) -> Series:
        return self.by_topic.get(topic, {}).get((region, sex), {})

    def point(self, topic: Topic, region: str, sex: str, when: Period) -> Point:
        return self.series(topic, region, sex).get(when, BLANK)

    def points(self, topic: Topic, regions: Sequence[str]) -> dict[tuple[str, str, Period], Point]:
        """Every figure of those regions, by region, sex and period."""
        keys = product(regions, EVERY_SEX)
        return {(*key, w): p for key in keys for w, p in self.series(topic, *key).items()}

    def published(self, topic: Topic, region: str) -> Iterator[tuple[str, Period]]:
        """The sexes and periods that have a value."""
        for sex in EVERY_SEX:
            yield from ((sex, p) for p, v in self.series(topic, region, sex).items() if v.known)

    def course(self, topic: Topic, region: str, sex: str, length: int) -> list[Point]:
        """The points of periods of one length, with a break where two figures may not be compared.

        Surveys skip years, so their breaks are also looked for in the years between. Other figures
        get a blank for the years that they skip, where a break could lie unseen.
        """
        series = {w: p for w, p in self.series(topic, region, sex).items() if w.length == length}
        breaks = self.snap.classifications.breaks(topic.measure)
        if topic.measure:
            life = self.series(Topic("life_expectancy", ALL, "", "", "", 0), region, sex)
            of_life = [w.last for w, p in life.items() if "break" in p.flags and w.length == 1]
            return course(series, breaks, of_life)
        found: list[Point] = []
        for when, point in zip(series, course(series, breaks), strict=True):
            found += [BLANK, point] if found and when.first > found[-1].x + 1 else [point]
        return found


def read(snap: Snapshot, topics: Sequence[Topic], *, rounded: bool = True) -> Figures:
    by_topic: dict[Topic, dict[tuple[str, str], dict[Period, Point]]] = {t: {} for t in topics}
    key: Callable[[Result], Any] = attrgetter("indicator", *Topic._fields[1:])
    regions = list(snap.classifications.regions)  # naming them lets the database use its index
    for filters in _queries(topics):
        for row in Results.read(snap, rounded=rounded, region=regions, **filters):
            if (own := by_topic.get(key(row))) is not None:
                when, label = _period(row.year_from, row.year)
                own.setdefault((row.region, row.sex), {})[when] = row.point(label, when.last)
    return Figures(snap, by_topic)


def _queries(topics: Sequence[Topic]) -> Iterator[dict[str, Any]]:
    """Filters for the causes and for the rest, so that neither reads much that is not shown."""
    for by_cause in (False, True):
        if own := [topic for topic in topics if bool(topic.cause) == by_cause]:
            codes, subgroups, _, _, causes, ages = (sorted(set(c)) for c in zip(*own, strict=True))
            yield {"indicator": codes, "subgroup": subgroups, "cause": causes, "age": ages}


@cache
def _period(first: float, last: float) -> tuple[Period, str]:
    when = Period(int(first), int(last))
    return when, str(when)
