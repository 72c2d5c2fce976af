"""Where one area stands on every topic, against its parent and the range of its peers."""

from typing import NamedTuple

from reports.peers import NO_WHOLE, Level
from reports.results import Period, Point, Topic
from reports.site import strips
from reports.site.comparisons import Comparison
from reports.site.downloads import joined
from reports.site.edition import Edition, Entry, Link
from reports.site.profiles import Profiles
from reports.tables import Cell

ALONE = Level(NO_WHOLE, ())


class Standing(NamedTuple):
    sex: str
    cell: Cell
    whole: Cell | None
    strip: strips.Strip | None = None
    lowest: str = ""
    highest: str = ""
    rank: str = ""
    remark: str = ""  # why there is no value, or no chart


class Summary(NamedTuple):
    sections: dict[str, list[Entry]]
    cells: list[Cell]
    download: str


def summary(edition: Edition, region: str) -> Summary:
    profiles, labels = edition.profiles, edition.labels
    sections: dict[str, list[Entry]] = {}
    cells, rows = [], []
    for topic in profiles.topics:
        if (when := profiles.period_of(topic, region)) is None:
            continue
        standings = []
        for sex in profiles.sexes_shown(topic, region, when):
            among = _among_peers(profiles, topic, region, sex, when)
            point = profiles.figures.point(topic, region, sex, when)
            standings.append(_standing(edition, among, point))
            rows.append(_download_row(edition, region, among, point))
        cells += [cell for each in standings for cell in (each.cell, each.whole) if cell]
        address = edition.addresses.topic(topic, profiles.peers.get(region), standings[0].sex)
        entry = edition.entry(topic, Link(labels.short(topic), address), when, standings)
        sections.setdefault(labels.section(topic), []).append(entry)
    title = edition.language.pair(labels.area[region], edition.say("area.summary"))
    address = edition.addresses.area_data(region, "summary")
    return Summary(sections, cells, edition.downloads.save(address, title, "summary", rows))


def _among_peers(
    profiles: Profiles, topic: Topic, region: str, sex: str, when: Period
) -> Comparison:
    """The area's peers on a topic; none if the area is not on that period's map."""
    among = profiles.comparison(topic, profiles.peers.get(region, ALONE), sex, when)
    return among if region in among.points else profiles.comparison(topic, ALONE, sex, when)


def _standing(edition: Edition, among: Comparison, point: Point) -> Standing:
    topic, cell = among.topic, edition.cell(among.topic, point)
    whole = edition.cell(topic, among.whole) if among.whole.label else None
    if strip := strips.spine(among, point):
        lowest, highest = (edition.language.number(end, among.digits) for end in among.ends)
        rank = edition.say("area.rank", rank=among.rank(point), count=len(among.values))
        return Standing(among.sex, cell, whole, strip, lowest, highest, rank)
    remark = edition.say("area.not_compared") if among.points and not topic.ranked else ""
    return Standing(among.sex, cell, whole, remark=edition.labels.absence(point) or remark)


def _download_row(edition: Edition, region: str, among: Comparison, point: Point) -> str:
    figure = edition.downloads.figure(among.topic, region, among.sex, among.period, point)
    numbers = edition.downloads.numbers(among.topic, among.whole.value, *among.ends)
    standing = joined(among.rank(point), len(among.values) or None, among.verdict(point))
    return f"{figure},{joined(edition.profiles.whole_of(region))},{numbers},{standing}"
