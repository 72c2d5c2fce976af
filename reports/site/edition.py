"""The site in one language: what its pages share, and how they are saved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from markupsafe import Markup

from reports import charts, exhibits, pages, provenance, tables
from reports.content import Figure, Panel, Series
from reports.language import Language, by_name
from reports.results import Period, Point, Topic
from reports.site.addresses import Addresses, logo
from reports.site.downloads import Downloads
from reports.site.folder import write_new
from reports.site.labels import Labels
from reports.site.profiles import Profiles
from reports.tables import Cell, Table
from reports.theme import Theme

T = TypeVar("T")
Folders = Mapping[str, str]  # each language's place in the site: the first is at its root


class Link(NamedTuple):
    text: str
    address: str | None  # from the root of the edition
    current: bool = False


class Entry(NamedTuple):
    """A topic as a page lists it, with whatever that page shows for each sex."""

    link: Link
    unit: str
    period: str
    modelled: bool
    figures: Sequence[Any]
    download: str


class Trend(NamedTuple):
    figure: Figure
    svg: Markup
    table: Table  # the latest period first


class Edition:
    def __init__(
        self, profiles: Profiles, language: Language, theme: Theme, site: Path, folders: Folders
    ) -> None:
        code = language.code
        self.profiles, self.language, self.say = profiles, language, language.say
        self.theme = theme
        self.labels, self.addresses = Labels(profiles, language), Addresses(profiles)
        self.site, self.folder = site, site / folders[code]
        self.downloads = Downloads(profiles, self.labels, self.folder)
        self._template, self._macros = pages.environment(theme).get_template, cache(self._module)
        self.to_area = cache(lambda area: Link(self.labels.area[area], self.addresses.area(area)))
        self._depth = folders[code].count("/")
        of_health = any(topic.measure for topic in profiles.topics)
        self.name = self.say("report.kicker" if of_health else "report.kicker_life")
        self.vintage = provenance.vintage(language, profiles.snap)
        self._shared = pages.shared(theme, language) | {
            "words": language.phrases,
            "caveats": self.labels.caveats,
            "site": {"name": self.name, "vintage": self.vintage, "logo": logo(theme)},
            "translations": {other: at for other, at in folders.items() if other != code},
        }

    def page(self, template: str, address: str, title: str, **context: Any) -> None:
        root = "../" * address.count("/")
        context |= {"root": root, "top": root + "../" * self._depth, "address": address}
        context |= {name: self._macros(name, root) for name in ("parts", "charts")}
        write_new(self.folder / address, self.rendered(f"{template}.html", title=title, **context))

    def _module(self, name: str, root: str) -> object:
        """A file of macros, which the pages of one folder share."""
        return self._template(f"site/{name}.html").make_module(self._shared | {"root": root})

    def rendered(self, template: str, **context: Any) -> str:
        return self._template(f"site/{template}").render(self._shared | context)

    def entry(self, topic: Topic, link: Link, when: Period | None, figures: Sequence[Any]) -> Entry:
        unit, download = self.labels.unit(topic), self.addresses.topic_data(topic)
        return Entry(link, unit, str(when or ""), topic.indicator.modelled, figures, download)

    def cell(self, topic: Topic, point: Point) -> Cell:
        return tables.cell(self.language, point, self.profiles.digits[topic])

    def trend(self, topic: Topic, title: str, lines: list[Series], note: str) -> Trend | None:
        """A chart over time and its table; None unless two periods have a value."""
        if len({point.x for line in lines for point in line.known}) < 2:
            return None
        about = title, self.labels.unit(topic), self.say("words.period")
        panels, digits = [Panel("years", title, lines)], self.profiles.digits[topic]
        (figure,) = exhibits.figure(self.language, *about, panels, digits=digits, note=note)
        (svg,), (table,) = charts.svgs(figure, self.language, self.theme), figure.tables
        return Trend(figure, svg, replace(table, rows=table.rows[::-1]))

    def to_areas(self, regions: Iterable[str]) -> list[Link]:
        return list(map(self.to_area, by_name(regions, self.labels.area)))


def paginated(items: Sequence[T], size: int) -> Iterator[tuple[int, Sequence[T]]]:
    """Each page's number, from 1, and its items. There is one page even for no items."""
    return enumerate((items[at : at + size] for at in range(0, len(items) or 1, size)), 1)
