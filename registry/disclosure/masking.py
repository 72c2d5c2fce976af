"""Marks the figures that publication must withhold. Their true values stay in the registry.

A figure is withheld if it rests on a small count, if a sum would give such a figure away, or if
a withheld figure of another indicator, or of a shorter period, follows from it.
"""

import numpy as np
import pandas as pd

from registry.disclosure import sums
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.flags import Flag, when
from registry.domain.kinds import CELL, MAX_AGE, RESULT
from registry.estimates.family import Family, Integral, Link
from registry.indicators.catalogue import FAMILIES
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import protect, small
from registry.store.results import Difference, is_withheld

_EVERY_LINK = [link for family in FAMILIES for link in family.links]
_LINKS = [link for link in _EVERY_LINK if isinstance(link, Link)]
_PREVALENCES = {link.source: link.followers for link in _EVERY_LINK if isinstance(link, Integral)}
_SOURCES = list(dict.fromkeys([*(link.source for link in _LINKS), *_PREVALENCES]))
# These rest on the same counts as their source, whose choice of cells protects them too.
_FOLLOWERS = {code for link in _LINKS for code in link.followers} - set(_SOURCES)


def sources_of(family: Family) -> set[str]:
    """The other families' indicators whose withheld figures it follows."""
    return {link.source for link in family.links} - {*family.codes}


def years_to_follow(change: Difference) -> set[int]:
    """The years in which a figure that another family follows was withheld or freed."""
    followed = set().union(*map(sources_of, FAMILIES))
    switched = change.after[is_withheld(change.before) != is_withheld(change.after)]
    moved = (switched, *(rows[is_withheld(rows)] for rows in (change.new, change.withdrawn)))
    return {int(y) for rows in moved for y in rows.year[rows.indicator.isin(followed)].unique()}


def flags_with_masks(
    family: Family, rows: pd.DataFrame, stored: pd.DataFrame, known: Classifications, minimum: int
) -> Ints:
    """`rows` are all of a family's results for some years, in key order.

    `stored` are the keys of withheld figures: of its sources, and of its own earlier years.
    """
    flags = rows["flags"].to_numpy() & ~int(Flag.CONFIDENTIAL)
    hidden = small(rows.people.to_numpy(), minimum)
    if not (hidden.any() or len(stored)):
        return flags

    given = np.flatnonzero(rows.value.notna() | rows.people.notna())
    keys = rows[RESULT].take(given)
    length = (keys.year - keys.year_from) * (not family.by_wave)
    groups = {key: given[at] for key, at in keys.groupby([length, "indicator"]).indices.items()}
    rank = {code: i for i, code in enumerate(_SOURCES)}
    withheld = stored[RESULT]
    prevalences: dict[tuple[int, str], tuple[pd.DataFrame, Bools]] = {}
    for span, code in sorted(groups, key=lambda key: (key[0], rank.get(key[1], len(rank)))):
        at = groups[span, code]
        own, mask = rows.take(at).reset_index(drop=True), hidden[at]
        for link in (link for link in _LINKS if code in link.followers):
            source = withheld[withheld.indicator == link.source]
            mask |= frames.find(own, source, [*CELL, *link.same]) >= 0
        if code not in _FOLLOWERS:
            if not family.by_wave:
                mask |= _pools(own, withheld[withheld.indicator == code])
            mask = _protected(family, own, mask, known, minimum)
        if code in _PREVALENCES and mask.any():
            prevalences |= {(span, each): (own, mask) for each in _PREVALENCES[code]}
        if (span, code) in prevalences:
            mask |= _inside(own, _stretches(*prevalences[span, code]))
        hidden[at] = mask
        if code not in _FOLLOWERS:
            withheld = frames.concat([withheld, own.loc[mask, RESULT]])
    return flags | when(hidden, Flag.CONFIDENTIAL)


def _protected(
    family: Family, rows: pd.DataFrame, hidden: Bools, known: Classifications, minimum: int
) -> Bools:
    if not hidden.any():
        return hidden
    relations = list(sums.of_totals(rows, known))
    if family.by_wave:
        relations.append(sums.of_waves(rows))
    if rows.indicator[0] in _PREVALENCES:
        relations.append(sums.of_ages(rows))
    return protect(hidden, rows.people.to_numpy(), relations, minimum)


def _pools(rows: pd.DataFrame, withheld: pd.DataFrame) -> Bools:
    """Whether a period holds a shorter, withheld one. Sliding periods would give that away."""
    span = int(rows.year[0] - rows.year_from[0])
    shorter = withheld[withheld.year - withheld.year_from < span]
    found = np.zeros(len(rows), bool)
    for later in range(span + 1):
        around = shorter.assign(year=shorter.year + later, year_from=shorter.year + later - span)
        found |= frames.find(rows, around[around.year_from <= shorter.year_from], RESULT) >= 0
    return found


def _stretches(prevalence: pd.DataFrame, hidden: Bools) -> pd.DataFrame:
    """In each run of bands, the ages from the first withheld band's start to the last one's end."""
    by_series = prevalence.groupby(sums.SERIES).age
    bands = prevalence.assign(
        start=prevalence.age.where(by_series.cumcount() > 0, -1),  # younger ages draw on it too
        end=by_series.shift(-1).fillna(MAX_AGE),
        block=sums.age_blocks(prevalence),
        by_state=prevalence.groupby([*CELL, "measure"]).state.transform("nunique") > 1,
    )[hidden]
    return bands.groupby([*CELL, "measure", "state", "by_state", "block"], as_index=False).agg(
        start=("start", "min"), end=("end", "max"), bands=("age", "size")
    )


def _inside(rows: pd.DataFrame, stretches: pd.DataFrame) -> Bools:
    """The expectancies that would split a stretch. The first age stays, if it has several bands."""
    rows = rows[RESULT].assign(row=rows.index, first=rows.groupby(sums.SERIES).cumcount() == 0)
    pairs = rows.merge(stretches, on=[*CELL, "measure"], suffixes=("", "_hidden"))
    alike = pairs.state.astype(str) == pairs.state_hidden.astype(str)
    concerned = alike | ~pairs.by_state | (pairs.indicator == "weighted_expectancy")
    within = (pairs.start < pairs.age) & (pairs.age < pairs.end)
    kept = pairs["first"] & (pairs.start < 0) & (pairs.bands > 1)
    return np.isin(rows.index, pairs.row[concerned & within & ~kept])
