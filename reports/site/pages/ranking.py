"""The areas of a level side by side: in a table, on a map, and in a sentence."""

import math
from typing import NamedTuple

from reports import maps
from reports.charts.scales import Scale, decimals, extent, ticks
from reports.language import by_name
from reports.peers import Level
from reports.site import strips
from reports.site.comparisons import Comparison
from reports.site.edition import Edition, Link
from reports.tables import Cell, extremes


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
            edition.labels.absence(point),
        )

    places = list(map(place, by_name(points, edition.labels.area)))
    places.sort(key=lambda each: each.rank or math.inf)
    marked = filter(scale.holds, levels if topic.mapped else ())
    axis = [(scale(each), edition.language.number(each, decimals(levels))) for each in marked]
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
    names = edition.labels.area
    order = sorted((point.value, region) for region, point in among.points.items() if point.known)
    low, high = (among.points[r]._replace(label=names[r]) for _, r in (order[0], order[-1]))
    phrase = "indicator.range" if len(order) == len(among.points) else "indicator.partial"
    ends = extremes(edition.language, low, high, among.digits)
    sentence = edition.say(phrase, period=among.period, who=edition.labels.who(among.sex), **ends)
    return edition.language.marked(sentence, {*low.flags, *high.flags})
