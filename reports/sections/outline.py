"""The sections in their order, and the user's choice among them."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from registry.domain.errors import EvsiError
from registry.estimates.family import Family
from registry.indicators import catalogue
from reports.content import Section
from reports.sections import (
    avoidable,
    causes,
    change,
    gaps,
    gradient,
    health,
    hospital,
    leading_causes,
    morbidity,
    other,
    panel,
    regions,
    revisions,
    small_areas,
    trends,
    verdict,
)
from reports.sections.subject import Subject


class Chapter(NamedTuple):
    sections: Callable[[Subject], Iterable[Section]]  # none where it has no data
    shows: tuple[str, ...] = ()  # an indicator of each family whose figures it presents


def _other(subject: Subject) -> Iterator[Section]:
    """A section for each family of indicators that no topic presents."""
    presented = {code for topic in TOPICS.values() for code in topic.shows}
    for family in catalogue.FAMILIES:
        if presented.isdisjoint(family.codes):
            yield from other.sections(subject, family)


TOPICS = {
    "trends": Chapter(trends.sections, ("life_expectancy",)),
    "health": Chapter(health.sections, ("evsi", "standardised_prevalence")),
    "verdict": Chapter(verdict.sections),
    "change": Chapter(change.sections),
    "regions": Chapter(regions.sections),
    "groupings": Chapter(regions.of_groupings),
    "small-areas": Chapter(small_areas.sections, (small_areas.LIFE,)),
    "gaps": Chapter(gaps.sections),
    "gradient": Chapter(gradient.sections, gradient.SLOPES),
    "deaths": Chapter(leading_causes.sections, (leading_causes.RATE, "smr")),
    "avoidable": Chapter(avoidable.sections, avoidable.CODES),
    "causes": Chapter(causes.sections, ("life_expectancy_gain",)),
    "hospital": Chapter(hospital.sections, ("hospital_days",)),
    "morbidity": Chapter(morbidity.sections, ("linked_prevalence",)),
    "panel": Chapter(panel.sections, ("state_death_rate", "evsi_period")),
    "other": Chapter(_other),
    "revisions": Chapter(revisions.sections),
}
CLOSING = ("methods", "annex")  # they follow whichever sections there are
NAMES = (*TOPICS, *CLOSING)


def chosen(sections: Collection[str] | None = None, without: Collection[str] = ()) -> list[str]:
    """The names of the sections kept, in order. One text may give several, with commas."""
    kept, dropped = _names(NAMES if sections is None else sections), _names(without)
    return [name for name in NAMES if name in {*kept, *CLOSING} - dropped]


def _names(given: Collection[str]) -> set[str]:
    texts = [given] if isinstance(given, str) else given
    names = {name.strip().lower() for text in texts for name in text.split(",")} - {""}
    if unknown := sorted(names - {*NAMES}):
        raise EvsiError(f'"{unknown[0]}" is not a section. Use: {", ".join(NAMES)}.')
    return names


def compose(subject: Subject, names: Collection[str]) -> list[Section]:
    """The sections of those names that have data, in order."""
    topics = (topic for name, topic in TOPICS.items() if name in names)
    return [section for topic in topics for section in topic.sections(subject)]


def families(sections: Iterable[Section], quoted: Iterable[str]) -> list[Family]:
    """The families behind the sections and the quoted indicators, in the catalogue's order."""
    codes = {*quoted, *(c for s in sections for c in s.indicators or TOPICS[s.topic].shows)}
    return [family for family in catalogue.FAMILIES if codes.intersection(family.codes)]
