"""An area's main figures: large, with their change, and over time."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from reports.content import Cell, Series, stretches
from reports.peers import NO_WHOLE
from reports.results import Period
from reports.site.edition import Edition, Entry, Link
from reports.site.topics import Topic
from reports.site.trends import Trend, trend

MOST_CARDS = 4
LONGEST_CHANGE = 10  # years


class KeyFigure(NamedTuple):
    sex: str
    cell: Cell
    change: str


def cards(edition: Edition, region: str, topics: Mapping[Topic, Period]) -> list[Entry]:
    profiles, labels, found = edition.profiles, edition.labels, []
    for topic, when in list(topics.items())[:MOST_CARDS]:
        figures = []
        for sex in profiles.sexes_shown(topic, region, when):
            point = profiles.figures.point(topic, region, sex, when)
            note = (
                _change(edition, topic, region, sex, when) if point.known else labels.absence(point)
            )
            figures.append(KeyFigure(sex, edition.cell(topic, point), note))
        address = edition.addresses.topic(topic, profiles.peers.get(region))
        found.append(edition.entry(topic, Link(labels.title(topic), address), when, figures))
    return found


def _change(edition: Edition, topic: Topic, region: str, sex: str, when: Period) -> str:
    """The change in words, over at most ten years with no break; empty if there is none."""
    course = edition.profiles.figures.course(topic, region, sex, when.length)
    *_, run = stretches([point for point in course if point.x <= when.last])
    earlier = [point for point in run if when.last - LONGEST_CHANGE <= point.x < when.first]
    if not earlier or topic.indicator.modelled:
        return ""
    start = Period(int(earlier[0].x) - when.length + 1, int(earlier[0].x))
    change = edition.profiles.change(topic, region, sex, start, when)
    return edition.say(
        "trend.change", change=edition.number(topic, change, signed=True), period=start
    )


def trends(edition: Edition, region: str, topics: Mapping[Topic, Period]) -> Iterator[Trend]:
    """A chart for each topic, against the area's parent where it has one."""
    profiles, labels = edition.profiles, edition.labels
    whole = profiles.peers[region].whole if region in profiles.peers else NO_WHOLE
    for topic, when in topics.items():
        main, references = [], []
        for sex in profiles.sexes_shown(topic, region, when):
            own, theirs = (
                profiles.figures.course(topic, code, sex, when.length) for code in (region, whole)
            )
            main.append(Series(labels.words.sex(sex), own, sex))
            if theirs and topic.ranked:
                name = edition.language.pair(labels.area[whole], labels.words.sex(sex))
                years = [point.x for point in own if point.label]
                beside = [p for p in theirs if not p.label or years[0] <= p.x <= years[-1]]
                references.append(Series(name, beside, sex, "reference", labelled=False))
        notes = [edition.say("modelled.note")] if topic.indicator.modelled else []
        if references:
            notes.append(edition.say("trend.reference", parent=labels.area[whole]))
        if found := trend(edition, topic, labels.title(topic), [*main, *references], notes):
            yield found
