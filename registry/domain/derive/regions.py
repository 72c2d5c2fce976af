"""Sums of sexes, and of the regions that make up another."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain import covers, frames
from registry.domain.area_map import AreaMap, Sum
from registry.domain.counts import Counts, stacked
from registry.domain.covers import Cover, Step
from registry.domain.flags import Flag
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, SEXES
from registry.domain.rows import Rows
from registry.methods.arrays import Bools, Ints


def sums_of_sexes(counts: Counts) -> Counts:
    return counts.take(counts.keys.sex != ALL).keyed(sex=ALL).summed(2)


def both_sexes(counts: Counts, short: Collection[str] = (), checked: Rows | None = None) -> Counts:
    return counts.filled_from(trusted(sums_of_sexes(counts), short, checked))


def trusted(sums: Counts, short: Collection[str], checked: Rows | None) -> Counts:
    """In the regions whose parts fall `short`, only the sums that were `checked` by a total."""
    if not short:
        return sums
    kept = ~sums.keys.region.isin(short)
    if checked is not None:
        kept = kept | frames.isin(sums.keys, checked, sums.keys)
    return sums.take(kept)


def places(counts: Counts, geography: Geography, checked: Rows | None = None) -> Counts:
    """The counts, both sexes together, and each region whose parts of that time are all there."""
    counts = counts.flagged(in_years(counts.keys, geography.doubtful), Flag.PARTS_UNCHECKED)
    counts = both_sexes(counts, geography.sexes_short, checked)
    if geography.totals and len(counts):
        short = geography.containing(*geography.sexes_short)
        counts = stacked([_with_regions(*each, short) for each in by_map(counts, geography)])
    counts = counts.flagged(in_years(counts.keys, geography.breaks), Flag.BREAK)
    return with_restatements(counts, geography)


def by_map(counts: Counts, geography: Geography) -> Iterator[tuple[Counts, AreaMap, set[str]]]:
    """The counts that share a map, with it and the totals whose parts change in their period."""
    period, first = frames.groups(counts.keys, ["year_from", "year"])
    alike: dict[tuple[AreaMap, frozenset[str]], list[int]] = {}
    for number, (start, end) in enumerate(counts.keys[first].tuples("year_from", "year")):
        changed = frozenset(geography.totals_with_changed_parts(start, end))
        alike.setdefault((geography.map_of(end), changed), []).append(number)
    for (area_map, changed), numbers in alike.items():
        yield counts.take(np.isin(period, numbers)), area_map, set(changed)


def _with_regions(
    counts: Counts, area_map: AreaMap, barred: Collection[str], sexes_short: Collection[str]
) -> Counts:
    for level in area_map.links:
        links = level[~level.total.isin(barred)] if barred else level
        if len(sums := sums_of_regions(counts, links, area_map)):
            sums = _from_largest_parts(sums)
            inferred = sums.keys.region.isin(area_map.resting_on_inference)
            sums = sums.flagged(inferred, Flag.BOUNDARIES_INFERRED)
            loaded = counts.take(counts.keys.region.isin(links.total.distinct()))
            by_sex = loaded.filled_from(sums.take(sums.keys.sex != ALL))
            sums = both_sexes(by_sex, sexes_short).filled_from(sums)
            counts = stacked([counts, sums.take(loaded.find(sums.keys) < 0)])
    return counts


def sums_of_regions(counts: Counts, links: Rows, area_map: AreaMap) -> Counts:
    """The sums of one level of a map's `links` whose parts are all there, in key order.

    A region that can be summed in several ways has a row for each, the preferred way first.
    """
    link, rows = frames.pairs(links, counts.keys, ["region"])
    if not len(rows):
        return counts.take(rows)
    terms = counts.take(rows).keyed(region=links.total[link], way=links.way[link])
    sums = terms.summed(links.terms[link])
    return with_steps(replace(sums, keys=sums.keys.without("way")), area_map.sums, sums.keys.way)


def with_steps(counts: Counts, sums: Sequence[Sum], ways: Ints) -> Counts:
    """The same counts, whose covers say that each is the sum at its position in `ways`."""
    first, last, sex = counts.keys.year_from, counts.keys.year, counts.keys.sex

    def with_step(row: int) -> Cover:
        years, sexes = range(first[row], last[row] + 1), SEXES if sex[row] == ALL else [sex[row]]
        steps = frozenset(Step(sums[ways[row]], year, each) for year in years for each in sexes)
        return covers.union([counts.covers[row], Cover(steps)])

    keys = counts.keys.assign(way=ways, cover=pd.factorize(counts.covers)[0])
    kinds = frames.identities(keys, ["way", "year_from", "year", "sex", "cover"])
    return replace(counts, covers=covers.by_kind(kinds, with_step))


def _from_largest_parts(sums: Counts) -> Counts:
    """For each key, the sum with the fewest loaded terms, which agrees with its parts' figures.

    A sum that is in doubt is taken only where there is no other.
    """
    group, first = frames.groups(sums.keys, sums.keys)
    if len(first) == len(sums):
        return sums
    numbers, distinct = pd.factorize(sums.covers)
    additions = np.array([cover.additions for cover in distinct])[numbers]
    unrestated = np.array([any(s.sum.unrestated for s in each.steps) for each in distinct])[numbers]
    unchecked = sums.flags & Flag.PARTS_UNCHECKED
    return sums.take(np.lexsort([additions, unrestated, unchecked, group])[first])


def in_years(keys: Rows, years: Sequence[tuple[str, int]]) -> Bools:
    """The rows whose period holds one of the years that are listed for their region."""
    found = np.zeros(len(keys), bool)
    if years and len(keys):
        listed = Rows.listed(years, region=str, year=int)
        span = keys.year - keys.year_from
        for back in range(span.max() + 1):
            at = frames.find(keys.assign(year=keys.year - back), listed, ["region", "year"])
            found |= (at >= 0) & (back <= span)
    return found


def with_restatements(counts: Counts, geography: Geography) -> Counts:
    """The same counts, with covers that say which of them are on a later map."""
    if not geography.restated:
        return counts
    found = counts.covers.copy()
    for each in geography.restated:
        rows = np.flatnonzero(in_years(counts.keys, [(each.region, each.year)]))
        mark = Cover(restatements=frozenset([each]))
        found[rows] = [covers.union([cover, mark]) for cover in found[rows]]
    return replace(counts, covers=found)
