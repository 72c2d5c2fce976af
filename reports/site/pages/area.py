"""An area's page."""

from typing import Any, NamedTuple

from reports import peers
from reports.maps.atlas import LATEST
from reports.peers import NO_WHOLE, Level
from reports.site.edition import Edition, Link
from reports.site.folder import write_new
from reports.site.pages import key_figures
from reports.site.pages.summary import summary

MOST_LISTED = 1_000  # parts of an area; the list of all areas has the rest


class Parts(NamedTuple):
    title: str
    comparison: str | None  # the address of a page that compares them
    areas: list[Link]


def write(edition: Edition, region: str) -> None:
    profiles, labels = edition.profiles, edition.labels
    level, whole = profiles.peers.get(region), profiles.whole_of(region)
    trends = list(key_figures.trends(edition, region))
    edition.page(
        "area",
        edition.addresses.area(region),
        labels.area[region],
        trail=[edition.to_area(code) for code in _trail(edition, region)],
        whole=labels.area.get(whole, ""),
        peers=labels.level(level, _last_year(edition, region)) if level else "",
        history=_history(edition, region),
        locator=_locator(edition, region, level) if level else None,
        summary=summary(edition, region),
        trends=trends,
        trends_download=_trends_download(edition, region, whole) if trends else "",
        within=[*parts(edition, profiles.within.get(region, [])), *_members(edition, region)],
        **key_figures.cards(edition, region),
    )


def parts(edition: Edition, levels: list[Level]) -> list[Parts]:
    """The list of each level's areas, with a link to a page that compares them."""
    profiles, found = edition.profiles, []
    for level in (each for each in levels if each.members):
        topic = next((t for t in profiles.topics if profiles.period(t, level)), None)
        listed = level.members if len(level.members) <= MOST_LISTED else ()
        comparison = edition.addresses.topic(topic, level) if topic else None
        found.append(Parts(edition.labels.level(level), comparison, edition.to_areas(listed)))
    return found


def _members(edition: Edition, region: str) -> list[Parts]:
    """A group's members, on the last map that has it; empty for any other area."""
    geography, labels = edition.labels.classifications.geography, edition.labels
    maps = reversed(geography.maps) if geography.grouping_of(region) else ()
    members = next(filter(None, (peers.parts(geography, region, each.year) for each in maps)), ())
    if not members:
        return []
    listed = [code for code in members if code in labels.area and len(members) <= MOST_LISTED]
    return [Parts(labels.areas(len(members)), None, edition.to_areas(listed))]


def _last_year(edition: Edition, region: str) -> int:
    return edition.labels.classifications.regions[region].last_year or LATEST


def _trail(edition: Edition, region: str) -> list[str]:
    """The regions that hold the area, the largest first."""
    trail = [region]
    while (whole := edition.profiles.whole_of(trail[0])) not in (NO_WHOLE, *trail):
        trail.insert(0, whole)
    return trail[:-1]


def _history(edition: Edition, region: str) -> list[Link]:
    """A sentence for each change of the map, with the page of the other area where there is one."""
    labels, entry = edition.labels, edition.labels.classifications.regions[region]
    told = [
        Link(sentence, edition.addresses.area(other) if other in labels.area else None)
        for sentence, other in labels.history(region)
    ]
    if entry.first_year is not None and not (entry.split_from or labels.merger(region)):
        told.insert(0, Link(edition.say("area.created", year=entry.first_year), None))
    return told


def _locator(edition: Edition, region: str, level: Level) -> dict[str, Any] | None:
    """The area over its peers' outlines, which one file holds for all; None with no map."""
    year = _last_year(edition, region)
    sheet = edition.profiles.sheet(level, year)
    if sheet is None or region not in sheet.paths:
        return None
    address = edition.addresses.outline(level, year)
    if not (edition.site / address).exists():
        write_new(edition.site / address, edition.rendered("outlines.svg", sheet=sheet))
    return {"outlines": address, "sheet": sheet, "region": region}


def _trends_download(edition: Edition, region: str, whole: str) -> str:
    rows = edition.downloads.series(edition.profiles.key_topics(region), [region, whole])
    title = edition.language.pair(edition.labels.area[region], edition.say("trends.title"))
    address = edition.addresses.area_data(region, "trends")
    return edition.downloads.save(address, title, "figures", rows)
