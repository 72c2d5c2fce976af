"""The home page, and the lists of areas and of indicators."""

from itertools import groupby
from typing import Any

from registry.domain.kinds import ALL
from reports.language import by_name
from reports.peers import NO_WHOLE
from reports.results import EVERY_SEX
from reports.site.addresses import numbered
from reports.site.edition import Edition, Entry, Link, paginated
from reports.site.pages import area, key_figures
from reports.site.pages.ranking import drawn_map, finding
from reports.tables import Cell

AREAS_A_PAGE = 1_500


def write(edition: Edition) -> None:
    profiles, country = edition.profiles, edition.profiles.country
    trends = list(key_figures.trends(edition, country))
    sections = _indicators(edition, country)
    name = edition.labels.area.get(country, "")
    edition.page(
        "home",
        "index.html",
        name or edition.name,
        country=edition.to_area(country) if name else None,
        comparison=_comparison(edition),
        trends=trends[:4:2] if len(trends) > 2 else trends,
        trends_download=edition.addresses.area_data(country, "trends") if trends else "",
        sections=sections,
        within=area.parts(edition, [each for each in profiles.within[country] if each.depth == 1]),
        **key_figures.cards(edition, country),
    )
    title = edition.say("nav.indicators")
    edition.page("indicators", "indicators.html", title, country=name, sections=sections)
    _write_areas(edition)


def _comparison(edition: Edition) -> dict[str, Any] | None:
    """The first topic on which the country's areas can be set side by side, on a map if it can."""
    profiles, found = edition.profiles, None
    for level in profiles.within[profiles.country]:
        topic = next((t for t in profiles.topics if t.mapped and profiles.period(t, level)), None)
        if topic is None or level.grouping:
            continue
        sexes, when = profiles.sexes(topic, level), profiles.levels_of(topic)[level]
        among = profiles.comparison(topic, level, ALL if ALL in sexes else sexes[0], when)
        drawn = drawn_map(edition, level, among, "")
        if drawn or not found:
            link = Link(edition.labels.title(topic), edition.addresses.topic(topic, level))
            found = edition.entry(topic, link, when, [])._asdict()
            found |= {"sex": among.sex, "finding": finding(edition, among), "map": drawn}
    return found


def _indicators(edition: Edition, country: str) -> dict[str, list[Entry]]:
    """Every topic under its heading, with the country's figure for each sex."""
    profiles, sections = edition.profiles, dict[str, list[Entry]]()
    for topic in profiles.topics:
        when = profiles.period_of(topic, country) if country != NO_WHOLE else None
        points = [when and profiles.figures.series(topic, country, s).get(when) for s in EVERY_SEX]
        cells = [edition.cell(topic, point) if point else Cell("") for point in points]
        link = Link(edition.labels.short(topic), edition.addresses.topic(topic))
        entry = edition.entry(topic, link, when, cells)
        sections.setdefault(edition.labels.section(topic), []).append(entry)
    return sections


def _write_areas(edition: Edition) -> None:
    """Lists each area under its level, after the country."""
    profiles, labels = edition.profiles, edition.labels
    wholes = dict.fromkeys([profiles.country, NO_WHOLE, *by_name(profiles.regions, labels.area)])
    listed = [
        (level, link)
        for whole in wholes
        for level in profiles.within.get(whole, [])
        if level.depth == 1
        for link in edition.to_areas(level.members)
    ]
    pages = list(paginated(listed, AREAS_A_PAGE))
    for number, own in pages:
        groups = groupby(own, lambda pair: pair[0])
        edition.page(
            "areas",
            numbered("areas", number),
            edition.say("nav.areas"),
            tops=edition.to_areas(set(profiles.regions) - profiles.peers.keys()),
            groups=[(labels.level(level), [link for _, link in run]) for level, run in groups],
            pages=[Link(str(n), numbered("areas", n), n == number) for n, _ in pages],
        )
