"""The site's only source of numbers: the public results, indexed by topic, area and period."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import Any

from registry.analysis.snapshot import Snapshot
from registry.analysis.spans import Span
from registry.domain.kinds import ALL
from reports.changes import Change, change_over, course, stretches
from reports.results import BLANK, EVERY_SEX, Period, Point, Results, Topic
from reports.revisions import Key

ByRegionAndSex = dict[tuple[str, str], dict[Period, Point]]  # the oldest period first


class Figures:
    def __init__(self, snap: Snapshot, topics: Sequence[Topic], *, rounded: bool = True) -> None:
        self.snap, self.course = snap, lru_cache(1024)(self._course)  # for the second language
        self.by_topic: dict[Topic, ByRegionAndSex] = {topic: {} for topic in topics}
        regions, label = list(snap.classifications.regions), cache(str)
        for filters in _queries(topics):
            # Naming the regions lets the database use its index.
            for row in Results.read(snap, rounded=rounded, region=regions, **filters):
                if (own := self.by_topic.get(row.topic)) is not None:
                    series, when = own.setdefault((row.region, row.sex), {}), row.period
                    series[when] = row.point(label(when), row.year)

    def series(self, topic: Topic, region: str, sex: str) -> Mapping[Period, Point]:
        return self.by_topic.get(topic, {}).get((region, sex), {})

    def point(self, topic: Topic, region: str, sex: str, when: Period) -> Point:
        return self.series(topic, region, sex).get(when, BLANK)

    def points(self, topics: Iterable[Topic], regions: Iterable[str]) -> dict[Key, Point]:
        """Every figure of those topics and regions."""
        keys = product(topics, regions, EVERY_SEX)
        return {(*key, when): p for key in keys for when, p in self.series(*key).items()}

    def published(self, topic: Topic, regions: Iterable[str]) -> list[tuple[str, Period]]:
        """The region and period of each figure that has a value."""
        every = ((r, self.series(topic, r, sex)) for r, sex in product(regions, EVERY_SEX))
        return [(region, when) for region, own in every for when in own if own[when].known]

    def _course(self, topic: Topic, region: str, sex: str, length: int) -> list[Point]:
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

    def change(self, topic: Topic, region: str, sex: str, when: Period) -> Change | None:
        """The change over the latest stretch with no break; None without two periods in one."""
        points = (p for p in self.course(topic, region, sex, when.length) if p.x <= when.last)
        joined = stretches(p for p in points if p.known or p is BLANK or "break" in p.flags)
        if not (run := next((each for each in reversed([*joined]) if len(each) > 1), None)):
            return None
        span = Span(int(run[0].x), int(run[-1].x), when.length)
        return change_over(self.snap, topic.code, run, span)


def _queries(topics: Sequence[Topic]) -> Iterator[dict[str, Any]]:
    """Filters for the causes and for the rest, so that neither reads much that is not shown."""
    for by_cause in (False, True):
        if own := [topic for topic in topics if bool(topic.cause) == by_cause]:
            codes, subgroups, _, _, causes, ages = (sorted(set(c)) for c in zip(*own, strict=True))
            yield {"indicator": codes, "subgroup": subgroups, "cause": causes, "age": ages}
