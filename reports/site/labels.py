"""Topics, levels and areas by name."""

from collections.abc import Iterable
from functools import cache

from registry.domain import flags
from registry.domain.kinds import ALL
from registry.estimates.basis import Covered
from registry.indicators.catalogue import INDICATORS, family_of
from reports.content import MARKS, Cell, Point
from reports.language import Language, alphabetical, capitalised
from reports.maps.atlas import LATEST
from reports.peers import Level
from reports.site.profiles import Profiles
from reports.site.topics import Topic
from reports.wording import Wording

_REASONS = flags.names(flags.REASONS)


class Labels:
    def __init__(self, profiles: Profiles, language: Language) -> None:
        self._profiles, self._language, self._say = profiles, language, language.say
        self.words = Wording(profiles.snap.classifications, language)
        self.area = {region: self._area(region) for region in profiles.regions}
        self._order = {region: alphabetical(name) for region, name in self.area.items()}
        self.title, self.unit = cache(self._title), cache(self._unit)
        self.level = cache(self._level)

    def _area(self, region: str) -> str:
        """The area's name, with its last year if it has ended: its successor may share the name."""
        name, last = (
            self.words.region(region),
            self._profiles.snap.classifications.regions[region].last_year,
        )
        return name if last is None else self._say("area.former", name=name, year=last)

    def by_name(self, regions: Iterable[str]) -> list[str]:
        return sorted(regions, key=lambda region: (self._order[region], region))

    def _title(self, topic: Topic) -> str:
        title = self._language.phrases.get(f"titles.{topic.code}")
        title = title or self._language.indicator(topic.code)
        if topic.indicator.basis is None:
            title += " " + self.words.age(topic.age)
        details = [
            topic.measure and not topic.state and self.words.measure(topic.measure),
            topic.state and self.words.state(topic.measure, topic.state),
            topic.cause and self.words.cause(topic.cause),
            topic.subgroup != ALL and self.words.subgroup(topic.subgroup),
        ]
        named = ", ".join(each for each in details if each)
        return self._language.pair(title, named) if named else title

    def meaning(self, code: str) -> str:
        """An indicator's definition for the public, or else the catalogue's."""
        plain = self._language.phrases.get(f"definitions.{code}")
        return plain or self._language.typeset(INDICATORS[code].meaning).removesuffix(".") + "."

    def short(self, topic: Topic) -> str:
        """The topic's name under its section's heading."""
        return self.words.cause(topic.cause) if topic.cause else self.title(topic)

    def section(self, topic: Topic) -> str:
        if topic.cause:
            title = self._title(topic._replace(cause=""))
            return self._say("sections.by_cause", indicator=title)
        family = family_of(topic.code)
        return self._language.phrases.get(
            f"sections.{family.name}", self._language.indicator(family.codes[0])
        )

    def covered(self, topic: Topic) -> Covered | None:
        basis, snap = topic.indicator.basis, self._profiles.snap
        return basis.of(snap.settings, snap.classifications, topic.age) if basis else None

    def _unit(self, topic: Topic) -> str:
        """The unit, with the standard population and the ages covered where it has them."""
        covered = self.covered(topic)
        parts = [topic.indicator.unit, *([covered.words] if covered else [])]
        return ", ".join(map(self._language.typeset, parts))

    def areas(self, count: int) -> str:
        return self._say("levels.one" if count == 1 else "levels.many", count=self.count(count))

    def _level(self, level: Level, year: int = LATEST) -> str:
        areas = self.areas(len(self._profiles.members(level, year) or level.members))
        grouping = self._language.grouping(level.grouping)
        name = capitalised(grouping) or self.area.get(level.whole)
        return self._language.pair(name, areas) if name else areas

    def count(self, number: int) -> str:
        return self._language.number(number, 0)

    def caveats(self, cells: Iterable[Cell]) -> list[str]:
        """What the flags that have no mark say of how the figures were reached."""
        met = {flag for cell in cells if cell.known for flag in cell.flags} - MARKS.keys()
        return [self._language.flag(flag) for flag in sorted(met)]

    def absence(self, point: Point) -> str:
        """Why a figure has no value."""
        if point.confidential:
            return self._say("map.withheld")
        reason = next((flag for flag in point.flags if flag in _REASONS), None)
        return self._language.flag(reason) if reason else self._say("map.missing")
