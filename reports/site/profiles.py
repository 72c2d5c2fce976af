"""All that the site can show, in no language yet: topics, levels, figures and comparisons."""

from collections.abc import Collection, Iterable
from functools import cache, lru_cache

from registry.analysis.snapshot import Snapshot
from registry.domain.errors import EvsiError
from registry.domain.kinds import ALL, SEXES
from registry.estimates import units
from reports.maps import Atlas, Sheet
from reports.peers import NO_WHOLE, Level, levels
from reports.results import BLANK, EVERY_SEX, Period, Point, Topic, latest_period
from reports.site.comparisons import Comparison
from reports.site.figures import Figures
from reports.site.topics import topics

# What an area's page opens with, in order. Modelled figures stand in where these are lacking.
KEY = ("life_expectancy", "evsi", "standardised_death_rate", "avoidable_death_rate")


class Profiles:
    def __init__(self, snap: Snapshot) -> None:
        self.snap, self._atlas, self.topics = snap, Atlas(snap), topics(snap)
        self._exists = snap.classifications.geography.exists
        if not self.topics:
            raise EvsiError("No figure can be published yet. `evsi status` says what is missing.")
        self.figures = Figures(snap, self.topics)
        self.main_topics = [t for t in self.topics if t.code in KEY and not t.cause]
        self.change = Figures(snap, self.main_topics, rounded=False).change
        met = {region for own in self.figures.by_topic.values() for region, _ in own}
        self.regions = sorted(met.union(*map(snap.classifications.region_tree.ancestors, met)))
        self.levels = levels(snap.classifications, set(self.regions))
        self.country = self.levels[0].whole
        siblings = (level for level in reversed(self.levels) if level.depth == 1)
        self.peers = {member: level for level in siblings for member in level.members}
        self.within: dict[str, list[Level]] = {}
        for level in self.levels:
            self.within.setdefault(level.whole, []).append(level)
        self.digits = self._digits()
        # Each is asked again for every area and language.
        self.period, self.comparison = cache(self._period), cache(self._comparison)
        self.sexes, self.levels_of = cache(self._sexes), cache(self._levels_of)
        self.members = cache(self._members)
        recent = lru_cache(1024)
        self.extent, self.key_topics = recent(self._extent), recent(self._key_topics)
        self.period_of, self.sexes_shown = recent(self._period_of), recent(self._sexes_shown)

    def _digits(self) -> dict[Topic, int]:
        """Each topic's decimals: three or four significant digits, if so many are public."""
        largest = {
            topic: max(abs(p.value) for s in own.values() for p in s.values() if p.known)
            for topic, own in self.figures.by_topic.items()
        }

        def digits(topic: Topic) -> int:
            usual = max(size for other, size in largest.items() if other.code == topic.code)
            wanted = 0 if largest[topic] >= 1000 else 3 if usual < 1 else 2 if usual < 10 else 1
            return min(wanted, self.snap.decimals(topic.code))

        return {topic: digits(topic) for topic in self.topics}

    def whole_of(self, region: str) -> str:
        """The region that an area is compared with, if any."""
        return self.peers[region].whole if region in self.peers else NO_WHOLE

    def sheet(self, level: Level, year: int) -> Sheet | None:
        return self._atlas.sheet(*self.members(level, year))

    def _members(self, level: Level, year: int) -> list[str]:
        return level.members_in(self.snap.classifications.geography, year)

    def _latest(self, topic: Topic, regions: Iterable[str]) -> Period | None:
        """The period to show. A figure restated for a year outside its area's life is ignored."""
        published = self.figures.published(topic, regions)
        return latest_period([(r, when) for r, when in published if self._exists(r, when.last)])

    def _period(self, topic: Topic, level: Level) -> Period | None:
        """The period in which the level's members are compared; None if they have no figure."""
        return self._latest(topic, level.members)

    def _period_of(self, topic: Topic, region: str) -> Period | None:
        """The period to show: its peers' if the area has a row there, else its own latest."""
        shared = self.period(topic, self.peers[region]) if region in self.peers else None
        has_row = any(shared in self.figures.series(topic, region, sex) for sex in EVERY_SEX)
        if shared and has_row and self._exists(region, shared.last):
            return shared
        restated = self.figures.published(topic, [region])
        return self._latest(topic, [region]) or latest_period(restated)

    def _levels_of(self, topic: Topic) -> dict[Level, Period]:
        """The levels that have a page for the topic, each with the period that it shows."""
        found = {level: when for level in self.levels if (when := self.period(topic, level))}
        wholes = (level for level in self.levels if level.whole != NO_WHOLE)
        alone = ((level, self.period_of(topic, level.whole)) for level in wholes)
        return found or next(({level: when} for level, when in alone if when), {})

    def _sexes(self, topic: Topic, level: Level) -> list[str]:
        """The sexes that have a figure on the level's page."""
        when = self.levels_of(topic)[level]
        regions = self.members(level, when.last) if self.period(topic, level) else None
        return self._sexes_with_value(topic, regions or [level.whole], when)

    def _sexes_with_value(self, topic: Topic, regions: Collection[str], when: Period) -> list[str]:
        point = self.figures.point
        return [s for s in EVERY_SEX if any(point(topic, r, s, when).known for r in regions)]

    def _sexes_shown(self, topic: Topic, region: str, when: Period) -> list[str]:
        """Women and men apart, but together for a cause, or where only that has a value."""
        valued = self._sexes_with_value(topic, [region], when)
        if ALL in valued and (topic.cause or valued == [ALL]):
            return [ALL]
        rows = [sex for sex in EVERY_SEX if when in self.figures.series(topic, region, sex)]
        return [sex for sex in rows if sex in SEXES and (valued or ALL not in rows)] or [ALL]

    def _comparison(self, topic: Topic, level: Level, sex: str, when: Period) -> Comparison:
        point = self.figures.point
        whole = point(topic, level.whole, sex, when) if topic.ranked else BLANK
        points = {m: point(topic, m, sex, when) for m in self.members(level, when.last)}
        return Comparison(topic, sex, when, self.digits[topic], whole, points)

    def _extent(self, topic: Topic, level: Level, sex: str, length: int) -> list[Point]:
        """A point for each period, whose interval runs from the lowest area to the highest."""
        by_year: dict[float, list[Point]] = {}
        for region in level.members:
            for point in self.figures.course(topic, region, sex, length):
                if point.known and self._exists(region, int(point.x)):
                    by_year.setdefault(point.x, []).append(point)
        found = []
        for year, points in sorted(by_year.items()):
            low, *others = sorted(point.value for point in points)
            flags = ("break",) if any("break" in point.flags for point in points) else ()
            if others:
                found.append(Point(points[0].label, low, year, low, others[-1], flags))
        return found

    def _key_topics(self, region: str) -> dict[Topic, Period]:
        """The topics that open an area's page, and their periods, on one measure of disability."""
        found: dict[Topic, Period] = {}
        for topic in self.topics:
            stands_in = topic.indicator.modelled and topic.indicator.unit.en == units.YEARS.en
            if (topic.code in KEY or stands_in) and not topic.cause:
                when = self.period_of(topic, region)
                other = any(t.code == topic.code and t.measure != topic.measure for t in found)
                if when and not other and self._sexes_with_value(topic, [region], when):
                    found[topic] = when
        observed = {t: when for t, when in found.items() if not t.indicator.modelled}
        if any(topic.code == KEY[0] for topic in observed):
            return observed
        return {t: when for t, when in found.items() if t.indicator.modelled} | observed
