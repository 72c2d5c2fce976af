"""What the site shows: each indicator of the catalogue that gives an area one figure a period."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import sqlalchemy as sa

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.estimates.family import Indicator
from registry.indicators import multistate, state_mortality
from registry.indicators.catalogue import INDICATORS
from registry.store import bulk, schema, versions
from reports.results import OLD_AGE

# Tables by age and the parts of a model, which the report sets out.
WORKINGS = {"prevalence", *state_mortality.FAMILY.codes, *multistate.FAMILY.codes} - {"evsi_period"}
BY_CAUSE = ("standardised_death_rate", "life_expectancy_gain")
MOST_CAUSES = 20


class Topic(NamedTuple):
    """A figure's key, but for its region, sex and period."""

    code: str
    subgroup: str
    measure: str
    state: str
    cause: str
    age: int

    @property
    def indicator(self) -> Indicator:
        return INDICATORS[self.code]

    @property
    def ranked(self) -> bool:
        """Whether areas may be put in order, and set against their parent."""
        return self.indicator.ranked and not self.indicator.modelled

    @property
    def mapped(self) -> bool:
        return self.indicator.ranked or self.indicator.modelled


class _Candidate(NamedTuple):
    topic: Topic
    figures: int  # that are published
    mean: float


def topics(snap: Snapshot) -> list[Topic]:
    """The topics that have a published figure, in the catalogue's order, with causes last."""
    found = _published(snap)
    chosen = [
        t for code in INDICATORS for t in _of(snap, [r for r in found if r.topic.code == code])
    ]
    return sorted(chosen, key=lambda topic: BY_CAUSE.index(topic.code) if topic.cause else -1)


def _published(snap: Snapshot) -> list[_Candidate]:
    own = versions.rows(schema.results, snap.as_of).c
    key = [own.indicator, *(own[name] for name in Topic._fields[1:])]
    mean = sa.func.avg(own.value, type_=sa.Double)
    query = sa.select(*key, sa.func.count(), mean).where(
        bulk.among(snap.connection, own.region, snap.classifications.regions),  # for the index
        own.indicator.in_(sorted(INDICATORS.keys() - WORKINGS)),
        (own.cause == "") | own.indicator.in_(BY_CAUSE),
        own.value.is_not(None),
        ~own.flags.contains("confidential"),
    )
    rows = snap.connection.execute(query.group_by(*key))
    return sorted(_Candidate(Topic._make(topic), count, mean) for *topic, count, mean in rows)


def _of(snap: Snapshot, found: list[_Candidate]) -> Iterator[Topic]:
    """One indicator's topics: its largest causes, then its main ages, fullest measure first."""
    # Without the subgroup "all", it is an index, whose subgroup names a scale.
    found = [each for each in found if each.topic.subgroup == ALL] or found
    by_cause = [
        c for c in found if c.topic.cause and c.topic.cause not in snap.classifications.unspecified
    ]
    first_age = min((each.topic.age for each in by_cause), default=0)
    by_cause.sort(key=lambda each: (-each.mean, each.topic.cause))
    yield from [each.topic for each in by_cause if each.topic.age == first_age][:MOST_CAUSES]

    overall = sorted((each for each in found if not each.topic.cause), key=lambda c: c.figures)
    fullest = {each.topic.measure: each.figures for each in overall}
    ordered = sorted((c.topic for c in overall), key=lambda t: (-fullest[t.measure], t.measure, t))
    for _, same in groupby(ordered, lambda topic: topic._replace(age=0)):
        first, *later = same
        yield first
        if first.indicator.basis:  # its age is the first that it covers
            yield from later
        elif first.indicator.better or first.indicator.modelled:
            main = [topic for topic in later if topic.age in snap.settings.ages]
            yield from [topic for topic in main if topic.age == OLD_AGE] or main[-1:]
