"""What the site shows: each indicator of the catalogue that gives an area one figure a period."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import sqlalchemy as sa

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.indicators import multistate, state_mortality
from registry.indicators.catalogue import INDICATORS
from registry.store import bulk, schema, versions
from reports.results import Topic, older_age

# Tables by age and the parts of a model, which the report sets out.
WORKINGS = {"prevalence", *state_mortality.FAMILY.codes, *multistate.FAMILY.codes} - {"evsi_period"}
BY_CAUSE = ("standardised_death_rate", "life_expectancy_gain")
MOST_CAUSES = 20


class _Candidate(NamedTuple):
    topic: Topic
    figures: int  # that are published
    mean: float


def topics(snap: Snapshot) -> list[Topic]:
    """The topics that have a published figure, in the catalogue's order, with causes last."""
    found = _published(snap)
    overall = (t for code in INDICATORS for t in _main_ages(snap, _of(code, found)))
    return [*overall, *(t for code in BY_CAUSE for t in _largest_causes(snap, _of(code, found)))]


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


def _of(indicator: str, found: list[_Candidate]) -> list[_Candidate]:
    """An indicator's topics for everyone or, for an index of inequality, for each scale."""
    own = [each for each in found if each.topic.code == indicator]
    return [each for each in own if each.topic.subgroup == ALL] or own


def _largest_causes(snap: Snapshot, found: list[_Candidate]) -> list[Topic]:
    by_size = (each.topic for each in sorted(found, key=lambda each: -each.mean))
    ranked = [t for t in by_size if t.cause and t.cause not in snap.classifications.unspecified]
    first_age = min((topic.age for topic in ranked), default=0)
    return [topic for topic in ranked if topic.age == first_age][:MOST_CAUSES]


def _main_ages(snap: Snapshot, found: list[_Candidate]) -> Iterator[Topic]:
    """The topics for all causes at the ages to show, the measure with most figures first."""
    overall = sorted((each for each in found if not each.topic.cause), key=lambda c: c.figures)
    fullest = {each.topic.measure: each.figures for each in overall}
    ordered = sorted((c.topic for c in overall), key=lambda t: (-fullest[t.measure], t.measure, t))
    for _, same in groupby(ordered, lambda topic: topic._replace(age=0)):
        first, *later = same
        yield first
        if first.indicator.basis:  # its age is the first that it covers
            yield from later
        elif first.indicator.better or first.indicator.modelled:
            yield from (first._replace(age=age) for age in older_age((t.age for t in later), snap))
