"""An area's main figures: large, with their change, and over time."""

import math
from collections.abc import Iterator
from typing import Any

from reports.content import KeyFigure, Series
from reports.site.edition import Edition, Link, Trend

MOST_CARDS = 4


def cards(edition: Edition, region: str) -> dict[str, Any]:
    """A card for each key topic, and the notes on how their changes were read."""
    profiles, labels, found, changes = edition.profiles, edition.labels, [], []
    for topic, when in list(profiles.key_topics(region).items())[:MOST_CARDS]:
        figures = []
        for sex in profiles.sexes_shown(topic, region, when):
            point = profiles.figures.point(topic, region, sex, when)
            note = labels.absence(point)
            if point.known and (change := profiles.change(topic, region, sex, when)):
                note = change.in_words(edition.language, when, profiles.digits[topic])
                changes.append(change)
            figures.append(KeyFigure(sex, edition.cell(topic, point), note))
        address = edition.addresses.topic(topic, profiles.peers.get(region))
        found.append(edition.entry(topic, Link(labels.title(topic), address), when, figures))
    notes = ["overview.fitted"] if any(change.is_fitted for change in changes) else []
    notes += ["trend.untested"] if any(math.isnan(change.size.low) for change in changes) else []
    return {"cards": found, "change_note": " ".join(map(edition.say, notes))}


def trends(edition: Edition, region: str) -> Iterator[Trend]:
    """A chart for each topic, against the area's parent where it has one."""
    profiles, labels, whole = edition.profiles, edition.labels, edition.profiles.whole_of(region)
    for topic, when in profiles.key_topics(region).items():
        main, references = [], []
        for sex in profiles.sexes_shown(topic, region, when):
            own = profiles.figures.course(topic, region, sex, when.length)
            main.append(Series(labels.sex(sex), own, sex))
            if topic.ranked and (theirs := profiles.figures.course(topic, whole, sex, when.length)):
                name = edition.language.pair(labels.area[whole], labels.sex(sex))
                years = [point.x for point in own if point.label]
                beside = [p for p in theirs if not p.label or years[0] <= p.x <= years[-1]]
                references.append(Series(name, beside, sex, "reference", labelled=False))
        note = edition.say("modelled.note") if topic.indicator.modelled else ""
        if references:
            note = edition.say("trend.reference", parent=labels.area[whole])
        if found := edition.trend(topic, labels.title(topic), [*main, *references], note):
            yield found
