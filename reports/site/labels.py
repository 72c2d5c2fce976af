"""Topics, levels and areas by name."""

from collections.abc import Iterable
from functools import cache

from registry.domain import flags
from registry.domain.kinds import ALL
from registry.indicators.catalogue import INDICATORS, family_of
from reports.language import MARKS, Language, capitalised
from reports.maps.atlas import LATEST
from reports.peers import Level
from reports.results import Point, Topic
from reports.site.profiles import Profiles
from reports.tables import Cell
from reports.wording import Wording

_REASONS = flags.names(flags.REASONS)


class Labels(Wording):
    def __init__(self, profiles: Profiles, language: Language) -> None:
        super().__init__(profiles.snap, language)
        self._profiles, self.area = profiles, {code: self._area(code) for code in profiles.regions}
        self.title, self.unit = cache(self._title), cache(self._unit)
        self.level, self.section = cache(self._level), cache(self._section)

    def _area(self, region: str) -> str:
        """The area's name, with its last year if it has ended: its successor may share the name."""
        name, last = self.region(region), self.classifications.regions[region].last_year
        return name if last is None else self.say("area.former", name=name, year=last)

    def _title(self, topic: Topic) -> str:
        title = self.language.phrases.get(f"titles.{topic.code}")
        title = title or self.language.indicator(topic.code)
        if topic.indicator.basis is None:
            title += " " + self.age(topic.age)
        details = [
            topic.measure and not topic.state and self.measure(topic.measure),
            topic.state and self.state(topic.measure, topic.state),
            topic.cause and self.cause(topic.cause),
            topic.subgroup != ALL and self.subgroup(topic.subgroup),
        ]
        named = ", ".join(each for each in details if each)
        return self.language.pair(title, named) if named else title

    def meaning(self, code: str) -> str:
        """An indicator's definition for the public, or else the catalogue's."""
        plain = self.language.phrases.get(f"definitions.{code}")
        return plain or self.language.typeset(INDICATORS[code].meaning).removesuffix(".") + "."

    def short(self, topic: Topic) -> str:
        """The topic's name under its section's heading."""
        return self.cause(topic.cause) if topic.cause else self.title(topic)

    def _section(self, topic: Topic) -> str:
        """The heading under which the topic is listed."""
        if topic.cause:
            return self.say("sections.by_cause", indicator=self.title(topic._replace(cause="")))
        family = family_of(topic.code)
        heading = self.language.phrases.get(f"sections.{family.name}")
        return heading or self.language.indicator(family.codes[0])

    def _unit(self, topic: Topic) -> str:
        """The unit, with the standard population and the ages covered where it has them."""
        parts = self.language.typeset(topic.indicator.unit), self.basis(topic.code, topic.age)
        return ", ".join(filter(None, parts))

    def areas(self, count: int) -> str:
        phrase = "levels.one" if count == 1 else "levels.many"
        return self.say(phrase, count=self.language.number(count, 0))

    def _level(self, level: Level, year: int = LATEST) -> str:
        areas = self.areas(len(self._profiles.members(level, year) or level.members))
        grouping = self.language.name("groupings", level.grouping)
        name = capitalised(grouping) or self.area.get(level.whole)
        return self.language.pair(name, areas) if name else areas

    def caveats(self, cells: Iterable[Cell]) -> list[str]:
        """What the flags that have no mark say of how the figures were reached."""
        met = {flag for cell in cells if cell.known for flag in cell.flags} - MARKS.keys()
        return [self.language.flag(flag) for flag in sorted(met)]

    def absence(self, point: Point) -> str:
        """Why a figure has no value; empty if it has one."""
        if point.known:
            return ""
        if point.confidential:
            return self.say("map.withheld")
        reason = next((flag for flag in point.flags if flag in _REASONS), None)
        return self.language.flag(reason) if reason else self.say("map.missing")
