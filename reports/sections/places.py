"""Which regions a report sets side by side, and how its own has changed."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from registry.domain.area_map import TREE
from reports.language import in_order
from reports.sections.subject import Subject

MOST_CHANGES = 5  # of boundaries, that are told one by one


@dataclass(frozen=True)
class Peers:
    """Regions that do not overlap, by name, and the one that holds them."""

    whole: str
    names: dict[str, str]
    grouping: str = ""


def neighbours(subject: Subject, year: int | None = None) -> Peers:
    """The region's parts or, if it has none, its parent's: by default, those of its last year."""
    geography = subject.snap.known.geography
    for whole in (subject.region, geography.above(subject.region)):
        for each in geography.map_of(year or subject.last_year).sums_of(whole):
            if each.hierarchy in (TREE, geography.grouping_of(whole)):
                return Peers(whole, named(subject, each.parts))
    return Peers(subject.region, {})


def groupings(subject: Subject) -> Iterator[Peers]:
    """Those that divide the region, and the one that it is a group of."""
    geography, year = subject.snap.known.geography, subject.last_year
    for grouping in geography.groupings:
        whole = geography.map_of(year).divided_by.get(grouping, "")
        if whole == subject.region or grouping == geography.grouping_of(subject.region):
            yield Peers(whole, named(subject, geography.regions_of(grouping, year)), grouping)


def named(subject: Subject, codes: Iterable[str]) -> dict[str, str]:
    """In alphabetical order. Regions that share a name are told apart by their codes."""
    names = {code: subject.words.region(code) for code in codes}
    uses = Counter(names.values())
    return {
        code: names[code] if uses[names[code]] == 1 else f"{in_order(names[code])} ({code})"
        for code in sorted(names, key=lambda code: _alphabetical(names[code]))
    }


def changes(subject: Subject, peers: Peers, year: int) -> list[str]:
    told = [text for code in peers.names for text in history(subject, code)]
    several = subject.language.say("places.several", year=year)
    return told if len(told) <= MOST_CHANGES else [several]


def history(subject: Subject, region: str) -> Iterator[str]:
    """The mergers and splits that a reader of its series should know of."""
    language, name, known = subject.language, subject.words.region, subject.snap.known
    if (entry := known.regions.get(region)) is None:
        return
    if entry.first_year is not None:
        when = {"region": name(region), "year": entry.first_year}
        if merger := subject.words.merger(region):
            yield merger
        if entry.split_from:
            yield language.say("places.split", former=name(entry.split_from), **when)
    if entry.last_year is not None:
        phrase = "places.absorbed" if entry.merged_into else "places.ended"
        heir = name(entry.merged_into)
        yield language.say(phrase, region=name(region), year=entry.last_year, heir=heir)


def _alphabetical(name: str) -> str:
    letters = unicodedata.normalize("NFD", name.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
