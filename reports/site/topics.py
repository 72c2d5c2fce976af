"""What the site shows: each indicator of the catalogue that gives an area one figure a period."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import pandas as pd
import sqlalchemy as sa

from registry.analysis.snapshot import Snapshot
from registry.domain.kinds import ALL
from registry.estimates.family import Indicator
from registry.indicators import multistate, state_mortality
from registry.indicators.catalogue import INDICATORS
from registry.store import bulk, schema, versions

# Tables by age and the parts of a model, which the report sets out.
WORKINGS = {"prevalence", *state_mortality.FAMILY.codes, *multistate.FAMILY.codes} - {"evsi_period"}
BY_CAUSE = ("standardised_death_rate", "life_expectancy_gain")
MOST_CAUSES = 20
OLD_AGE = 65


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


def topics(snap: Snapshot) -> list[Topic]:
    """In the catalogue's order, with the causes last. Only published figures decide."""
    found = _published(snap)
    by_code = dict(iter(found.groupby("indicator")))
    chosen = [t for code in INDICATORS if code in by_code for t in _of(snap, code, by_code[code])]
    return sorted(chosen, key=lambda topic: bool(topic.cause) and 1 + BY_CAUSE.index(topic.code))


def _published(snap: Snapshot) -> pd.DataFrame:
    """How many figures each possible topic has, and their mean."""
    own = versions.rows(schema.results, snap.as_of).c
    key = [own.indicator, *(own[name] for name in Topic._fields[1:])]
    mean = sa.func.avg(own.value, type_=sa.Double).label("level")
    query = sa.select(*key, sa.func.count().label("figures"), mean).where(
        own.indicator.in_(sorted(INDICATORS.keys() - WORKINGS)),
        (own.cause == "") | own.indicator.in_(BY_CAUSE),
        own.value.is_not(None),
        ~own.flags.contains("confidential"),
    )
    return bulk.read(snap.connection, query.group_by(*key))


def _of(snap: Snapshot, code: str, rows: pd.DataFrame) -> Iterator[Topic]:
    if (rows.subgroup == ALL).any():  # otherwise it is an index, whose subgroup names a scale
        rows = rows[rows.subgroup == ALL]
    by_cause = rows[(rows.cause != "") & ~rows.cause.isin(snap.known.unspecified)]
    by_cause = by_cause[by_cause.age == by_cause.age.min()]
    leading = by_cause.sort_values(["level", "cause"], ascending=[False, True])[:MOST_CAUSES]
    yield from _as_topics(leading)

    rows = rows[rows.cause == ""]
    rows = rows.assign(rarity=-rows.groupby("measure").figures.transform("max"))
    rows = rows.sort_values(["rarity", "measure", "subgroup", "state", "age"])
    for _, same in groupby(_as_topics(rows), lambda topic: topic._replace(age=0)):
        first, *later = same
        yield first
        if INDICATORS[code].basis:  # its age is the first that it covers
            yield from later
        elif INDICATORS[code].better or INDICATORS[code].modelled:
            main = [topic for topic in later if topic.age in snap.settings.ages]
            yield from [topic for topic in main if topic.age == OLD_AGE] or main[-1:]


def _as_topics(rows: pd.DataFrame) -> list[Topic]:
    return list(map(Topic._make, rows[["indicator", *Topic._fields[1:]]].to_numpy().tolist()))
