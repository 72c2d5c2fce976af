"""The areas of a level side by side: in a table, on a map, and in a sentence."""

import math
from typing import NamedTuple

from reports import maps
from reports.charts.scales import Scale, decimals, extent, ticks
from reports.peers import Level
from reports.site import strips
from reports.site.comparisons import Comparison
from reports.site.edition import Edition, Link
from reports.tables import Cell


class Place(NamedTuple):
    rank: int | None
    area: Link
    cell: Cell
    strip: strips.Strip | None
    remark: str


class Ranking(NamedTuple):
    axis: list[tuple[float, str]]
    whole: Place | None
    places: list[Place]


def ranking(edition: Edition, level: Level, among: Comparison) -> Ranking:
    """The areas, highest first. Those with no value come last and by name."""
    topic, points = among.topic, among.points
    valued = [point for point in (*points.values(), among.whole) if point.known]
    low, high = extent((v for p in valued for v in (p.value, p.low, p.high)), among.digits)
    scale, levels = Scale(low, high, 7, 93), ticks(low, high, among.digits, 6)

    def place(region: str) -> Place:
        point = points.get(region, among.whole)
        drawn = point.known and topic.mapped
        return Place(
            among.rank(point) if region in points else None,
            edition.to_area(region),
            edition.cell(topic, point),
            strips.on_scale(scale, among, point) if drawn else None,
            "" if point.known else edition.labels.absence(point),
        )

    places = list(map(place, edition.labels.by_name(points)))
    places.sort(key=lambda each: each.rank or math.inf)
    axis = [
        (scale(each), edition.language.number(each, decimals(levels)))
        for each in levels
        if topic.mapped and low <= each <= high
    ]
    return Ranking(axis, place(level.whole) if among.whole.label else None, places)


def drawn_map(edition: Edition, level: Level, among: Comparison, root: str) -> maps.Map | None:
    """The map, if there is one. `root` leads from the page to the root of its edition."""
    sheet = among.topic.mapped and edition.profiles.sheet(level, among.period.last)
    if not sheet:
        return None
    names, title = edition.labels.area, edition.labels.title(among.topic)
    return maps.draw(
        sheet,
        {region: point._replace(label=names[region]) for region, point in among.points.items()},
        edition.language,
        f"{title}, {edition.labels.who(among.sex)}, {among.period}",
        digits=among.digits,
        links={region: root + edition.addresses.area(region) for region in among.points},
        ranked=among.topic.ranked,
    )


def finding(edition: Edition, among: Comparison) -> str:
    """A sentence that names the lowest and the highest area; empty if they are not ranked."""
    if not among.values:
        return ""
    by_value = sorted((p.value, region) for region, p in among.points.items() if p.known)
    (low, lowest), (high, highest) = by_value[0], by_value[-1]
    sentence = edition.say(
        "indicator.range" if len(by_value) == len(among.points) else "indicator.partial",
        period=among.period,
        who=edition.labels.who(among.sex),
        low=edition.number(among.topic, low),
        lowest=edition.labels.area[lowest],
        high=edition.number(among.topic, high),
        highest=edition.labels.area[highest],
    )
    flags = {*among.points[lowest].flags, *among.points[highest].flags}
    return edition.language.marked(sentence, flags)
