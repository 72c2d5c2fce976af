"""Where each page and download is, from the root of its edition. No code is trusted as a name."""

import re
from collections.abc import Collection

from registry.domain.kinds import ALL
from reports.maps.atlas import LATEST
from reports.peers import NO_WHOLE, Level
from reports.results import Topic
from reports.saving import file_stems
from reports.site.profiles import Profiles
from reports.theme import Theme


class Addresses:
    """A stem has no dot, so names that are joined by dots cannot be confused."""

    def __init__(self, profiles: Profiles) -> None:
        self._profiles = profiles
        self._regions = _stems(profiles.regions)
        self._groupings = _stems({level.grouping for level in profiles.levels})
        self._codes = _stems({code for topic in profiles.topics for code in topic[1:5]})

    def area(self, region: str) -> str:
        return f"areas/{self._regions[region]}.html"

    def area_data(self, region: str, what: str) -> str:
        return f"data/areas/{self._regions[region]}.{what}.csv"

    def topic(
        self, topic: Topic, level: Level | None = None, sex: str = ALL, page: int = 1
    ) -> str | None:
        """The address of the topic's page nearest to that level and sex; None if it has none."""
        if not (levels := self._profiles.levels_of(topic)):
            return None
        level = level if level and level in levels else next(iter(levels))
        sexes = self._profiles.sexes(topic, level)
        sex = sex if sex in sexes else ALL if ALL in sexes else sexes[0]
        name = numbered(f"{self._level(level)}.{sex}", page)
        return f"indicators/{self._topic(topic)}/{name}"

    def topic_data(self, topic: Topic) -> str:
        return f"data/indicators/{self._topic(topic)}.csv"

    def outline(self, level: Level, year: int) -> str:
        return f"assets/maps/{self._level(level)}.{'now' if year == LATEST else year}.svg"

    def _topic(self, topic: Topic) -> str:
        subgroup = "" if topic.subgroup == ALL else topic.subgroup
        codes = [self._codes[c] for c in (subgroup, topic.measure, topic.state, topic.cause) if c]
        return ".".join([topic.code, *codes, f"age-{topic.age}"])

    def _level(self, level: Level) -> str:
        if level.grouping:
            return f"{self._groupings[level.grouping]}.grouping"
        if level.whole == NO_WHOLE:
            return "all.areas"
        return self._regions[level.whole] + (f".level-{level.depth}" if level.depth > 1 else "")


def logo(theme: Theme) -> str:
    """The logo's address from the root of the site; empty if there is none."""
    ending = re.match(r"data:image/(\w+)", theme.logo)
    return f"assets/logo.{ending[1]}" if ending else ""


def numbered(stem: str, page: int) -> str:
    return f"{stem}.html" if page == 1 else f"{stem}.{page}.html"


def _stems(codes: Collection[str]) -> dict[str, str]:
    """A file name for each code, with no "+", which some servers would take for a space."""
    return {code: stem.replace("+", "~") for code, stem in file_stems(codes).items()}
